// Differences at a lag. Taken at lags 1, nx and nx × ny in turn, they are the residuals of the Lorenzo predictor of
// Ibarria, Lindstrom, Rossignac and Szymczak (2003), so the strides of a grid can be found one at a time.

import { zigzag } from "../../../core/bytes/bytes.ts";

const SAMPLES = 512;
/** The search for a long lag starts with this many places for each lag, and tries one lag for every few keys. */
const FIRST_SAMPLES = 6, KEYS_PER_LAG = 8;

/** A sample position from `first` to below `end`. Successive ones are spread evenly, and line up with no stride. */
function placeOf(sample: number, first: number, end: number): number {
  return first + Math.floor((Math.imul(sample + 1, 0x9e3779b9) >>> 8) * (end - first) / 0x1000000);
}

/** Estimates the bits that a key takes once the key `lag` before it is subtracted. A lag of 0 subtracts nothing. */
export function bitsAtLag(keys: Int32Array, lag: number): number {
  const count = Math.min(SAMPLES, keys.length);
  let bits = 0;
  for (let sample = 0; sample < count; sample++) {
    const at = placeOf(sample, 0, keys.length), residual = keys[at] - (lag > 0 && at >= lag ? keys[at - lag] : 0) | 0;
    bits += residual === 0 ? 0 : 33 - Math.clz32(zigzag(residual));
  }
  return bits / count;
}

/** The lags whose differences look smallest. All are scored on a few samples, and the better ones on more. */
export function promisingLags(keys: Int32Array): number[] {
  const reach = Math.floor(keys.length / KEYS_PER_LAG), scores = new Int32Array(reach + 1);
  let lags = new Int32Array(reach);
  for (let i = 0; i < reach; i++) lags[i] = i + 1;
  for (let sample = 0, end = FIRST_SAMPLES; lags.length > 3; end *= 2) {
    for (; sample < end; sample++) addScores(keys, placeOf(sample, reach, keys.length), lags, scores);
    lags = lowest(lags, scores, 32 * end, Math.max(3, lags.length >> 3));
  }
  return [...lags];
}

/** Adds to the score of each lag the bits of its difference at one place. */
function addScores(keys: Int32Array, at: number, lags: Int32Array, scores: Int32Array): void {
  for (let i = 0, key = keys[at]; i < lags.length; i++) {
    const residual = key - keys[at - lags[i]] | 0;
    scores[lags[i]] += 32 - Math.clz32(residual << 1 ^ residual >> 31);
  }
}

/** The `count` lags with the lowest scores, in their order. Of equals, the shorter are kept. */
function lowest(lags: Int32Array, scores: Int32Array, highest: number, count: number): Int32Array<ArrayBuffer> {
  const histogram = new Int32Array(highest + 1), kept = new Int32Array(count);
  for (let i = 0; i < lags.length; i++) histogram[scores[lags[i]]]++;
  let limit = 0, ties = count;
  while (histogram[limit] < ties) ties -= histogram[limit++];
  for (let i = 0, at = 0; at < count; i++) {
    if (scores[lags[i]] < limit || scores[lags[i]] === limit && ties-- > 0) kept[at++] = lags[i];
  }
  return kept;
}
