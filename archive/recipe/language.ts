// The parts of a recipe. Everything in this folder is frozen once released. docs/recipes.md is the specification.

import type { NumberType } from "../../core/arrays/arrays.ts";
import { MeshError } from "../../core/errors.ts";

/** The instructions. The codes from `rows` up print the form whose number is the code less `rows`. */
export const Op = { end: 0, literal: 1, form: 2, seek: 3, patches: 4, base64: 5, deflate: 6, rows: 16 } as const;

/** A name's place in one of these lists is its code. */
export const SUPPLIES = [
  "counter",
  "points",
  "indices",
  "offsets",
  "types",
  "faces",
  "counted",
  "field",
  "field-indices",
  "lookup",
  "members",
  "terminated",
] as const;
export const NOTATIONS = ["fixed", "exponent", "fortran", "general", "shortest", "shortest32", "hex"] as const;
export const BINARY_TYPES = [
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float32",
  "float64",
] as const satisfies NumberType[];

/** The code of the first notation. Those below it are binary: twice the type's code, plus 1 if big-endian. */
export const FIRST_NOTATION = 32;
export const MAX_PRECISION = 60;
export const MAX_WRAPPING = 4;

/** Where a column's numbers come from: a counter, or an array that the mesh holds or implies. */
export interface Supply {
  kind: typeof SUPPLIES[number];
  /** The number of the field. For a lookup: the supply of the rows, their length, and the supply that picks them. */
  operands: number[];
}

export interface BinaryStyle {
  type: NumberType;
  littleEndian: boolean;
}

/** The bits of `TextStyle.flags`. */
export const Flag = {
  /** "+1" for "1". */
  plus: 1,
  /** "1." for "1". */
  point: 2,
  /** "1.0" for "1", where there is no exponent. */
  pointZero: 4,
  /** ".5" for "0.5". */
  noZero: 8,
  /** "1e5" for "1e+5". */
  noExponentPlus: 16,
  /** "1.500" for "1.5", in the general notation. */
  keepZeros: 32,
} as const;

/** A way to print a number. Each of its numbers is stored as one byte. */
export interface TextStyle {
  notation: typeof NOTATIONS[number];
  /** The digits after the point; in the general notation, the significant digits. */
  precision: number;
  flags: number;
  /** The character before the exponent, or 0 for none. For hexadecimal numbers, the digit ten. */
  letter: number;
  /** The exponent has at least this many digits. */
  exponentDigits: number;
  /** The general and shortest notations leave out an exponent from `-below` up to `above - 1`. */
  below: number;
  above: number;
  /** The least number of spaces before the number. */
  gap: number;
  /** The least number of characters in the spaces and the number together. */
  width: number;
  /** The number starts at least this many characters into its row. */
  tab: number;
}

/** The numbers of a text style, in the order in which they are stored. */
export const STYLE_BYTES = [
  "precision",
  "flags",
  "letter",
  "exponentDigits",
  "below",
  "above",
  "gap",
  "width",
  "tab",
] as const;

/** One number of a row, and the bytes that come before it. */
export interface Column<S> {
  before: Uint8Array;
  supply: S;
  /** Where the number is, counted from the supply's cursor. */
  offset: number;
  /** What is added to it, as 1 is to indices that count from 1. */
  add: number;
  /** How far the supply's cursor moves after each row. All the columns of one supply agree on it. */
  step: number;
  style: BinaryStyle | TextStyle;
}

/** What the rows of a table have in common. */
export interface Form<S> {
  columns: Column<S>[];
  after: Uint8Array;
}

/** Text that takes the place of a number and of its spaces. `at` counts the numbers of the table. */
export interface Patch {
  at: number;
  text: Uint8Array;
}

export function malformed(reason: string): MeshError {
  return new MeshError(`the recipe ${reason}; the archive is damaged`);
}
