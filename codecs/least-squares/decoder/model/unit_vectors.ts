// The last component of a unit vector follows from the others, but for its sign.

import { BitModel, type RangeCoder } from "../../../shared/entropy/range_coder.ts";
import { log2 } from "../../../shared/numbers/powers.ts";

/** Codes the signs of the last column, and gives a prediction for each value. */
export class UnitVectors {
  readonly #coder: RangeCoder;
  readonly #numbers: Float64Array;
  readonly #flips = new BitModel(16);

  constructor(coder: RangeCoder, numbers: Float64Array) {
    this.#coder = coder;
    this.#numbers = numbers;
  }

  /** The value at `at` that makes its row a unit vector. `guess` is what the neighbours say of it. */
  complete(at: number, guess: number): number {
    const numbers = this.#numbers, x = numbers[at - 2], y = numbers[at - 1];
    const size = Math.sqrt(Math.max(0, 1 - x * x - y * y)), isDown = guess < 0 ? 1 : 0;
    // The further the guess is from both possible values, the less its sign can be trusted.
    const doubt = Math.max(0, Math.min(15, 2 * log2(Math.abs(Math.abs(guess) - size) / size) + 12 | 0));
    return this.#coder.bit(this.#flips, doubt, (numbers[at] < 0 ? 1 : 0) ^ isDown) ^ isDown ? -size : size;
  }
}
