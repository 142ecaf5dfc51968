// What the columns of one row share while it is coded.

import { Taps } from "../neighbours/neighbourhood.ts";
import { Spread } from "../neighbours/spread.ts";
import type { Twins } from "./twins.ts";

/** An array being coded, and the row that it has reached. */
export class Row {
  readonly components: number;
  /** The values. The decoder has only those of the rows that it has passed. */
  readonly numbers: Float64Array;
  /** Arrays of the same shape that are known in full: a first guess at the values, and perhaps how that last changed. */
  readonly references: Float64Array[];
  /** The quantity that is predicted from the neighbours: the values, minus the first reference if there is one. */
  readonly signal: Float64Array;
  /** How far off each prediction was, in the units of its column. Negative if the value was a copy of another. */
  readonly errors: Float32Array;
  readonly taps: Taps = new Taps();
  index = 0;
  /** Whether the regressions learn from this row even at the lower effort. */
  isLesson = true;
  /** Present if some column repeats itself. */
  twins: Twins | undefined;
  /** For each column so far: its prediction error; and by how many bits that error was larger than expected. */
  readonly innovations: Float64Array;
  readonly surprises: Float64Array;
  /**
   * The covariance of the neighbours, for three columns. On a surface they lie near a plane, and so does most of the
   * error.
   */
  readonly spread: Spread = new Spread();

  constructor(numbers: Float64Array, components: number, references: Float64Array[]) {
    this.components = components;
    this.numbers = numbers;
    this.references = references;
    this.signal = references.length > 0 ? differenceOf(numbers, references[0]) : numbers;
    this.errors = new Float32Array(numbers.length);
    this.innovations = new Float64Array(components);
    this.surprises = new Float64Array(components);
  }
}

function differenceOf(numbers: Float64Array, reference: Float64Array): Float64Array {
  const difference = new Float64Array(numbers.length);
  for (let at = 0; at < numbers.length; at++) difference[at] = numbers[at] - reference[at];
  return difference;
}
