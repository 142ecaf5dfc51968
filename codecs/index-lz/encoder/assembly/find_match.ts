// Looks for earlier cells with the same strides. A stride is an index minus the one a cell's length before it.

import { allocateZeros } from "../../../shared/kernels/assembly/memory";
import { MAX_DISTANCE } from "../../decoder/assembly/tokens";

const HASH_BITS: u32 = 13;
/** For each hash of 8 strides: more bits of the hash, above the low 16 bits of where they last began. */
let places: usize = 0;
/** A shorter match, in bytes, costs more than the tokens that it would replace. */
const MIN_MATCH: u32 = 4 * 28;

/** The distance of the match that was found last, in indices. */
export let matchDistance: u32 = 0;

export function startMatches(): void {
  places = allocateZeros(1 << HASH_BITS, 4);
}

/** The end of the longest match for the cell of `lag` bytes at `at`, or 0. */
// @inline
export function findMatch(at: usize, lag: u32, earliest: usize, end: usize, lastDistance: u32): usize {
  if (at + MIN_MATCH > end || at - earliest <= lag || lag == 0) return 0;
  const low = i32x4.mul(stridesAt(at, lag), i32x4(0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f));
  const high = i32x4.mul(stridesAt(at + 16, lag), i32x4(0x165667b1, 0x2c1b3c6d, 0x297a2d39, 0x7feb352d));
  const lanes = i32x4.add(low, high), sum = i64x2.extract_lane(lanes, 0) ^ i64x2.extract_lane(lanes, 1);
  const hash = <u32> (<u64> sum * 0x9e3779b97f4a7c15 >> 32), slot = places + 4 * (hash >> 32 - HASH_BITS);
  const old = load<u32>(slot);
  store<u32>(slot, hash << 16 | at - earliest >> 2 & MAX_DISTANCE);
  if (old >> 16 != (hash & 0xffff)) return 0;
  const distance = (at - earliest >> 2) - old & MAX_DISTANCE, room = at - earliest - lag >> 2;
  const found = distance - 1 < room ? matchEnd(at, lag, distance << 2, end) : at;
  const again = lastDistance - 1 < room ? matchEnd(at, lag, lastDistance << 2, end) : at;
  matchDistance = again >= found ? lastDistance : distance;
  return max(found, again) - at >= MIN_MATCH ? max(found, again) : 0;
}

// @inline
function stridesAt(at: usize, lag: u32): v128 {
  return i32x4.sub(v128.load(at), v128.load(at - lag));
}

function matchEnd(at: usize, lag: u32, distance: u32, end: usize): usize {
  for (; at < end; at += 16) {
    const differs = i32x4.bitmask(i32x4.ne(stridesAt(at, lag), stridesAt(at - distance, lag)));
    if (differs) return min(end, at + (ctz(differs) << 2));
  }
  return end;
}
