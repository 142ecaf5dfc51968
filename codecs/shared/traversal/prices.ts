import { bitLength } from "./free_set.ts";

/**
 * The penalty for a rarely used way is at most this many bits, so that it can still be chosen when the data changes.
 */
const MAX_SURPRISE = 6;

/**
 * Helps the encoder choose the cheapest of several ways to code something. A way that was often chosen counts as
 * cheaper, as it is for an adaptive coder.
 */
export class Prices {
  /** For each way and bit length. */
  readonly #counts: Int32Array;
  #total = 0;
  #best = 0;
  #bestPrice = Infinity;

  constructor(ways: number) {
    this.#counts = new Int32Array(ways << 5);
  }

  /** Offers a way that must code a number of about this size, and takes `extra` bits besides. */
  offer(way: number, number: number, extra: number): void {
    const length = Math.min(31, bitLength(number)), slot = way << 5 | length;
    const price = length + extra + Math.min(MAX_SURPRISE, bitLength(this.#total) - bitLength(this.#counts[slot]));
    if (price >= this.#bestPrice) return;
    this.#best = slot;
    this.#bestPrice = price;
  }

  /** Returns the way of the cheapest offer since the last call. */
  accept(): number {
    this.#bestPrice = Infinity;
    this.#counts[this.#best]++;
    if (++this.#total === 1024) {
      this.#total >>= 1;
      for (let i = 0; i < this.#counts.length; i++) this.#counts[i] >>= 1;
    }
    return this.#best >> 5;
  }
}
