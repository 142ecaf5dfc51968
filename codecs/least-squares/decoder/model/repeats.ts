// Remembers the magnitudes that a column has had, and finds those in a range of ranks. Symmetric and extruded parts
// repeat a magnitude far from where it first occurred.

import type { Codebook } from "../../../shared/numbers/codebook.ts";

/** A search looks at no more entries of one list than this. */
const MAX_STEPS = 12;
/** An entry is a rank, its magnitude, the last row that had it, and the next entry: side by side, for the cache. */
const RANK = 0, SIZE = 1, ROW = 2, NEXT = 3, ENTRY = 4;

/** Magnitudes in lists, one for each span of ranks. */
export class Repeats {
  /** How many ranks a list covers. A range that is searched is no longer than that. */
  readonly span: number;
  /** The magnitudes that the last search found. */
  readonly found: Float64Array = new Float64Array(2 * MAX_STEPS);
  readonly #codebook: Codebook;
  readonly #entries: Float64Array;
  readonly #heads: Int32Array;
  #end = ENTRY;

  /** With more than `capacity` magnitudes, the later ones are not kept. */
  constructor(codebook: Codebook, span: number, capacity: number) {
    this.#codebook = codebook;
    this.span = span;
    this.#entries = new Float64Array(ENTRY * (capacity + 1));
    this.#heads = new Int32Array(1 << 32 - Math.clz32(capacity));
  }

  /** Finds the magnitudes with ranks from `low` to `high`, and returns how many there are. */
  search(low: number, high: number): number {
    const entries = this.#entries, last = this.#listOf(high);
    let count = 0;
    for (let list = this.#listOf(low);; list = last) {
      for (let at = this.#heads[list], left = MAX_STEPS; at !== 0 && left > 0; at = entries[at + NEXT] | 0, left--) {
        if (entries[at + RANK] >= low && entries[at + RANK] <= high) this.found[count++] = entries[at + SIZE];
      }
      if (list === last) return count;
    }
  }

  /** Notes a row's magnitude, and returns the last row that had it before, or -1. */
  note(value: number, row: number): number {
    const rank = Math.abs(this.#codebook.rank(value)), size = Math.abs(value);
    const entries = this.#entries, list = this.#listOf(rank), end = this.#end;
    for (let at = this.#heads[list], left = MAX_STEPS; at !== 0 && left > 0; at = entries[at + NEXT] | 0, left--) {
      if (entries[at + SIZE] !== size) continue;
      const twin = entries[at + ROW] | 0;
      entries[at + ROW] = row;
      return twin;
    }
    if (end === entries.length) return -1;
    entries[end + RANK] = rank;
    entries[end + SIZE] = size;
    entries[end + ROW] = row;
    entries[end + NEXT] = this.#heads[list];
    this.#heads[list] = end;
    this.#end += ENTRY;
    return -1;
  }

  #listOf(rank: number): number {
    return rank / this.span & this.#heads.length - 1;
  }
}
