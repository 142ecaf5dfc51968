// The one door to the file system. It is opened on first use, so that the library loads in a browser too.

import type * as Fs from "node:fs";
import type * as Path from "node:path";
import type { Chunks } from "../core/bytes/source.ts";
import { MeshError, quote } from "../core/errors.ts";

/** In milliseconds. */
const TURN_INTERVAL = 50;

/** The runtime's modules for files and paths. */
export interface System {
  fs: typeof Fs;
  path: typeof Path;
}

/** Loads the modules. Their names are computed, so that a bundler for browsers does not look for them. */
export async function loadSystem(): Promise<System> {
  const [fs, path] = await Promise.all(["fs", "path"].map((name) => import(`node:${name}`)));
  return { fs, path };
}

/** Lets the event loop turn, so that a signal is heard. Awaiting promises alone never does. */
export function turn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** The chunks, with a turn of the event loop now and then. */
export async function* withTurns(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let due = Date.now() + TURN_INTERVAL;
  for await (const chunk of chunks) {
    if (Date.now() >= due) due = await turn().then(() => Date.now() + TURN_INTERVAL);
    yield chunk;
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for this disk or this process",
  EROFS: "the disk is read-only",
  EPIPE: "the pipe is closed",
  DIFFERS: "it exists, and is not what this conversion makes; use --force to replace it",
  EEXIST: "it exists; use --force to replace it",
};

/** A failure of the operating system as a MeshError about `file`. Any other error is returned as it is. */
export function systemError(error: unknown, verb: "read" | "write", file: string): unknown {
  const { code, message = "" } = (error ?? {}) as { code?: unknown; message?: string };
  // Deno gives the rarer failures no code.
  if ((typeof code !== "string" && !/\(os error \d+\)/.test(message)) || error instanceof MeshError) return error;
  return new MeshError(`cannot ${verb} the file: ${CAUSES[String(code)] ?? message}`, { file }, { cause: error });
}

/** The full path of a file that another refers to. It must lie in `folder` or below, after links are followed. */
export function confine({ fs, path }: System, folder: string, reference: string): string {
  if (/^([a-z][\w+.-]+:|[\\/]{2})|\0/i.test(reference)) {
    throw new MeshError(`${quote(reference)} is not a local file, and nothing is fetched from the network`);
  }
  const root = fs.realpathSync(folder), target = path.resolve(root, reference.replaceAll("\\", "/"));
  let existing = target;
  while (!fs.existsSync(existing)) existing = path.dirname(existing);
  const route = path.relative(root, fs.realpathSync(existing));
  if (route.split(path.sep)[0] === ".." || path.isAbsolute(route)) {
    throw new MeshError(`${quote(reference)} lies outside the file's own folder, and is not touched`);
  }
  return target;
}

/** A path, from a path or a `file:` URL. */
export function toPath(location: string | URL): string {
  return typeof location === "string" ? location : decodeURIComponent(location.pathname).replace(/^\/(?=\w:)/, "");
}

/** The runtime's decoder of Zstandard, if it has one. It throws rather than give more than `size` bytes. */
export function runtimeUnzstd(): ((frame: Uint8Array, size: number) => Uint8Array) | undefined {
  const zlib: { zstdDecompressSync?(frame: Uint8Array, options: object): Uint8Array } | undefined = globalThis.process
    ?.getBuiltinModule?.("node:zlib");
  const decompress = zlib?.zstdDecompressSync;
  return decompress && ((frame, size) => new Uint8Array(decompress(frame, { maxOutputLength: size })));
}
