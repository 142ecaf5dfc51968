// The uniform grid that `quantize` and `tolerance` round to, and the way back from it.

import { newArray, wordsOf } from "../arrays/arrays.ts";

/** A value of component `k` is `origin[k] + place * step`. */
export interface Lattice {
  origin: number[];
  step: number;
  /** How many values are not on the lattice, and are stored exactly. */
  exceptions: number;
}

/**
 * The values at the given places. A row of `exceptions` holds the number of values since the last exception, then the
 * bits in which the true value differs.
 */
export function fromLattice(
  type: "float32" | "float64",
  { origin, step }: Pick<Lattice, "origin" | "step">,
  places: Uint32Array,
  exceptions: Uint32Array = new Uint32Array(0),
): Float32Array | Float64Array {
  const values = newArray(type, places.length), words = wordsOf(values), width = values.BYTES_PER_ELEMENT / 4;
  for (let k = 0; k < origin.length; k++) {
    for (let i = k, start = origin[k]; i < places.length; i += origin.length) values[i] = start + places[i] * step;
  }
  for (let at = 0, i = -1; at < exceptions.length;) {
    i += 1 + exceptions[at++];
    for (let word = 0; word < width; word++) words[i * width + word] ^= exceptions[at++];
  }
  return values;
}
