// Between an array of any type and plain float64 numbers.

import { isBig, type NumberArray, wordsOf } from "../../../core/arrays/arrays.ts";

const WORD = 0x100000000;

/** A copy as float64. A 64-bit integer is rounded, and a NaN may lose its payload. */
export function toNumbers(values: NumberArray): Float64Array {
  if (!isBig(values)) return new Float64Array(values);
  const numbers = new Float64Array(values.length), words = wordsOf(values), isSigned = values instanceof BigInt64Array;
  for (let i = 0; i < numbers.length; i++) {
    numbers[i] = (isSigned ? words[2 * i + 1] | 0 : words[2 * i + 1]) * WORD + words[2 * i];
  }
  return numbers;
}

/** Fills `values` from numbers. */
export function fromNumbers(numbers: Float64Array, values: NumberArray): void {
  if (!isBig(values)) return values.set(numbers);
  const words = wordsOf(values);
  for (let i = 0; i < numbers.length; i++) {
    words[2 * i] = numbers[i];
    words[2 * i + 1] = Math.floor(numbers[i] / WORD);
  }
}
