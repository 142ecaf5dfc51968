// Writes the records of a version 2 container in one pass: a new file, or what is appended to one.

import { concat } from "../core/arrays/arrays.ts";
import { ByteWriter } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import {
  type Content,
  CONTENTS,
  COPY,
  encodeHead,
  END,
  endOf,
  hasEnd,
  HEADER_SIZE,
  INDEX,
  MAGIC,
  MAX_HEAD_SIZE,
  parseHead,
  toggleMask,
  TRAILER_SIZE,
  VERSION,
} from "./record_head.ts";

/** A copy waits until it is this far from its original, so that one bad sector does not take both. */
const COPY_DISTANCE = 8192;

export class RecordWriter {
  #address: number;
  readonly #chunks: Uint8Array[] = [];
  readonly #copies: { due: number; body: Uint8Array[] }[] = [];
  readonly #index = new ByteWriter();

  /** Starts a file with this content, or goes on from the `end` of one that `openRecords` has opened. */
  constructor(start: Content | { end: number }) {
    if (typeof start === "string") this.#chunks.push(Uint8Array.of(...MAGIC, VERSION, CONTENTS[start]));
    this.#address = typeof start === "string" ? HEADER_SIZE : start.end;
    this.#index.varint(this.#address);
  }

  /** Adds a record, and returns its address. The body may be in pieces, which must not change afterwards. */
  add(kind: number, body: Uint8Array | readonly Uint8Array[]): number {
    const address = this.#put(kind, body instanceof Uint8Array ? [body] : body);
    this.#putCopies(this.#address);
    return address;
  }

  /** Stores a record a second time. Salvage reads the copy if the original is lost. */
  repeat(address: number, kind: number, body: Uint8Array): void {
    const original = new ByteWriter(16);
    original.varint(address);
    original.byte(kind);
    this.#copies.push({ due: address + body.length + COPY_DISTANCE, body: [original.finish(), body] });
  }

  /** The bytes that were made since the last call. */
  take(): Uint8Array[] {
    return this.#chunks.splice(0);
  }

  /** The remaining bytes. The last piece is the index, and until it is written the file holds none of the records. */
  finish(): Uint8Array[] {
    this.#putCopies(Infinity);
    const index = this.#index, address = this.#address, size = index.length + TRAILER_SIZE;
    index.uint32(endOf({ address, size }) - address);
    index.bytes(Uint8Array.from(END));
    const body = index.finish(),
      head = encodeHead({ kind: INDEX, address, size, checksum: crc32(body), isMasked: false });
    return [...this.take(), concat("uint8", [head, body])];
  }

  #putCopies(now: number): void {
    while (this.#copies.length > 0 && this.#copies[0].due <= now) this.#put(COPY, this.#copies.shift()!.body);
  }

  #put(kind: number, body: readonly Uint8Array[]): number {
    const address = this.#address, checksum = body.reduce((crc, piece) => crc32(piece, crc), 0);
    const size = body.reduce((sum, piece) => sum + piece.length, 0), isMasked = needsMask(body);
    this.#chunks.push(encodeHead({ kind, address, size, checksum, isMasked }));
    let offset = 0;
    for (const piece of body) {
      if (piece.length > 0) this.#chunks.push(isMasked ? toggleMask(piece, checksum, offset) : piece);
      offset += piece.length;
    }
    this.#index.byte(kind);
    this.#index.varint(size);
    this.#address = endOf({ address, size });
    return address;
  }
}

/** Whether a body holds what a search would take for a head or for the end of the file, as a stored container does. */
function needsMask(body: readonly Uint8Array[]): boolean {
  let before: Uint8Array = new Uint8Array();
  return body.some((piece) => {
    const seam = concat("uint8", [before, piece.subarray(0, MAX_HEAD_SIZE)]);
    before = (piece.length > MAX_HEAD_SIZE ? piece : seam).subarray(-MAX_HEAD_SIZE);
    return hasLookalike(seam) || hasLookalike(piece);
  });
}

function hasLookalike(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(END[0]); at >= 0; at = bytes.indexOf(END[0], at + 1)) {
    if (bytes[at + 1] !== END[1]) continue;
    if (hasEnd(bytes, at) || typeof parseHead(bytes.subarray(at, at + MAX_HEAD_SIZE)) === "object") return true;
  }
  return false;
}
