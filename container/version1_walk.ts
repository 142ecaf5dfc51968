// Finds the steps of a version 1 file that has lost its index. Nothing marks a description there, so every offset is
// tried, with the cheapest tests first.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { inflateStart } from "../core/bytes/deflate.ts";
import type { Source } from "../core/bytes/source.ts";
import type { Limits } from "../core/limits.ts";
import { readDescription, sizeOfPayloads } from "./frame.ts";
import { type Extent, HEADER_SIZE } from "./version1.ts";

const WINDOW = 1 << 20;
/** Enough for a size, the codes of a deflate block, and its first symbols. */
const PROBE = 400;
/** The most that a size of three bytes can say. */
const MAX_DESCRIPTION = 1 << 21;
/** The tags of a record, and of the word `points`. */
const RECORD = 11, POINTS = 80;

/**
 * The steps from the front, up to the first whose description is damaged or does not follow its payloads. The steps
 * after a gap are of no use: they refer to others by distance, and the gap may hide any number.
 */
export function walkSteps(source: Source, limits: Limits): Extent[] {
  const extents: Extent[] = [];
  let offset = HEADER_SIZE;
  for (let start = 0; start < source.size; start += WINDOW) {
    const bytes = source.read(start, WINDOW + PROBE);
    for (let at = 0; at < Math.min(WINDOW, bytes.length); at++) {
      if (start + at < offset || !startsDescription(bytes, at)) continue;
      const payloads = start + at - offset;
      const description = sizeOfDescription(source.read(start + at, MAX_DESCRIPTION), payloads, limits);
      if (!description) continue;
      extents.push({ offset, payloads, description });
      offset += payloads + description;
    }
  }
  return extents;
}

/** Every description is a record whose first name is `points`, which is a record too. */
function startsDescription(bytes: Uint8Array, at: number): boolean {
  const isStart = (plain: Uint8Array, at: number): boolean =>
    plain[at] === RECORD && plain[at + 2] === POINTS && plain[at + 3] === RECORD;
  if (bytes[at] === 0) return isStart(bytes, at + 1);
  const stream = at + (bytes[at] < 0x80 ? 1 : bytes[at + 1] < 0x80 ? 2 : 3);
  return mayStartBlock(bytes, stream) && isStart(inflateStart(bytes.subarray(stream, at + PROBE), 4), 0);
}

/** Whether a deflate block starts here, with the fixed code of a record's tag, or with a complete code of its own. */
function mayStartBlock(bytes: Uint8Array, at: number): boolean {
  const bits = (from: number, count: number): number =>
    (bytes[at + (from >> 3)] | bytes[at + (from >> 3) + 1] << 8) >> (from & 7) & (1 << count) - 1;
  const type = bits(1, 2);
  if (type !== 2) return type === 1 && bits(3, 8) === 0b11011100;
  let share = 0;
  for (let i = bits(13, 4) + 3; i >= 0; i--) share += 128 >> bits(17 + 3 * i, 3) & 127;
  return share === 128;
}

/** The size of the description that the bytes start with, if it is sound and describes that many bytes of payloads. */
function sizeOfDescription(bytes: Uint8Array, payloads: number, limits: Limits): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let end = 1, checksum = 0; end + 4 <= bytes.length; end++) {
    checksum = crc32(bytes.subarray(end - 1, end), checksum);
    if (checksum !== view.getUint32(end, true)) continue;
    const record = readDescription(new ByteReader(bytes.subarray(0, end)), limits);
    return sizeOfPayloads(record) === payloads ? end + 4 : undefined;
  }
}
