// A column as 32-bit integers that are close where the values are close.

import { isFloat, type NumberArray, type PlainArray, viewAs, wordsOf } from "../../../core/arrays/arrays.ts";
import type { Codebook } from "../../shared/numbers/codebook.ts";

/** Where a list of keys lies in an array: a column's ranks on a codebook, or without one a word of each value. */
export interface Lane {
  codebook?: Codebook;
  /** The first value, or word, and the distance to the next. */
  start: number;
  stride: number;
}

/** The lanes of an array that has these codebooks for its columns. A 64-bit column without one has two. */
export function lanesOf(values: NumberArray, codebooks: (Codebook | undefined)[]): Lane[] {
  const width = values.BYTES_PER_ELEMENT === 8 ? 2 : 1, stride = codebooks.length;
  return codebooks.flatMap((codebook, start): Lane[] =>
    codebook
      ? [{ codebook, start, stride }]
      : Array.from({ length: width }, (_, k) => ({ start: width * start + k, stride: width * stride }))
  );
}

/** The words of an array, with the sign of a small integer kept. */
function signedWords(values: NumberArray): PlainArray {
  if (values instanceof Int8Array || values instanceof Int16Array) return values;
  return values.BYTES_PER_ELEMENT < 4 ? wordsOf(values) : viewAs("int32", values);
}

/** The bits to flip in a negative word, so that floats fall in order. */
function flipOf(values: NumberArray, { start }: Lane): number {
  return isFloat(values) && (values.BYTES_PER_ELEMENT === 4 || start % 2 === 1) ? 0x7fffffff : 0;
}

/** Fills `keys` from a lane. */
export function loadKeys(values: NumberArray, lane: Lane, keys: Int32Array): void {
  const { codebook, start, stride } = lane, flip = flipOf(values, lane);
  if (codebook && isFloat(values)) {
    for (let i = 0, at = start; i < keys.length; i++, at += stride) keys[i] = codebook.rank(values[at]);
    return;
  }
  const words = signedWords(values);
  for (let i = 0, at = start; i < keys.length; i++, at += stride) keys[i] = words[at] ^ words[at] >> 31 & flip;
}

/** Fills a lane from `keys`. */
export function storeKeys(values: NumberArray, lane: Lane, keys: Int32Array): void {
  const { codebook, start, stride } = lane, flip = flipOf(values, lane);
  if (codebook && isFloat(values)) {
    for (let i = 0, at = start; i < keys.length; i++, at += stride) values[at] = codebook.value(keys[i]);
    return;
  }
  const words = signedWords(values);
  for (let i = 0, at = start; i < keys.length; i++, at += stride) words[at] = keys[i] ^ keys[i] >> 31 & flip;
}
