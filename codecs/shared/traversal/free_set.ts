// Ranks in a shrinking set, by a tree of counts over a bit set, after Fenwick, "A new data structure for cumulative
// frequency tables" (1994).

import { damaged } from "./arrange.ts";

/** The numbers below a bound that are not yet taken. Coding a rank among them wastes nothing on those that are. */
export class FreeSet {
  /** How many are free. */
  size: number;
  readonly #words: Int32Array;
  /** Its length is a power of two, and the root is left out. */
  readonly #counts: Int32Array;

  constructor(bound: number) {
    const full = bound >>> 5;
    this.size = bound;
    this.#words = new Int32Array(full + 1).fill(-1);
    this.#words[full] = ~(-1 << (bound & 31));
    this.#counts = new Int32Array(1 << bitLength(full));
    for (let node = 1; node < this.#counts.length; node++) {
      this.#counts[node] = Math.min(bound, 32 * node) - Math.min(bound, 32 * (node & node - 1));
    }
  }

  /** 1 if the number is free, else 0. */
  has(number: number): number {
    const word = number >>> 5;
    return word < this.#words.length ? this.#words[word] >> (number & 31) & 1 : 0;
  }

  /** Takes a number that is free. */
  take(number: number): void {
    const counts = this.#counts;
    this.size--;
    this.#words[number >>> 5] &= ~(1 << (number & 31));
    for (let node = (number >>> 5) + 1; node < counts.length; node += node & -node) counts[node]--;
  }

  /** How many free numbers are below this one. */
  rank(number: number): number {
    let rank = bitCount(this.#words[number >>> 5] & ~(-1 << (number & 31)));
    for (let node = number >>> 5; node > 0; node &= node - 1) rank += this.#counts[node];
    return rank;
  }

  /** The free number of a rank. The rank may come from damaged data. */
  select(rank: number): number {
    if (rank < 0 || rank >= this.size) throw damaged();
    // Masks take the place of branches, which a random rank would miss half of the time.
    let word = 0, bit = 0;
    for (let step = this.#counts.length >> 1; step > 0; step >>= 1) {
      const count = this.#counts[word + step], passes = ~(rank - count >> 31);
      word += step & passes;
      rank -= count & passes;
    }
    for (let step = 16, bits = this.#words[word]; step > 0; step >>= 1) {
      const count = bitCount(bits >> bit & (1 << step) - 1), passes = ~(rank - count >> 31);
      bit += step & passes;
      rank -= count & passes;
    }
    return 32 * word + bit;
  }
}

/** How many bits are set. */
export function bitCount(bits: number): number {
  bits = bits - (bits >>> 1 & 0x55555555) | 0;
  bits = (bits & 0x33333333) + (bits >>> 2 & 0x33333333);
  return Math.imul(bits + (bits >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** How many bits the magnitude of a number has. */
export function bitLength(number: number): number {
  return 32 - Math.clz32(Math.abs(number));
}
