// Values that equal an earlier one: a neighbour's, as on a flat face, or that of the row's twin, as in a mirrored or
// extruded part.

import { BitModel, type RangeCoder } from "../../../shared/entropy/range_coder.ts";
import { log2 } from "../../../shared/numbers/powers.ts";
import type { Row } from "./row.ts";
import type { Twins } from "./twins.ts";

/** Asks whether a value is a copy. Each question returns the value if it is, and else NaN. */
export class Copies {
  /** Rises when a value equals a neighbour's and falls when not. Below 0 it is not worth asking. */
  credit = 0;
  readonly #coder: RangeCoder;
  readonly #row: Row;
  readonly #column: number;
  readonly #twins = new BitModel(8 * 3 * 3 * 4);
  readonly #neighbours = new BitModel(8 * 4 * 4 * 2);
  /** The last two answers to each question. */
  #twinHistory = 0;
  #neighbourHistory = 0;

  constructor(coder: RangeCoder, row: Row, column: number) {
    this.#coder = coder;
    this.#row = row;
    this.#column = column;
  }

  /** Codes whether the value has the same magnitude as the twin's. `scale` is the expected error. */
  codeTwin({ twin, matched, expected }: Twins, value: number, prediction: number, scale: number): number {
    const { numbers, components } = this.#row;
    const size = Math.abs(numbers[twin * components + this.#column]), copy = prediction < 0 ? 0 - size : size;
    const promise = expected === 0 ? 0 : 1 + (expected >> this.#column & 1);
    const record = matched === 0 ? 0 : matched & matched - 1 ? 2 : 1;
    const context = ((remoteness(copy - prediction, scale) * 3 + promise) * 3 + record) * 4 + this.#twinHistory;
    const isCopy = this.#coder.bit(this.#twins, context, value === copy ? 1 : 0);
    this.#twinHistory = (this.#twinHistory << 1 | isCopy) & 3;
    return isCopy ? copy : NaN;
  }

  /** Codes whether the value equals that of the neighbour which lies nearest to the prediction. */
  codeNeighbour(value: number, prediction: number, scale: number): number {
    const { numbers, errors, components, taps, twins } = this.#row,
      column = this.#column,
      twin = twins ? twins.twin : -1;
    const refused = twin < 0 ? NaN : numbers[twin * components + column];
    let copy = NaN, distance = Infinity, votes = 0;
    for (let k = 0; k < taps.nearCount; k++) {
      const at = taps.rows[k] * components + column, other = numbers[at], vote = errors[at] < 0 ? 2 : 1;
      if (other === copy) votes += vote;
      else if (Math.abs(other - prediction) < distance && other !== refused) {
        distance = Math.abs((copy = other) - prediction);
        votes = vote;
      }
    }
    if (votes === 0) return NaN;
    const context = (remoteness(distance, scale) * 4 + Math.min(4, votes) - 1) * 4 + this.#neighbourHistory;
    const isCopy = this.#coder.bit(this.#neighbours, 2 * context + taps.family, value === copy ? 1 : 0);
    this.#neighbourHistory = (this.#neighbourHistory << 1 | isCopy) & 3;
    return isCopy ? copy : NaN;
  }

  /** Raises `credit` if a neighbour has the row's value, and lowers it if none has. */
  review(): void {
    const { numbers, components, taps, index } = this.#row, value = numbers[index * components + this.#column];
    let isEqual = false;
    for (let k = 0; k < taps.nearCount; k++) isEqual ||= numbers[taps.rows[k] * components + this.#column] === value;
    this.credit = isEqual ? Math.min(256, this.credit + 32) : Math.max(-48, this.credit - 1);
  }
}

/** How unlikely a distance is for errors of this scale, from 0 to 7. */
function remoteness(distance: number, scale: number): number {
  return Math.max(0, Math.min(7, log2(Math.abs(distance) / scale) + 3 | 0));
}
