// The records of an archive, and the list of its members. See docs/archives.md.

import { checkOf } from "../container/mend.ts";
import { damaged, FIRST_ARCHIVE_KIND } from "../container/record_head.ts";
import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import type { FileInfo } from "../core/bytes/file_entry.ts";

/** The kinds of record. */
export const ARRAYS = FIRST_ARCHIVE_KIND, RECIPES = ARRAYS + 1, LISTING = ARRAYS + 2;

/** A name's place in one of these lists is its code. */
const KINDS = ["file", "folder", "link"] as const;
const METHODS = ["bytes", "numbers", "mesh"] as const satisfies Method[];
const HASH_SIZE = 32;
/** The most steps that one piece has. */
export const MAX_STEPS = 1024;

/** How bytes are stored: by the general compressor alone, with their numbers as arrays, or with a reader's arrays. */
export type Method = "bytes" | "numbers" | "mesh";

/** A file, or one window of a large one. */
export interface Piece {
  size: number;
  /** Its SHA-256. */
  hash: Uint8Array;
  method: Method;
  /** The record with its recipe, and which of the recipes there it is. */
  recipes: { address: number };
  index: number;
  /** About how many bytes of the archive are its own. */
  stored: number;
  /** Absent for the method "bytes". */
  arrays?: StepPlace;
}

/** Where the arrays of a piece are. They are `count` steps of a run, which is known by the address of its first. */
export interface StepPlace {
  run: number;
  step: number;
  count: number;
  address: number;
}

export interface Listed extends FileInfo {
  pieces: Piece[];
}

export async function sha256(bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
}

export function toHex(hash: Uint8Array): string {
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The names come first and the hashes last, since like things compress better together. */
export function encodeListing(members: readonly Listed[]): Uint8Array {
  const writer = new ByteWriter(), encoder = new TextEncoder();
  writer.varint(members.length);
  for (const { name } of members) writer.block(encoder.encode(name));
  let time = 0;
  for (const { kind, mode, modified, target = "", pieces } of members) {
    for (const number of [KINDS.indexOf(kind), mode, 2 * Math.abs(modified - time) + Number(modified < time)]) {
      writer.varint(number);
    }
    time = modified;
    writer.block(encoder.encode(target));
    writer.varint(pieces.length);
  }
  const pieces = members.flatMap((member) => member.pieces);
  pieces.forEach(({ size, method, recipes, index, stored, arrays }, i) => {
    // Most recipes are the next in the same record.
    const follows = recipes.address === pieces[i - 1]?.recipes.address && index === pieces[i - 1].index + 1;
    const numbers = [size, stored, METHODS.indexOf(method), ...follows ? [0] : [recipes.address, index]];
    if (arrays) numbers.push(arrays.run, arrays.step, arrays.count, arrays.address - arrays.run);
    for (const number of numbers) writer.varint(number);
  });
  for (const { hash } of pieces) writer.bytes(hash);
  // Salvage may mend a record by its CRC-32. The bytes of a file have their SHA-256 then, and its name has this.
  writer.uint32(checkOf([writer.finish()]));
  return writer.finish();
}

export function decodeListing(bytes: Uint8Array): Listed[] {
  const reader = new ByteReader(bytes), decoder = new TextDecoder("utf-8", { ignoreBOM: true }), names: string[] = [];
  const known = <T>(list: readonly T[]): T => {
    const found = list[reader.varint()];
    if (found === undefined) throw malformed();
    return found;
  };
  for (const count = reader.varint(); names.length < count;) names.push(decoder.decode(reader.block()));
  let time = 0;
  const heads = names.map((name) => {
    const kind = known(KINDS), mode = reader.varint() & 0o7777, change = reader.varint();
    time += change % 2 ? -(change - 1) / 2 : change / 2;
    return {
      name,
      kind,
      mode,
      modified: time,
      target: decoder.decode(reader.block()) || undefined,
      count: reader.varint(),
    };
  });
  let last = { recipes: { address: 0 }, index: 0 };
  const members = heads.map(({ count, ...info }): Listed => {
    const pieces: Piece[] = [];
    while (pieces.length < count) {
      const size = reader.varint(), stored = reader.varint(), method = known(METHODS), address = reader.varint();
      last = address ? { recipes: { address }, index: reader.varint() } : { ...last, index: last.index + 1 };
      const arrays = method === "bytes" ? undefined : readPlace(reader);
      pieces.push({ size, stored, method, ...last, arrays, hash: bytes });
    }
    return { ...info, pieces };
  });
  for (const { pieces } of members) for (const piece of pieces) piece.hash = reader.bytes(HASH_SIZE).slice();
  if (checkOf([bytes.subarray(0, reader.offset)]) !== reader.uint32()) {
    throw damaged("a list of members fails its checksum");
  }
  return members;
}

function readPlace(reader: ByteReader): StepPlace {
  const run = reader.varint(), step = reader.varint(), count = reader.varint();
  if (count < 1 || count > MAX_STEPS || step >= 2 ** 32) throw malformed();
  return { run, step, count, address: run + reader.varint() };
}

function malformed(): Error {
  return damaged("the list of members is malformed");
}
