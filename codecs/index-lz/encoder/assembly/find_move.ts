// Finds the cheapest copy of an earlier index, or step from one.

import { BitWriter, putBits, zigzag } from "../../../shared/kernels/assembly/encoder/bits";
import { allocateItems, check } from "../../../shared/kernels/assembly/memory";
import { startOf } from "../../decoder/assembly/chunk";
import {
  DIRECT,
  FAR_STEP,
  LONG_BITS,
  MAX_DISTANCE,
  MIN_FAR_BITS,
  NEAR,
  SHARED,
  SHORT_BITS,
  STEP,
  STEP_CLASSES,
} from "../../decoder/assembly/tokens";

const BAND_BITS: u32 = 4;
/** A step from an index that is neither in this cell nor at the same position in the last counts as this many bits longer. */
const ODD_SHIFT = 2;

/** The low 16 bits of the last place of each index, and of each band of 2^BAND_BITS indices, by their low bits. */
let seen: usize = 0, bands: usize = 0, seenMask: u32 = 0, widest: u32 = 0;

export function startMoves(count: u32, widestStep: u32): void {
  seenMask = (1 << min<u32>(16, bitLength(count) + 1)) - 1;
  seen = tableOfPlaces(seenMask + 1);
  bands = tableOfPlaces((seenMask >> 2) + 1);
  widest = widestStep;
}

/** Every entry starts as the place of the first index, so that no choice depends on where the indices lie. */
function tableOfPlaces(length: u32): usize {
  const table = allocateItems(length, 2), first = i16x8.splat(i16(startOf(0) >> 2));
  for (let at = table; at < table + 2 * length; at += 16) v128.store(at, first);
  return table;
}

function bitLength(value: u32): u32 {
  return 32 - clz(value);
}

function seenOf(index: u32): usize {
  return seen + 2 * (index & seenMask);
}

function bandOf(index: u32): usize {
  return bands + 2 * (index >> BAND_BITS & seenMask >> 2);
}

// @inline
export function remember(at: usize, index: u32): void {
  store<u16>(seenOf(index), at >> 2);
  store<u16>(bandOf(index), at >> 2);
}

// @inline
function put(raw: BitWriter, bits: u64, count: u32): void {
  putBits(raw.position, bits);
  raw.position += count;
}

/**
 * Writes the raw bits of a move to `index`, which is node `k` of a cell, and returns its token. A move's price is the
 * bit length of its numbers.
 */
// @inline
export function putMove(raw: BitWriter, at: usize, k: u32, size: u32, index: i32, highest: i32): u32 {
  const back = (at >> 2) - load<u16>(seenOf(index)) & MAX_DISTANCE;
  const isSeen = u32(back != 0) & u32(load<i32>(at - 4 * back) == index);
  if (isSeen & u32(back < DIRECT)) return back;
  if (index == highest + 1) return STEP + 1;

  const near = nearestOf(at, k, size, index), nearStep = zigzag(index - load<i32>(at - 4 * (near & 15)));
  const highStep = zigzag(index - highest), isHigh = highStep < near >> 3;
  const distance = select<u32>(0, near & 15, isHigh), step = select(highStep, nearStep, isHigh);
  const price = bitLength(select(highStep, near >> 3, isHigh));

  const far = (at >> 2) - load<u16>(bandOf(index)) & MAX_DISTANCE, farBits = bitLength(far);
  const farSize = zigzag(index - load<i32>(at - 4 * far)) - 1, isLong = farSize >> SHORT_BITS != 0;
  const farSizeBits = select(LONG_BITS, SHORT_BITS, isLong);
  const farPrice = select<u32>(farSizeBits + farBits, 99, u32(far > NEAR) & u32(farSize >> LONG_BITS == 0));

  if (isSeen & u32(bitLength(back) <= min(price, farPrice))) {
    const bits = bitLength(back) - 2;
    put(raw, back & (1 << bits) - 1, bits);
    return DIRECT + (bits - 3 << 1 | back >> bits & 1);
  }
  if (farPrice < price) {
    put(raw, far ^ 1 << farBits - 1 | farSize << farBits - 1, farBits - 1 + farSizeBits);
    return FAR_STEP + 2 * (farBits - MIN_FAR_BITS) + u32(isLong);
  }
  return step ? putStep(raw, distance, step - 1) : distance;
}

// @inline
function putStep(raw: BitWriter, distance: u32, size: u32): u32 {
  const sizeClass = select(size, min(bitLength(size) + 1, STEP_CLASSES - 1), size < 4);
  const bits = select<u32>(0, select(widest, sizeClass - 2, sizeClass == STEP_CLASSES - 1), size < 4);
  check(u64(size) >> widest == 0);
  const isShared = distance - SHARED < NEAR - SHARED, distanceBits = 2 * u32(isShared);
  put(
    raw,
    (size & (u64(1) << bits) - 1) << distanceBits | select<u32>(distance - SHARED, 0, isShared),
    bits + distanceBits,
  );
  return STEP + STEP_CLASSES * (min(distance, SHARED) + u32(distance == NEAR)) + sizeClass;
}

/** Of the NEAR indices before `at`, the closest to `index`: 16 times its weighted difference, plus its distance. */
// @inline
function nearestOf(at: usize, k: u32, size: u32, index: i32): u32 {
  const value = i32x4.splat(index), place = i32x4.splat(k), lag = i32x4.splat(size);
  const far = weigh(v128.load(at - 32), i32x4(8, 7, 6, 5), value, place, lag);
  let least = i32x4.min_u(far, weigh(v128.load(at - 16), i32x4(4, 3, 2, 1), value, place, lag));
  least = i32x4.min_u(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(least, i32x4.shuffle(least, least, 1, 0, 3, 2)), 0);
}

// @inline
function weigh(earlier: v128, distances: v128, value: v128, place: v128, lag: v128): v128 {
  const plain = i32x4.shl(i32x4.min_u(i32x4.abs(i32x4.sub(value, earlier)), i32x4.splat(1 << 24)), 4);
  const isOdd = v128.andnot(i32x4.gt_s(distances, place), i32x4.eq(distances, lag));
  return v128.or(i32x4.max_u(plain, v128.and(i32x4.shl(plain, ODD_SHIFT), isOdd)), distances);
}
