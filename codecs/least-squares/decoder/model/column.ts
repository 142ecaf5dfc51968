// Codes one column: predicts a value and the size of its error, tries the values that it may be a copy of, and
// otherwise codes the residual.

import type { RangeCoder } from "../../../shared/entropy/range_coder.ts";
import { MAX_KINDS } from "../neighbours/neighbourhood.ts";
import { type Codebook, TAIL_SIZE } from "../../../shared/numbers/codebook.ts";
import { exp2, log2 } from "../../../shared/numbers/powers.ts";
import { Copies } from "./copies.ts";
import { Gauge } from "./gauge.ts";
import { Learner } from "./learner.ts";
import { TRACE } from "./regression.ts";
import { Repeats } from "./repeats.ts";
import { ResidualCoder } from "./residual_coder.ts";
import type { Row } from "./row.ts";
import { UnitVectors } from "./unit_vectors.ts";

/** What the encoder found out about a column. */
export interface ColumnPlan {
  codebook: Codebook;
  /**
   * 0 if magnitudes do not recur, and 1 if they are remembered only to find twins. Otherwise they are also offered as
   * choices, and each list of `Repeats` spans 2^(repeatBits - 1) ranks.
   */
  repeatBits: number;
  /** Whether it is the last column of unit vectors. */
  completesUnit: boolean;
}

/** How much is learned: nothing, a correction to the rule from some of the rows, or everything from all of them. */
export const Effort = { rule: 0, learning: 1, thorough: 2 } as const;

/** The magnitudes that all columns together remember. */
const MAX_REPEATS = 1 << 21;

export class Column {
  readonly #row: Row;
  readonly #column: number;
  readonly #copies: Copies;
  readonly #residuals: ResidualCoder;
  readonly #repeats: Repeats | undefined;
  readonly #learner: Learner | undefined;
  readonly #gauge: Gauge | undefined;
  readonly #unitVectors: UnitVectors | undefined;
  /** Errors are kept as float32, in this unit. */
  readonly #unit: number;
  /** Errors smaller than this fraction of a codebook step all count as equal. */
  readonly #resolution: number;
  /** For each kind of row, by how many bits its errors usually exceed its neighbours'. */
  readonly #excess = new Float64Array(MAX_KINDS);
  /** A running mean of the error, for each family of rows. */
  readonly #recent = new Float64Array(2);

  constructor(coder: RangeCoder, row: Row, column: number, plan: ColumnPlan, effort: number) {
    const { codebook, repeatBits, completesUnit } = plan;
    const rows = row.numbers.length / row.components, isThorough = effort === Effort.thorough;
    this.#row = row;
    this.#column = column;
    this.#copies = new Copies(coder, row, column);
    this.#repeats = repeatBits
      ? new Repeats(codebook, exp2(repeatBits - 1), Math.min(rows, MAX_REPEATS / row.components | 0))
      : undefined;
    this.#residuals = new ResidualCoder(
      coder,
      row.numbers,
      codebook,
      repeatBits > 1 ? this.#repeats : undefined,
      isThorough,
    );
    this.#learner = effort === Effort.rule ? undefined : new Learner(row, column, isThorough);
    this.#gauge = isThorough ? new Gauge(row, column) : undefined;
    this.#unitVectors = completesUnit ? new UnitVectors(coder, row.numbers) : undefined;
    this.#unit = exp2(codebook.shape.top);
    this.#resolution = 0.125 / (codebook.hasTails ? TAIL_SIZE : 1);
  }

  /** Codes the value of the current row. */
  code(): void {
    const row = this.#row, column = this.#column, learner = this.#learner, gauge = this.#gauge, copies = this.#copies;
    const { numbers, signal, errors, components, taps, twins } = row, { rows, weights, nearCount, kind, family } = taps;
    const at = row.index * components + column;

    // The sum is taken relative to the first neighbour, so that a constant column is predicted without rounding error.
    const anchor = taps.count > 0 ? signal[rows[0] * components + column] : 0;
    let lead = 0, near = 0;
    for (let k = 1; k < taps.count; k++) lead += weights[k] * (signal[rows[k] * components + column] - anchor);
    for (let k = 0; k < nearCount; k++) near += Math.abs(errors[rows[k] * components + column]);
    const base = signal === numbers ? 0 : row.references[0][at], rule = anchor + lead;
    let prediction = base + (learner ? rule + learner.correct(rule) : rule);
    if (this.#unitVectors) prediction = this.#unitVectors.complete(at, prediction);

    this.#residuals.aim(prediction);
    const { step } = this.#residuals, floor = step * this.#resolution, recent = this.#recent[family];
    // A plain sequence has only one neighbour, whose error is a poor guide, so the running mean gets more weight there.
    const inertia = taps.isSequence ? 3 : 0.3;
    const local = near > 0 && family === 0 ? (near * this.#unit + recent * inertia) / (nearCount + inertia) : recent;
    const guess = log2(local + floor) + this.#excess[kind] + (column > 0 ? 0.25 * row.surprises[column - 1] : 0);
    const expected = gauge ? guess + gauge.correct(guess, recent, learner!.correction, floor, this.#unit) : guess;

    let value = NaN;
    if (twins && twins.twin >= 0) value = copies.codeTwin(twins, numbers[at], prediction, local + step);
    if (value !== value && copies.credit >= 0) value = copies.codeNeighbour(numbers[at], prediction, local + step);
    const isCopy = value === value;
    if (isCopy) numbers[at] = value;
    else this.#residuals.code(at, Math.floor(4 * (expected - log2(step)) + 2) | 0, family);
    value = numbers[at];
    signal[at] = value - base;

    const error = Math.abs(row.innovations[column] = value - prediction), surprise = log2(error + floor) - guess;
    errors[at] = (isCopy ? -error - floor : error) / this.#unit;
    row.surprises[column] = surprise < -3 ? -3 : surprise;
    this.#recent[family] += (error + floor * TRACE - recent) * 0.125;
    if (!isCopy) this.#excess[kind] += surprise * 0.02;
    if (!isCopy) gauge?.learn(surprise);
    learner?.learn(value - base - rule, gauge ? exp2(Math.round(expected)) : local / 2, floor);
    if (gauge || row.isLesson) copies.review();
    twins?.review(row.index, column, this.#repeats);
  }
}
