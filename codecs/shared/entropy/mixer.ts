// Logistic mixing of several context models, after Mahoney, "Adaptive weighing of context models for lossless data
// compression" (2005). Several times slower than one context, and usually 5 to 20% smaller.

import { BitModel, PROBABILITY_BITS, type RangeCoder } from "./range_coder.ts";

const ONE = 1 << PROBABILITY_BITS;
/** Log-odds are multiples of 1/256, from -REACH to REACH. */
const REACH = 2815;

/** The chance for each log-odds. e^x is built by multiplying, since Math.exp differs between engines. */
const SQUASH = new Int16Array(2 * REACH + 1);
/** The log-odds for each chance, in steps of 4. */
const STRETCH = new Int16Array(ONE >> 2);
for (let x = 0, odds = 1; x <= REACH; x++, odds *= 1.0039138893383475) {
  SQUASH[REACH + x] = Math.min(ONE - 1, Math.round(ONE * odds / (1 + odds)));
  SQUASH[REACH - x] = ONE - SQUASH[REACH + x];
}
for (let step = 0, x = 0; step < STRETCH.length; step++) {
  while (SQUASH[x] < 4 * step + 2) x++;
  STRETCH[step] = x - REACH;
}

/** Codes bits under several contexts at once, and learns how far to trust each. Set `contexts`, then code. */
export class Mixer {
  /** The context of each model for the next bit. */
  readonly contexts: Int32Array;
  readonly #model: BitModel;
  readonly #starts: Int32Array;
  readonly #inputs: Int32Array;
  /** Multiples of 2^-16. */
  readonly #weights: Int32Array;
  readonly #rate: number;

  /**
   * @param sizes The number of contexts of each model.
   * @param sets The number of weight sets that `bit` can choose from.
   * @param rate How fast the weights learn, from 1 to 32.
   */
  constructor(sizes: readonly number[], sets = 1, rate = 6, memory = 255) {
    let total = 0;
    this.#starts = Int32Array.from(sizes, (size) => (total += size) - size);
    this.#model = new BitModel(total, memory);
    this.contexts = new Int32Array(sizes.length);
    this.#inputs = new Int32Array(sizes.length);
    this.#weights = new Int32Array(sets * sizes.length).fill(Math.floor(72000 / sizes.length));
    this.#rate = rate;
  }

  /** Codes a bit. `node` is added to every context, for the bits of one symbol. */
  bit(coder: RangeCoder, set: number, node: number, bit: number): number {
    const { contexts } = this, model = this.#model, starts = this.#starts, inputs = this.#inputs;
    const weights = this.#weights, count = inputs.length, first = set * count;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      inputs[i] = STRETCH[model.chance(starts[i] + contexts[i] + node) >> 2];
      sum += Math.imul(inputs[i], weights[first + i] >> 4) >> 4;
    }
    const chance = SQUASH[REACH + Math.max(-REACH, Math.min(REACH, sum >> 8))];
    bit = coder.bitWith(chance, bit);
    const error = ((bit << PROBABILITY_BITS) - chance) * this.#rate >> 3;
    for (let i = 0; i < count; i++) {
      weights[first + i] += Math.imul(inputs[i], error) + 0x2000 >> 14;
      model.update(starts[i] + contexts[i] + node, bit);
    }
    return bit;
  }
}
