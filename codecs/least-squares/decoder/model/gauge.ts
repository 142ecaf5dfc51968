// Predicts the size of the next error by a second regression, which has more inputs than the errors of the neighbours.

import { log2 } from "../../../shared/numbers/powers.ts";
import { Regression } from "./regression.ts";
import type { Row } from "./row.ts";

const CLUES = 10;

/** Regressions on the logarithms of errors: one for mid-side nodes, and one for all other rows. */
export class Gauge {
  readonly #row: Row;
  readonly #column: number;
  readonly #regressions = [0, 1].map(() => new Regression(CLUES, { interval: 32, memory: 1024 }));
  readonly #clues = new Float64Array(CLUES + 1);

  constructor(row: Row, column: number) {
    this.#row = row;
    this.#column = column;
  }

  /**
   * What to add to `guess`, the logarithm of the error to expect. `recent` is the mean of the last errors, `correction`
   * what was added to the rule, and `floor` the least error that counts.
   */
  correct(guess: number, recent: number, correction: number, floor: number, unit: number): number {
    const { errors, components, taps, surprises, innovations, spread: { variances } } = this.#row,
      { rows, nearCount, count } = taps;
    const column = this.#column, clues = this.#clues;
    let far = 0, near = 0;
    for (let k = 0; k < nearCount; k++) {
      near += log2(Math.abs(errors[rows[k] * components + column]) * unit + floor) - guess;
    }
    for (let k = nearCount; k < count; k++) far += Math.abs(errors[rows[k] * components + column]);
    const last = column > 0 ? Math.abs(innovations[column - 1]) + Math.abs(innovations[Math.max(0, column - 2)]) : 0;
    clues[0] = 1;
    clues[1] = log2(recent + floor) - guess;
    clues[2] = near / (nearCount || 1);
    clues[3] = far > 0 ? log2(far / (count - nearCount) * unit + floor) - guess : 0;
    clues[4] = log2(Math.abs(correction) + recent / 4 + floor) - guess;
    clues[5] = components === 3 ? log2(variances[column] + floor * floor) / 2 - guess : 0;
    clues[6] = column > 0 ? surprises[column - 1] : 0;
    clues[7] = column > 1 ? surprises[column - 2] : 0;
    clues[8] = column > 0 ? log2(last + floor) - guess : 0;
    clues[9] = log2(floor) - guess;
    return this.#regressions[taps.family].predict(clues);
  }

  /** Learns what should have been added. */
  learn(target: number): void {
    this.#regressions[this.#row.taps.family].learn(this.#clues, target, 1);
  }
}
