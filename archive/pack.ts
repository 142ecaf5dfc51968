// Packs files into a new archive, or after those that an archive holds.

import { checkOptions } from "../container/options.ts";
import type { IndexedRecords } from "../container/records.ts";
import { type FileEntry, type FileInfo, isMemberName } from "../core/bytes/file_entry.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Level } from "../core/plugins/codec.ts";
import { type CommonOptions, formatContext } from "../core/plugins/options.ts";
import { ahead } from "./ahead.ts";
import { Batches } from "./batches.ts";
import { Contents } from "./contents.ts";
import { Crew, type Crewed } from "./crew.ts";
import { Folders } from "./folders.ts";
import { type Listed, type Piece, sha256, toHex } from "./listing.ts";
import { leadFinder } from "./leads.ts";
import { Names } from "./names.ts";
import { inPackingOrder } from "./order.ts";
import { type Encode, Packer, type Settle } from "./packer.ts";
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

/** The piece that has some bytes, once it is written. */
interface Stored {
  piece?: Piece;
}

/** What goes through the stages of packing. It has bytes to store, or is a copy of earlier ones, or ends a member. */
interface Item {
  size: number;
  stored?: Stored;
  hash?: Uint8Array;
  encode?: Encode;
  settle?: Settle;
  member?: FileInfo;
}

/** How many of the latest files are remembered, so that one with the same bytes is stored once. */
const REMEMBERED_FILES = 1 << 16;
/** How far each stage runs ahead of the next. */
const AHEAD_ITEMS = 16, AHEAD_BYTES = 24 << 20;
/** Less than this is packed before a thread has started. */
const LEAST_SHARED = 1 << 20;

/** The bytes of an archive, or with `existing`, those to add to it. The last chunk is the index. */
export async function* packChunks(
  files: PackInput,
  options: Crewed<PackOptions>,
  existing?: IndexedRecords,
): AsyncGenerator<Uint8Array> {
  const { registry, runner, signal, onProgress, onWarning, workers = 0 } = options;
  const { level } = checkOptions({ level: options.level }), { maxBytes } = formatContext(options);
  const total = Array.isArray(files) ? files.reduce((sum, { content }) => sum + sizeOf(content), 0) : undefined;
  const crew = new Crew(options, (total ?? Infinity) < LEAST_SHARED ? 0 : Math.max(0, workers - 1));
  const contents = existing && await Contents.open(existing, { maxBytes }), batches = new Batches(level, existing);
  const packer = new Packer({ registry, runner, signal, onWarning, level, maxBytes }, crew, contents);
  async function* encoded(): AsyncGenerator<Item> {
    for await (
      const { encode, ...item } of ahead(itemsOf(files, packer, contents, options), AHEAD_ITEMS, AHEAD_BYTES)
    ) {
      signal?.throwIfAborted();
      yield { ...item, settle: await encode?.() };
    }
  }
  let done = 0, pieces: Piece[] = [];
  try {
    for await (const { size, stored, hash, settle, member } of ahead(encoded(), AHEAD_ITEMS, AHEAD_BYTES)) {
      signal?.throwIfAborted();
      if (settle) pieces.push(stored!.piece = batches.addPiece(await settle(), size, hash!));
      else if (stored) pieces.push({ ...stored.piece!, stored: 0 });
      if (member) batches.addMember({ ...member, pieces });
      if (member) pieces = [];
      if (size > 0) onProgress?.({ stage: "encode", done: done += size, total: Math.max(done, total ?? 0) });
      // A batch ends between members, or between the windows of one.
      if (pieces.length !== 1) yield* await batches.take();
    }
  } finally {
    crew.rest();
  }
  yield* await batches.finish();
}

async function* itemsOf(
  files: PackInput,
  packer: Packer,
  contents: Contents | undefined,
  options: Crewed<PackOptions>,
): AsyncGenerator<Item> {
  const names = new Names(contents?.members.values() ?? []), known = new Recent<string, Stored>(REMEMBERED_FILES, 1);
  const all = Array.isArray(files) ? files : [], leadsOf = leadFinder(all);
  // A mesh that the archive holds already is not stored again for a few more steps.
  const folders = new Folders(all.filter(({ name }) => !contents?.members.has(name)), options);
  for (const { pieces } of contents?.members.values() ?? []) {
    for (const piece of pieces) known.set(toHex(piece.hash), { piece }, 1);
  }
  for await (const entry of Array.isArray(files) ? folders.gathered(inPackingOrder<FileEntry>(files)) : files) {
    const member = infoOf(entry), { name, kind } = member, old = contents?.members.get(name);
    names.add(member);
    if (old && await isPackedAlready(entry, member, old, options)) {
      yield { size: sizeOf(entry.content) };
      continue;
    }
    for await (const window of windowsOf(kind === "file" ? entry.content : undefined, formatContext(options))) {
      const hash = await sha256(window.bytes), same = known.get(toHex(hash)), stored = same ?? {};
      known.set(toHex(hash), stored, 1);
      const mayRead = !window.isWindow, host = mayRead && !same ? await folders.meshOf(name) : undefined;
      const encode = same
        ? undefined
        : packer.start({ ...window, name, hash, mayRead, host, leads: mayRead ? leadsOf(entry) : [] });
      yield { size: window.bytes.length, stored, hash, encode };
    }
    yield { size: 0, member };
  }
}

function infoOf(
  { name, kind = "file", mode = kind === "file" ? 0o644 : 0o755, modified = 0, target }: FileEntry,
): FileInfo {
  const fault = (reason: string): MeshError => new MeshError(`${quote(String(name))} cannot be packed: ${reason}`);
  if (typeof name !== "string" || !isMemberName(name)) throw fault(`a name is a relative path without "." or ".."`);
  if (/\p{Surrogate}/u.test(`${name} ${target}`)) throw fault("half a surrogate pair cannot be written in UTF-8");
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
