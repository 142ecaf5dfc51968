// Context mixing for text, after Mahoney, "Adaptive weighing of context models for lossless data compression" (2005).

import { bytesOf } from "../../../core/arrays/arrays.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { Mixer } from "../../shared/entropy/mixer.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";

/** Decodes the bytes that `byte-mix` stored. */
export const decodeByteMix: Codec["decode"] = ({ data }, values) => codeBytes(new RangeCoder(data), bytesOf(values));

/** The models whose contexts are hashed. One more follows the last match. */
const HASHED = 7;
const LONGEST_MATCH = 31, NEWLINE = 10;

function hash(a: number, b: number): number {
  const product = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  return Math.imul(product ^ product >>> 15, 0xc2b2ae35);
}

/** Writes `bytes`, or fills it. */
export function codeBytes(coder: RangeCoder, bytes: Uint8Array): void {
  const bits = Math.min(22, 38 - Math.clz32(bytes.length)), hashes = new Int32Array(HASHED);
  const mixer = new Mixer([...Array(HASHED).fill(1 << bits), 2 * (LONGEST_MATCH + 1)], 4, 12), { contexts } = mixer;
  // Where the same five bytes last ended.
  const ends = new Int32Array(1 << bits - 4);
  let recent = 0, older = 0, word = 0, line = 0, lineAbove = 0, match = 0, length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const above = lineAbove + at - line < line ? bytes[lineAbove + at - line] : 0, expected = bytes[match] | 256;
    hashes[1] = recent & 0xff;
    hashes[2] = recent & 0xffff;
    hashes[3] = recent & 0xffffff;
    hashes[4] = hash(recent, older & 0xff);
    hashes[5] = word;
    hashes[6] = above | Math.min(at - line, 255) << 8 | (recent & 0xff) << 16;
    let byte = 1;
    for (let left = 7, node = 1; left >= 0; left--) {
      // The 15 nodes of half a byte lie side by side.
      if ((left & 3) === 3) {
        for (let i = 0; i < HASHED; i++) contexts[i] = hash(hashes[i], byte) >>> 36 - bits << 4;
        node = 1;
      }
      if (expected >> left + 1 !== byte) length = 0;
      contexts[HASHED] = (length && 2 * length + (expected >> left & 1)) - node;
      const bit = mixer.bit(coder, length && 1 + Math.min(2, length >> 3), node, bytes[at] >> left & 1);
      byte = byte << 1 | bit;
      node = node << 1 | bit;
    }
    length = length > 0 && byte === expected ? Math.min(LONGEST_MATCH, length + 1) : 0;
    bytes[at] = byte &= 0xff;
    older = older << 8 | recent >>> 24;
    recent = recent << 8 | byte;
    word = byte > 47 ? hash(word, byte) : byte;
    if (byte === NEWLINE) [lineAbove, line] = [line, at + 1];
    const slot = hash(recent, older & 0xff) >>> 36 - bits;
    if (length > 0) match++;
    else length = (match = ends[slot]) && 1;
    ends[slot] = at + 1;
  }
}
