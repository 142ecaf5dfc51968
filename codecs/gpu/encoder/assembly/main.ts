// Codes a script as a chain, with matches where it repeats itself.

import { BitWriter, zigzag } from "../../../shared/kernels/assembly/encoder/bits";
import { writeChain } from "../../../shared/kernels/assembly/encoder/chains";
import { allocateItems, allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";
import {
  DIFFERENCE,
  FIRST_ROW,
  MATCH,
  NO_GATE,
  OTHER,
  ROWS,
  SAME_MATCH,
  THIRD_ROW,
} from "../../decoder/assembly/border";
import { MAX_TRIANGLE_BYTES, MIN_MATCH } from "../../decoder/assembly/script";
import { writeScript } from "./script";

/** The places of the script are listed by a hash of MIN_MATCH bytes, and this many with the same hash are tried. */
const HASH_BITS: u32 = 14, WINDOW: u32 = 1 << 18, TRIES = 12;

let script: usize = 0, scriptEnd: usize = 0, output: usize = 0;
/** The latest place with each hash, and for each place the one before it. */
let heads: usize = 0, earlier: usize = 0;
let matchDistance: u32 = 0;

/** Makes the script. */
export function describe(indices: usize, triangleCount: u32, isExact: bool): void {
  script = allocateItems(triangleCount, MAX_TRIANGLE_BYTES);
  scriptEnd = writeScript(indices, triangleCount, isExact, script);
}

/** Where the stream that `encode` wrote starts. It lasts until the next call. */
export function outputAddress(): usize {
  return output;
}

/** Codes the script with the matches of at least `shortest` bytes, and returns the length of the stream. */
export function encode(shortest: u32): usize {
  const start = mark(), length = scriptEnd - script;
  const items = allocateItems(length + 1, 2) + 2, raw = BitWriter.open(2 * length);
  store<u16>(items - 2, 0);
  heads = allocateZeros(1 << HASH_BITS, 4);
  earlier = allocateItems(min(length, WINDOW), 4);
  let item = items;
  for (let at = script, lastDistance: u32 = 0; at < scriptEnd;) {
    // A match is of whole triangles.
    const limit = longestMatch(at, lastDistance),
      least = matchDistance == lastDistance ? shortest + MIN_MATCH >> 1 : shortest;
    let end = at;
    while (limit - at >= least && end < limit && endOfTriangle(end) <= limit) end = endOfTriangle(end);
    if (end - at >= least) {
      store<u16>(item, matchDistance == lastDistance ? SAME_MATCH : MATCH);
      item += 2;
      raw.number(end - at - MIN_MATCH);
      if (matchDistance != lastDistance) {
        raw.bits(32 - clz(lastDistance = matchDistance), 5);
        raw.bits(lastDistance, 32 - clz(lastDistance));
      }
    } else {
      end = endOfTriangle(at);
      item = listTriangle(at, end, item, raw);
    }
    for (; at < end; at = endOfTriangle(at)) remember(at);
  }
  const writer = BitWriter.open(item - items + raw.length + 50000);
  writer.number(length);
  writeChain(writer, items, item - items >> 1, ROWS);
  writer.bytes(raw.start, raw.length);
  output = writer.start;
  release(start);
  return writer.length;
}

function endOfTriangle(at: usize): usize {
  const symbol = u32(load<u8>(at++));
  for (
    let vertices = symbol == NO_GATE ? 3 : i32(symbol < NO_GATE && (symbol & 3) == OTHER);
    vertices > 0;
    vertices--
  ) {
    at += load<u8>(at) < DIFFERENCE ? 1 : 5;
  }
  return at;
}

/** Adds the symbols of one triangle to the list at `item`, and returns the end of the list. */
function listTriangle(at: usize, end: usize, item: usize, raw: BitWriter): usize {
  store<u16>(item, load<u8>(at));
  for (let row = load<u8>(at++) == NO_GATE ? FIRST_ROW : THIRD_ROW; at < end; row++) {
    const symbol = u32(load<u8>(at++));
    store<u16>(item += 2, row << 8 | symbol);
    if (symbol < DIFFERENCE) continue;
    const width = symbol - DIFFERENCE >> 2;
    if (width > 1) raw.bits(zigzag(load<i32>(at)) ^ 1 << width - 1, width - 1);
    at += 4;
  }
  return item + 2;
}

function headOf(at: usize): usize {
  return heads + 4 * u32(load<u64>(at) * 0x9e3779b97f4a7c15 >> 64 - HASH_BITS);
}

function remember(at: usize): void {
  if (at + MIN_MATCH > scriptEnd) return;
  store<u32>(earlier + 4 * (at - script & WINDOW - 1), load<u32>(headOf(at)));
  store<u32>(headOf(at), at);
}

/** The end of the longest match for the bytes from `at` on. It sets `matchDistance`. */
function longestMatch(at: usize, lastDistance: u32): usize {
  let end = lastDistance ? endOfMatch(at, lastDistance) : at;
  matchDistance = lastDistance;
  if (at + MIN_MATCH > scriptEnd) return end;
  for (let from = load<u32>(headOf(at)), tries = TRIES; from && at - from < WINDOW && tries > 0; tries--) {
    const found = endOfMatch(at, at - from);
    if (found > end + 3 * u32(matchDistance == lastDistance)) {
      end = found;
      matchDistance = at - from;
    }
    from = load<u32>(earlier + 4 * (from - script & WINDOW - 1));
  }
  return end;
}

function endOfMatch(at: usize, distance: u32): usize {
  for (; at < scriptEnd; at += 16) {
    const differs = i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(at - distance)));
    if (differs) return min(scriptEnd, at + ctz(differs));
  }
  return scriptEnd;
}
