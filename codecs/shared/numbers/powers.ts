// Powers and logarithms that are the same on every engine.

import { POWERS_OF_TEN } from "../../../core/text/decimal.ts";

const float = new Float64Array(1), words = new Int32Array(float.buffer);
const POWERS_OF_TWO = new Float64Array(Int32Array.from({ length: 4096 }, (_, i) => i % 2 * (i >> 1) << 20).buffer);

/** The float64 nearest to 10^exponent. Too slow for a hot loop beyond 10^22. */
export function powerOfTen(exponent: number): number {
  return POWERS_OF_TEN[exponent] ?? Number(`1e${exponent}`);
}

/** The logarithm to base 2: exact at powers of two, and a straight line between them. NaN counts as Infinity. */
export function log2(magnitude: number): number {
  float[0] = magnitude < Infinity ? magnitude : Infinity;
  return (words[1] & 0x7fffffff) / 0x100000 - 1023;
}

/** The exponent of a finite magnitude above 0, in scientific notation. */
export function decadeOf(magnitude: number): number {
  const guess = Math.floor(log2(magnitude) * 0.30103 + 0.1);
  const isBelow = guess < 0 ? magnitude * powerOfTen(-guess) < 1 : magnitude < powerOfTen(guess);
  return isBelow ? guess - 1 : guess;
}

/** 2 to a whole power from -1022 to 1023. */
export function exp2(exponent: number): number {
  return POWERS_OF_TWO[exponent + 1023 & 2047];
}
