// Linear least squares that learns as it goes, as Li and Orchard use it in "Edge-directed prediction for lossless
// compression of natural images" (2001). The decoder repeats the sums, so no weight is stored.

/** The most inputs. */
export const MAX_INPUTS = 64;
/** Added to what decays, since subnormal numbers are very slow on some processors. */
export const TRACE = 1e-30;
/** The ridge term, which pulls the weights toward 0 about as strongly as this many samples would. */
const RIDGE = 3;

/** The weights are solved for at least every `interval` samples, and reflect about the last `memory` samples. */
export interface Pace {
  interval: number;
  memory: number;
}

/** The Cholesky factor of whichever regression is being solved. */
const factor = new Float64Array((MAX_INPUTS + 1) * (MAX_INPUTS + 2) / 2);

/** Learns weights for a fixed number of inputs. They start at 0. */
export class Regression {
  readonly #size: number;
  readonly #weights: Float64Array;
  /** The lower triangle of the sums of products, row by row. The target counts as one more input. */
  readonly #sums: Float64Array;
  readonly #interval: number;
  readonly #memory: number;
  #seen = 0;
  #due = 2;

  constructor(size: number, { interval, memory }: Pace) {
    this.#size = size;
    this.#weights = new Float64Array(size);
    this.#sums = new Float64Array((size + 1) * (size + 2) / 2);
    this.#interval = interval;
    this.#memory = memory;
  }

  /** How many samples it has learned from. */
  get seen(): number {
    return this.#seen;
  }

  predict(inputs: Float64Array): number {
    const weights = this.#weights;
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] * inputs[i];
    return sum;
  }

  /** Adds a sample. `inputs` has room for one more entry; `weight` is one over the variance of the target. */
  learn(inputs: Float64Array, target: number, weight: number): void {
    const sums = this.#sums, size = this.#size;
    inputs[size] = target;
    for (let i = 0, at = 0; i <= size; i++) {
      const scaled = weight * inputs[i];
      for (let k = 0; k <= i; k++) sums[at++] += scaled * inputs[k];
    }
    if (++this.#seen < this.#due) return;
    const wait = Math.min(this.#interval, 1 + (this.#seen >> 2));
    this.#due += wait;
    this.#solve(1 - wait / this.#memory);
  }

  #solve(kept: number): void {
    const sums = this.#sums, size = this.#size, weights = this.#weights;
    // The diagonal holds reciprocals. An input that adds nothing to those before it gets 0 there, and so no weight.
    for (let i = 0, row = 0; i <= size; row += ++i) {
      for (let k = 0, other = 0; k <= i; other += ++k) {
        let sum = sums[row + k];
        for (let j = 0; j < k; j++) sum -= factor[row + j] * factor[other + j];
        if (k < i) factor[row + k] = sum * factor[other + k];
        else factor[row + k] = sum > 1e-13 * sums[row + k] ? 1 / Math.sqrt(sum + RIDGE) : 0;
        sums[row + k] = sums[row + k] * kept + TRACE;
      }
    }
    const last = size * (size + 1) / 2;
    for (let i = size - 1, row = last - size; i >= 0; row -= i--) {
      const weight = weights[i] = factor[last + i] * factor[row + i];
      for (let k = 0; k < i; k++) factor[last + k] -= weight * factor[row + k];
    }
  }
}
