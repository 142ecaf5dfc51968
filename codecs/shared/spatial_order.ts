// Sorts points into the order of a k-d tree (Bentley, "Multidimensional binary search trees used for associative
// searching", 1975).

import { sequence } from "../../core/arrays/arrays.ts";

/** The coordinates as doubles, with 0 for any that is not finite, so that they can be compared. */
export function finiteCopy(points: ArrayLike<number>): Float64Array {
  const xyz = new Float64Array(points.length);
  for (let i = 0; i < xyz.length; i++) if (Number.isFinite(points[i])) xyz[i] = points[i];
  return xyz;
}

/**
 * Sorts `xyz` in place so that each aligned run of 2^n points is compact, for runs of `grain` and more, and returns the
 * old number of each point. Of two halves the one nearer to the last point comes first, so that steps are short.
 */
export function sortSpatially(xyz: Float64Array, grain: number): Uint32Array {
  const order = sequence(xyz.length / 3);
  let random = 1;

  function swap(i: number, j: number): void {
    const point = order[i];
    order[i] = order[j];
    order[j] = point;
    for (let k = 0; k < 3; k++) {
      const value = xyz[3 * i + k];
      xyz[3 * i + k] = xyz[3 * j + k];
      xyz[3 * j + k] = value;
    }
  }

  /** Hoare's selection, between `low` and `high` inclusive. */
  function select(low: number, high: number, middle: number, axis: number, sign: number): void {
    while (low < high) {
      random = Math.imul(random, 1664525) + 1013904223 | 0;
      const pivot = sign * xyz[3 * (low + (random >>> 2) % (high - low + 1)) + axis];
      let i = low, j = high;
      while (i <= j) {
        while (sign * xyz[3 * i + axis] < pivot) i++;
        while (sign * xyz[3 * j + axis] > pivot) j--;
        if (i <= j) swap(i++, j--);
      }
      if (j < middle) low = i;
      if (middle <= i) high = j;
    }
  }

  function split(start: number, end: number): void {
    if (end - start <= grain) return;
    const middle = start + (1 << 31 - Math.clz32(end - start - 1)), step = 1 + (end - start >> 6);
    let axis = 0, widest = -1, centre = 0;
    for (let k = 0; k < 3; k++) {
      let least = Infinity, most = -Infinity;
      for (let i = start; i < end; i += step) {
        const value = xyz[3 * i + k];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      if (most - least <= widest) continue;
      axis = k;
      widest = most - least;
      centre = least + widest / 2;
    }
    select(start, end - 1, middle, axis, start > 0 && xyz[3 * start - 3 + axis] > centre ? -1 : 1);
    split(start, middle);
    split(middle, end);
  }

  split(0, order.length);
  return order;
}
