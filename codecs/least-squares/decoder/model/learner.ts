// Corrects the rule's prediction with weights that are learned as the column goes by, where that has lately helped.

import { MAX_KINDS, SHARES } from "../neighbours/neighbourhood.ts";
import { log2 } from "../../../shared/numbers/powers.ts";
import { MAX_INPUTS, type Pace, Regression, TRACE } from "./regression.ts";
import type { Row } from "./row.ts";

/**
 * A short memory lets the weights follow a field from region to region, but they must then be solved for more often.
 */
const THOROUGH: Pace = { interval: 8, memory: 96 }, QUICK: Pace = { interval: 32, memory: 512 };

/** The regressions of one column, one for each kind of row. */
export class Learner {
  /** What the regression added to the last prediction. */
  correction = 0;
  readonly #row: Row;
  readonly #column: number;
  readonly #isThorough: boolean;
  readonly #regressions: (Regression | undefined)[] = new Array(MAX_KINDS).fill(undefined);
  readonly #inputs = new Float64Array(MAX_INPUTS + 1);
  /** For each row, how many bits the correction saved, in eighths; and a running mean of that. */
  readonly #gains: Int8Array;
  #recentGain = 0;

  constructor(row: Row, column: number, isThorough: boolean) {
    this.#row = row;
    this.#column = column;
    this.#isThorough = isThorough;
    this.#gains = new Int8Array(row.numbers.length / row.components);
  }

  /** What to add to `rule`, the prediction of the row's signal. */
  correct(rule: number): number {
    const { taps } = this.#row, size = this.#gatherInputs(rule);
    const regression = this.#regressions[taps.kind] ??= new Regression(size, this.#isThorough ? THOROUGH : QUICK);
    this.correction = regression.predict(this.#inputs);
    // Where a part is flat or regular the rule is exact, and any correction does harm.
    let gain = 0;
    for (let k = 0; k < taps.nearCount; k++) gain += this.#gains[taps.rows[k]];
    const trust = 1 + gain / (taps.nearCount || 1) * 0.03 + this.#recentGain * 0.15;
    return trust < 0 ? 0 : trust < 1 ? trust * this.correction : this.correction;
  }

  /** Learns from how far off the rule was. `scale` is the error that was expected, and `floor` the least that counts. */
  learn(miss: number, scale: number, floor: number): void {
    const row = this.#row, regression = this.#regressions[row.taps.kind]!, error = miss - this.correction;
    const gain = Math.max(-127, Math.min(127, 8 * log2((Math.abs(miss) + floor) / (Math.abs(error) + floor)))) | 0;
    this.#gains[row.index] = gain;
    this.#recentGain += (gain + TRACE - this.#recentGain) * 0.03;
    // A sample with a large error of its own gets less weight, so that a crease or a jump does not spoil the fit.
    const variance = scale * scale + 0.1 * error * error + floor * floor;
    if (this.#isThorough || row.isLesson || regression.seen < 32) regression.learn(this.#inputs, miss, 1 / variance);
  }

  /** Fills in the inputs, and returns how many there are. */
  #gatherInputs(rule: number): number {
    const { signal, components, taps, innovations, spread: { slopes }, references } = this.#row;
    const { rows, groups, sizes, count } = taps, column = this.#column, inputs = this.#inputs;
    let size = taps.groupCount;
    for (let group = 0; group < size; group++) inputs[group] = 0;
    for (let k = 0; k < count; k++) {
      inputs[groups[k]] += (signal[rows[k] * components + column] - rule) * SHARES[sizes[groups[k]]];
    }
    if (column > 0) inputs[size++] = innovations[column - 1];
    if (column > 1) inputs[size++] = innovations[column - 2];
    if (this.#isThorough && components === 3 && column > 0) {
      inputs[size++] = slopes[column - 1] * innovations[0] + (column > 1 ? slopes[2] * innovations[1] : 0);
    }
    if (taps.isSequence || references.length > 0) inputs[size++] = rule;
    if (taps.isSequence && column > 0) inputs[size++] = this.#alongRay() - rule;
    for (let step = 0; step < references.length; step++) size = this.#addShape(references[step], step > 0, size);
    return size;
  }

  /**
   * The value that keeps the ratio to the previous column as it was in the row before. That is exact for points that
   * are listed along rays from the origin.
   */
  #alongRay(): number {
    const { signal, components, index } = this.#row, at = index * components + this.#column, before = at - components;
    return index > 0 && signal[before - 1] !== 0 ? signal[at - 1] * signal[before] / signal[before - 1] : 0;
  }

  /**
   * Adds as inputs the differences of a reference between this row and those around it, and with `withValue` its own
   * value.
   */
  #addShape(reference: Float64Array, withValue: boolean, size: number): number {
    const { components, index, taps: { around, rows, nearCount } } = this.#row;
    const inputs = this.#inputs, at = index * components + this.#column, here = reference[at];
    let near = 0;
    for (let k = 0; k < nearCount; k++) near += reference[rows[k] * components + this.#column] - here;
    inputs[size++] = near / (nearCount || 1);
    for (let k = 0; k < around.length; k++) inputs[size++] = reference[at + around[k] * components] - here;
    if (withValue) inputs[size++] = here;
    return size;
  }
}
