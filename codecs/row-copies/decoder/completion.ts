// Rows of which one component follows from the others: normals, tangents and rotations, and weights that sum to 1.

import { numbersOf, type Rows } from "./rows.ts";

/** What holds for a row: its first three components, or all four, have a length of 1, or all have a sum of 1. */
export const Rule = { length3: 0, length4: 1, sum: 2 } as const;

export interface Completion {
  rule: number;
  /** For each row: twice the place of the component that is left out, plus 1 if that is negative. */
  places: Uint8Array;
  /** For each row: the word of that component's magnitude, less the expected one. */
  errors: Int32Array;
}

const FLOAT = new Float32Array(1), WORD = new Int32Array(FLOAT.buffer);

/** The word that the rule expects for the magnitude of what the row at `start` lacks. */
export function expectedWord(rest: Rows, numbers: Float32Array | Int32Array, start: number, rule: number): number {
  const { unit, isFloat, width } = rest, end = start + (rule === Rule.length3 ? 2 : width);
  let left = rule === Rule.sum ? unit : unit * unit;
  for (let at = start; at < end; at++) left -= rule === Rule.sum ? numbers[at] : numbers[at] * numbers[at];
  const size = left > 0 ? rule === Rule.sum ? left : Math.sqrt(left) : 0;
  if (!isFloat) return size + 0.5 | 0;
  FLOAT[0] = size;
  return WORD[0];
}

/** The whole rows, from those that lack a component. */
export function complete(rest: Rows, { rule, places, errors }: Completion): Rows {
  const { words: source, width, isFloat } = rest, numbers = numbersOf(rest);
  const words = new Int32Array(places.length * (width + 1));
  for (let row = 0, at = 0, from = 0; row < places.length; row++) {
    const size = expectedWord(rest, numbers, from, rule) + errors[row] | 0, place = Math.min(places[row] >> 1, width);
    const word = places[row] & 1 ? isFloat ? size | 1 << 31 : -size : size;
    for (let k = 0; k <= width; k++) words[at++] = k === place ? word : source[from++];
  }
  return { ...rest, words, width: width + 1 };
}
