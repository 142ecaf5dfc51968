// Rearrangements of an array that give deflate more to find.

import { bytesOf, type NumberArray, wordsOf } from "../../../core/arrays/arrays.ts";

/** Flags that say what is done, in this order. */
export const Filter = {
  /** Subtracts from each word the same word of the row before. */
  delta: 1,
  /** All first bytes of a row, then all second bytes, and so on. */
  shuffle: 2,
} as const;

/** The number of words in a row. */
function strideOf(values: NumberArray, components: number): number {
  return values.BYTES_PER_ELEMENT === 8 ? 2 * components : components;
}

export function applyFilter(values: NumberArray, components: number, filter: number): Uint8Array {
  let bytes = bytesOf(values);
  if (filter & Filter.delta) {
    const words = wordsOf(values), deltas = words.slice(), stride = strideOf(values, components);
    for (let i = stride; i < words.length; i++) deltas[i] = words[i] - words[i - stride];
    bytes = bytesOf(deltas);
  }
  if (!(filter & Filter.shuffle)) return bytes;
  const planes = new Uint8Array(bytes.length), width = components * values.BYTES_PER_ELEMENT;
  for (let plane = 0, at = 0; plane < width; plane++) {
    for (let i = plane; i < bytes.length; i += width) planes[at++] = bytes[i];
  }
  return planes;
}

/** Fills `values` from the bytes that {@linkcode applyFilter} made. */
export function undoFilter(filtered: Uint8Array, values: NumberArray, components: number, filter: number): void {
  const bytes = bytesOf(values), width = components * values.BYTES_PER_ELEMENT;
  if (filter & Filter.shuffle) {
    for (let plane = 0, at = 0; plane < width; plane++) {
      for (let i = plane; i < bytes.length; i += width) bytes[i] = filtered[at++];
    }
  } else bytes.set(filtered);
  if (filter & Filter.delta) {
    const words = wordsOf(values), stride = strideOf(values, components);
    for (let i = stride; i < words.length; i++) words[i] += words[i - stride];
  }
}
