// A choice among candidates by their features: a log-linear model that learns by multiplying, after Kivinen and
// Warmuth, "Exponentiated gradient versus gradient descent for linear predictors" (1997). It needs no exp or log.

import { PROBABILITY_BITS, type RangeCoder } from "../entropy/range_coder.ts";
import { damaged } from "./arrange.ts";
import { bitLength } from "./free_set.ts";

/** The most candidates of one choice. */
export const MAX_CANDIDATES = 1024;
const ONE = 1 << PROBABILITY_BITS;
const MIN_WEIGHT = 1 / 4096, MAX_WEIGHT = 4096;

/** Folds a value into a hash. */
export function fold(hash: number, value: number): number {
  return Math.imul(hash ^ hash >>> 15, 0x2c1b3c6d) + value | 0;
}

/** Give each candidate its features, in turn, then `choose`. A candidate's odds are the product of their weights. */
export class Chooser {
  readonly #features: number;
  readonly #shift: number;
  /** For each hashed feature its weight, and how much it has learned. */
  readonly #table: Float32Array;
  readonly #slots: Int32Array;
  readonly #odds = new Float64Array(MAX_CANDIDATES);
  readonly #tails = new Float64Array(MAX_CANDIDATES);
  #given = 0;
  /**
   * The mean probability that the model gave to the recent choices. Where they are close to random, learning fast would
   * only add noise.
   */
  #success = 0.5;

  /** Each candidate has `features` features. The table is sized for about `choices` choices. */
  constructor(features: number, choices: number) {
    const bits = Math.min(12 + features, 4 + bitLength(choices));
    this.#features = features;
    this.#shift = 32 - bits;
    this.#table = new Float32Array(2 << bits).fill(1);
    this.#slots = new Int32Array(features * MAX_CANDIDATES);
  }

  /** Adds a feature: any 32 bits. `name`, below 8, tells the features of a candidate apart. */
  feature(name: number, value: number): void {
    this.#slots[this.#given++] = Math.imul(value << 3 ^ value >>> 29 ^ name, 0x9e3779b1) >>> this.#shift << 1;
  }

  /** Codes which of the candidates it is. */
  choose(coder: RangeCoder, wanted: number): number {
    const features = this.#features, table = this.#table, slots = this.#slots, odds = this.#odds, tails = this.#tails;
    const count = this.#given / features | 0;
    this.#given = 0;
    if (count === 0) throw damaged();
    if (count === 1) return 0;
    let total = 0, chosen = 0;
    for (let i = count - 1; i >= 0; i--) {
      let product = 1;
      for (let at = i * features; at < (i + 1) * features; at++) product *= table[slots[at]];
      tails[i] = total += odds[i] = product;
    }
    for (; chosen < count - 1; chosen++) {
      if (coder.bitWith(1 + (ONE - 2) * odds[chosen] / tails[chosen] | 0, chosen === wanted ? 1 : 0)) break;
    }
    this.#success += (odds[chosen] / total - this.#success) / 64;
    if (odds[chosen] <= 0.998 * total) this.#learn(count, chosen);
    return chosen;
  }

  #learn(count: number, chosen: number): void {
    const features = this.#features, table = this.#table, slots = this.#slots, odds = this.#odds;
    const gain = (0.5 + 10 * this.#success * this.#success) / (features + 1);
    for (let i = 0, scale = 1 / this.#tails[0]; i < count; i++) {
      const error = (i === chosen ? 1 : 0) - odds[i] * scale, size = Math.abs(error);
      if (size < 0.001) continue;
      for (let at = i * features; at < (i + 1) * features; at++) {
        const slot = slots[at], step = error * (0.03 + 6 / (8 + table[slot + 1])) * gain;
        // The second-order term of e^step keeps a weight from drifting when the errors cancel.
        table[slot] = Math.max(MIN_WEIGHT, Math.min(MAX_WEIGHT, table[slot] * (1 + step + step * step / 2)));
        table[slot + 1] += size;
      }
    }
  }
}
