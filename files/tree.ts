// Lists files and folders as what an archive takes. Links are not followed.

import type { Stats } from "node:fs";
import type { FileEntry, FileInfo } from "../core/bytes/file_entry.ts";
import type { Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import type { Access } from "./access.ts";
import { fileSource } from "./input.ts";
import { loadSystem, type System, systemError, toPath } from "./system.ts";

/** Something on the disk. */
export interface FoundFile extends FileInfo, Access {
  /** Where it is. */
  path: string;
  /** A file's bytes. Reading them fails if the file has changed since it was listed. */
  content?: Source;
}

/** How to list files. */
export interface ListOptions {
  /** A file to leave out, such as the archive itself. */
  except?: string;
  /** Is told of each device, socket or pipe, which no archive holds. By default it is an error. */
  onSpecial?(path: string): void;
  /** Gives the name in the archive for one of the paths, in place of the usual one. */
  rename?(name: string, path: string): string;
}

/**
 * All that lies at and under the paths. A relative path keeps its folders in the names, as with tar. An absolute one,
 * or one that starts with `..`, goes in under its last part.
 */
export async function listFiles(
  paths: readonly (string | URL)[],
  { except, onSpecial, rename }: ListOptions = {},
): Promise<(FileEntry & FoundFile)[]> {
  const system = await loadSystem(), { fs, path: { join, resolve } } = system;
  const found = new Map<string, FoundFile>(), firstNames = new Map<string, string>();
  const excepted = except !== undefined && fs.existsSync(except) ? fs.realpathSync(except) : undefined;
  const visit = (path: string, name: string): void => {
    const stats = read(path, () => statsOf(system, path)), other = found.get(name);
    if (other && resolve(other.path) === resolve(path) && (other.kind === "link") === stats.isSymbolicLink()) return;
    if (other) throw new MeshError(`it would have the same name as ${other.path}`, { file: path });
    const info = { name, path, mode: stats.mode & 0o7777, gid: stats.gid, modified: Math.floor(stats.mtimeMs) };
    if (stats.isDirectory()) {
      if (name) found.set(name, { ...info, kind: "folder" });
      read(path, () => fs.readdirSync(path)).sort().forEach((child, i, all) => {
        // Two names of one folder read alike only if one of them could not be decoded.
        if (child === all[i + 1]) throw notUtf8(join(path, child));
        visit(join(path, child), name ? `${name}/${child}` : child);
      });
    } else if (stats.isSymbolicLink()) {
      found.set(name, { ...info, kind: "link", target: targetOf(system, path) });
    } else if (!stats.isFile()) {
      if (!onSpecial) throw new MeshError("it is a device, a socket or a pipe, which no archive holds", { file: path });
      onSpecial(path);
    } else if (!excepted?.endsWith(system.path.basename(path)) || fs.realpathSync(path) !== excepted) {
      const target = firstNameOf(stats, name, firstNames);
      found.set(name, { ...info, kind: "file", target, content: fileSource(system, path, stats) });
    }
  };
  for (const path of paths.map(toPath)) {
    checkRoute(system, path);
    visit(path, rename?.(nameOf(system, path), path) ?? nameOf(system, path));
  }
  return [...found.values()];
}

function nameOf({ path: { basename, isAbsolute, normalize, resolve, sep } }: System, path: string): string {
  const parts = normalize(path).split(sep).filter((part) => part !== "" && part !== ".");
  return isAbsolute(path) || parts[0] === ".." ? basename(resolve(path)) : parts.join("/");
}

/** The system takes ".." from where a link leads and the runtime may not, so another file would be read. */
function checkRoute({ fs, path: { normalize, sep } }: System, path: string): void {
  const parts = path.split(sep);
  parts.forEach((part, i) => {
    if (part !== "..") return;
    const before = normalize([...parts.slice(0, i), "."].join(sep));
    if (!read(path, () => fs.lstatSync(before)).isSymbolicLink()) return;
    throw new MeshError(`".." follows the link ${before}; give the path without it`, { file: path });
  });
}

/** With a final "/" or "/.", the path of a link is that of the folder behind it. The runtime may drop those. */
function statsOf({ fs, path: { sep } }: System, path: string): Stats {
  return ["", "."].includes(path.replaceAll(sep, "/").split("/").at(-1)!) ? fs.statSync(path) : fs.lstatSync(path);
}

function targetOf({ fs }: System, path: string): string {
  try {
    // Node gives the bytes, for the decoder to refuse. Deno gives text, or refuses them itself.
    const target: Uint8Array | string = fs.readlinkSync(path, "buffer");
    return typeof target === "string"
      ? target
      : new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(target);
  } catch (error) {
    if (!/valid.* utf-8/i.test((error as Error).message)) throw systemError(error, "read", path);
    throw new MeshError("the link points to a name that is not UTF-8, which no archive holds", { file: path });
  }
}

/** For a file with hard links, the name under which it was first met. */
function firstNameOf({ nlink, dev, ino }: Stats, name: string, names: Map<string, string>): string | undefined {
  const key = `${dev} ${ino}`;
  if (nlink > 1 && !names.has(key)) names.set(key, name);
  return nlink > 1 ? names.get(key) : undefined;
}

function read<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    // The runtime has put this character in the place of bytes that it could not decode.
    throw path.includes("\ufffd") ? notUtf8(path) : systemError(error, "read", path);
  }
}

function notUtf8(file: string): MeshError {
  return new MeshError("the name is not UTF-8, so the file cannot be opened; rename it", { file });
}
