// Packs files into a new archive, or after those that an archive holds.

import { checkOptions } from "../container/options.ts";
import type { IndexedRecords } from "../container/records.ts";
import { type FileEntry, type FileInfo, isMemberName } from "../core/bytes/file_entry.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Level } from "../core/plugins/codec.ts";
import { type CommonOptions, formatContext, type Settled } from "../core/plugins/options.ts";
import { Batches } from "./batches.ts";
import { Contents } from "./contents.ts";
import { type Listed, type Piece, sha256, toHex } from "./listing.ts";
import { inPackingOrder } from "./order.ts";
import { Packer } from "./packer.ts";
import { Recent } from "./recent.ts";
import { holds, sizeOf, windowsOf } from "./windows.ts";

/** How to pack. */
export interface PackOptions extends CommonOptions {
  /** How hard to look for a small encoding. `"default"` by default. */
  level?: Level;
  /** In an append: lets a file take the place of a member that has its name and other bytes. */
  replace?: boolean;
}

/** What to pack. An array is put in the order that packs best. Anything else is taken in its own order. */
export type PackInput = Iterable<FileEntry> | AsyncIterable<FileEntry>;

/** How many of the latest files are remembered, so that one with the same bytes is stored once. */
const REMEMBERED_FILES = 1 << 16;

/** The bytes of an archive, or with `existing`, those to add to it. The last chunk is the index. */
export async function* packChunks(
  files: PackInput,
  options: Settled<PackOptions>,
  existing?: IndexedRecords,
): AsyncGenerator<Uint8Array> {
  const { registry, runner, signal, onProgress, onWarning } = options,
    { level } = checkOptions({ level: options.level });
  const limits = formatContext(options), contents = existing && await Contents.open(existing, limits);
  const packer = new Packer({ registry, runner, signal, onWarning, level, maxBytes: limits.maxBytes }, contents);
  const batches = new Batches(level, existing), names = new Set<string>();
  const stored = new Recent<string, Piece>(REMEMBERED_FILES, 1);
  for (const { pieces } of contents?.members.values() ?? []) {
    for (const piece of pieces) stored.set(toHex(piece.hash), piece, 1);
  }
  const total = Array.isArray(files) ? files.reduce((sum, { content }) => sum + sizeOf(content), 0) : 0;
  let done = 0;

  for await (const entry of Array.isArray(files) ? inPackingOrder<FileEntry>(files) : files) {
    const info = infoOf(entry), old = contents?.members.get(info.name), pieces: Piece[] = [];
    if (names.has(info.name)) throw new MeshError(`two of the files would have the name ${quote(info.name)}`);
    names.add(info.name);
    if (old && await isPackedAlready(entry, info, old, options)) {
      done += sizeOf(entry.content);
      continue;
    }
    for await (const { bytes, isWindow } of windowsOf(info.kind === "file" ? entry.content : undefined, limits)) {
      signal?.throwIfAborted();
      const hash = await sha256(bytes), same = stored.get(toHex(hash));
      const piece = same
        ? { ...same, stored: 0 }
        : batches.addPiece(await packer.pack({ ...info, bytes, hash, isWindow }), bytes.length, hash);
      stored.set(toHex(hash), piece, 1);
      pieces.push(piece);
      onProgress?.({ stage: "encode", done: done += bytes.length, total: Math.max(done, total) });
      if (isWindow) yield* await batches.take();
    }
    batches.addMember({ ...info, pieces });
    yield* await batches.take();
  }
  yield* await batches.finish();
}

function infoOf(
  { name, kind = "file", mode = kind === "file" ? 0o644 : 0o755, modified = 0, target }: FileEntry,
): FileInfo {
  const fault = (reason: string): MeshError => new MeshError(`${quote(String(name))} cannot be packed: ${reason}`);
  if (typeof name !== "string" || !isMemberName(name)) throw fault(`a name is a relative path without "." or ".."`);
  if (!["file", "folder", "link"].includes(kind)) throw fault("its kind must be file, folder or link");
  if (kind === "link" && !target) throw fault("a link needs a target");
  if (!(Math.abs(modified) < 2e15)) throw fault("its time is no number of milliseconds");
  return { name, kind, mode: mode & 0o7777, modified: Math.floor(modified), target };
}

/** Whether an append has nothing to add for an entry. It is an error to hide a member's bytes unasked. */
async function isPackedAlready(entry: FileEntry, info: FileInfo, old: Listed, options: PackOptions): Promise<boolean> {
  const windows = old.pieces.map(({ size, hash }) => ({ size, sha256: toHex(hash) }));
  const isSame = info.kind === old.kind &&
    (info.kind === "file" ? await holds(entry.content, windows) : info.target === old.target);
  if (!isSame && !options.replace) {
    throw new MeshError(`the archive has another ${quote(info.name)} already; use --force to replace it`);
  }
  return isSame && info.mode === old.mode && info.modified === old.modified;
}
