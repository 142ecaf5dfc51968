// Finds the lags at which differences are small. Taken at lags 1, nx and nx × ny in turn, differences are the residuals
// of the Lorenzo predictor, so the strides of a grid can be found one at a time.

import { zigzag } from "../../../shared/kernels/assembly/encoder/bits";
import { allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";

const SAMPLES: u32 = 512, FINALISTS: u32 = 8;
/** Short lags are scored at more places than long ones, since they are few and their gains are often slight. */
const MAX_SHORT: u32 = 512, SHORT_SAMPLES: u32 = 48, LONG_SAMPLES: u32 = 12, MAX_LAG: u32 = 1 << 18;

/** A place from `first` to below `end`. Successive ones are spread evenly, and line up with no stride. */
export function placeOf(sample: u32, first: u32, end: u32): u32 {
  return first + u32(u64((sample + 1) * 0x9e3779b9) * (end - first) >> 32);
}

export function bitsOf(residual: i32): u32 {
  return 32 - clz(zigzag(residual)) + u32(residual != 0);
}

/** Estimates the bits that a key takes once the key `lag` before it is subtracted. A lag of 0 subtracts nothing. */
export function bitsAtLag(keys: usize, count: u32, lag: u32, most: u32 = SAMPLES): f32 {
  const samples = min(most, count);
  let bits: u32 = 0;
  for (let sample: u32 = 0; sample < samples; sample++) {
    const at = samples == count ? sample : placeOf(sample, 0, count);
    bits += bitsOf(load<i32>(keys + 4 * at) - (lag > 0 && at >= lag ? load<i32>(keys + 4 * (at - lag)) : 0));
  }
  return f32(bits) / f32(samples);
}

/** The lag whose differences look smallest. */
export function bestLag(keys: usize, count: u32): u32 {
  const short = min(MAX_SHORT, max(count >> 5, min<u32>(16, count >> 2))), long = min(MAX_LAG, count >> 2);
  let best: u32 = 1, least = bitsAtLag(keys, count, 1);
  for (let round = 0; round < 2; round++) {
    const lag = round == 0
      ? search(keys, count, 0, short, SHORT_SAMPLES)
      : search(keys, count, short, long, LONG_SAMPLES);
    const bits = lag > 1 ? bitsAtLag(keys, count, lag) : least;
    if (bits >= least) continue;
    best = lag;
    least = bits;
  }
  return best;
}

/** The best lag above `low` and up to `high`. All are scored at a few places, and the finalists at more. */
function search(keys: usize, count: u32, low: u32, high: u32, samples: u32): u32 {
  if (high <= low) return 1;
  const start = mark(), lags = high - low, scores = allocateZeros(lags + 4, 4);
  for (let sample: u32 = 0; sample < samples; sample++) {
    const at = keys + 4 * placeOf(sample, high, count), key = v128.load32_splat(at), far = at - 4 * high;
    for (let k: u32 = 0; k < 4 * lags; k += 16) {
      // The bits of a float are about its logarithm.
      const size = f32x4.add(f32x4.abs(f32x4.convert_i32x4_s(i32x4.sub(key, v128.load(far + k)))), f32x4.splat(0.25));
      v128.store(scores + k, i32x4.add(v128.load(scores + k), i32x4.shr_u(size, 16)));
    }
  }
  // Each finalist is a score above a lag, in rising order, so that of equals the shorter is kept.
  const finalists = allocateZeros(FINALISTS, 8), last = finalists + 8 * (FINALISTS - 1);
  memory.fill(finalists, 255, 8 * FINALISTS);
  for (let lag = low + 1; lag <= high; lag++) {
    const entry = u64(load<u32>(scores + 4 * (high - lag))) << 32 | lag;
    if (entry >= load<u64>(last)) continue;
    let at = last;
    for (; at > finalists && load<u64>(at - 8) > entry; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, entry);
  }
  let best: u32 = 1, least: f32 = Infinity;
  for (let k: u32 = 0; k < min(FINALISTS, lags); k++) {
    const lag = load<u32>(finalists + 8 * k), bits = bitsAtLag(keys, count, lag, SAMPLES >> 2);
    if (bits >= least) continue;
    best = lag;
    least = bits;
  }
  release(start);
  return best;
}

export function subtractAtLag(keys: usize, count: u32, lag: u32): void {
  const back = 4 * lag;
  let at = keys + 4 * count;
  for (; at >= keys + back + 16; at -= 16) {
    v128.store(at - 16, i32x4.sub(v128.load(at - 16), v128.load(at - 16 - back)));
  }
  for (; at > keys + back; at -= 4) store<i32>(at - 4, load<i32>(at - 4) - load<i32>(at - 4 - back));
}
