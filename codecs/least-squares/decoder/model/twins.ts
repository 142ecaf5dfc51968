// A row's twin is an earlier row with the same magnitudes in some columns: its image in a mirrored part, or the point
// behind it in a swept one. It is looked for beside the twin of a neighbour, and else by a magnitude.

import type { Graph } from "../neighbours/edges.ts";
import type { Taps } from "../neighbours/neighbourhood.ts";
import type { Repeats } from "./repeats.ts";

/** In `#twins`: the row is still to come, or it had no twin. */
const UNKNOWN = 0, NONE = -1;

export class Twins {
  /** The twin of the current row, or -1. */
  twin = -1;
  /** A bit for each column in which the twin has matched, and for each in which the neighbour's did. */
  matched = 0;
  expected = 0;
  readonly #numbers: Float64Array;
  readonly #components: number;
  readonly #graph: Graph | undefined;
  /** For each row: one more than its twin, and the columns that matched. */
  readonly #twins: Int32Array;
  readonly #matches: Int32Array;
  /** The magnitudes that the rule gives the current row, and how far the best twin so far is from them. */
  readonly #guesses: Float64Array;
  #distance = 0.5;

  constructor(numbers: Float64Array, components: number, graph: Graph | undefined) {
    this.#numbers = numbers;
    this.#components = components;
    this.#graph = graph;
    this.#twins = new Int32Array(numbers.length / components);
    this.#matches = new Int32Array(this.#twins.length);
    this.#guesses = new Float64Array(components);
  }

  /** Starts a row. */
  propose(row: number, taps: Taps): void {
    const graph = this.#graph, twins = this.#twins;
    this.twin = -1;
    this.matched = this.expected = 0;
    this.#distance = Infinity;
    let k = 0;
    while (k < taps.nearCount && twins[taps.rows[k]] <= 0) k++;
    if (k === taps.nearCount) return;
    const near = taps.rows[k], twin = twins[near] - 1;
    this.#guess(taps, this.expected = this.#matches[near]);
    this.#consider(twin + row - near);
    this.#consider(twin - row + near);
    if (!graph) return;
    for (let at = twin * graph.width, end = at + graph.valences[twin]; at < end; at++) this.#consider(graph.links[at]);
  }

  /**
   * After a value is coded: keeps the twin while it matches where the neighbour's twin did, and otherwise takes the
   * last row with this magnitude from `repeats`.
   */
  review(row: number, column: number, repeats: Repeats | undefined): void {
    const numbers = this.#numbers, components = this.#components, value = numbers[row * components + column];
    const bit = 1 << column;
    if (this.twin >= 0 && Math.abs(numbers[this.twin * components + column]) === Math.abs(value)) this.matched |= bit;
    else {
      const latest = repeats ? repeats.note(value, row) : -1;
      const isSpent = this.expected === 0 || (this.expected & bit) !== 0;
      if (this.twin < 0 || isSpent) {
        this.twin = latest;
        this.expected = 0;
        this.matched = latest < 0 ? 0 : bit;
      }
    }
    // A match in only one of several columns is mostly chance, so such a twin is not remembered.
    const isGood = components === 1 ? this.matched !== 0 : (this.matched & this.matched - 1) !== 0;
    if (isGood) this.#matches[row] = this.matched;
    if (isGood) this.#twins[row] = this.twin + 1;
    else if (this.#twins[row] === UNKNOWN) this.#twins[row] = NONE;
  }

  #guess({ rows, weights, count }: Taps, columns: number): void {
    const numbers = this.#numbers, components = this.#components;
    for (let column = 0; column < components; column++) {
      let sum = 0;
      for (let k = 0; k < count && columns >> column & 1; k++) {
        sum += weights[k] * numbers[rows[k] * components + column];
      }
      this.#guesses[column] = Math.abs(sum);
    }
  }

  #consider(row: number): void {
    if (row < 0 || row >= this.#twins.length || this.#twins[row] === UNKNOWN) return;
    const numbers = this.#numbers, components = this.#components;
    let distance = 0;
    for (let column = 0; column < components; column++) {
      const miss = Math.abs(numbers[row * components + column]) - this.#guesses[column];
      distance += (this.expected >> column & 1) * miss * miss;
    }
    if (!(distance < this.#distance)) return;
    this.#distance = distance;
    this.twin = row;
  }
}
