// An array as rows of 32-bit words, which is what every stage of the codec takes and gives.

import { type NumberType, viewAs } from "../../../core/arrays/arrays.ts";
import type { Part } from "../../../core/plugins/codec.ts";

/** What the words stand for. */
export interface Scale {
  isFloat: boolean;
  /** The value that stands for 1: as in a normalized accessor of glTF. */
  unit: number;
}

/** A word is the bits of a float32, or the value of an integer. */
export interface Rows extends Scale {
  words: Int32Array;
  /** The words in a row. */
  width: number;
}

/** The bits of the first byte: which stages there are, and how they work. */
export const ROW_COPIES = 1, GUIDED = 2, COMPLETED = 4, VALUE_COPIES = 8;

const UNITS: Partial<Record<NumberType, number>> = { int8: 127, uint8: 255, int16: 32767, uint16: 65535 };

export function scaleOf(type: NumberType): Scale {
  return { isFloat: type === "float32", unit: UNITS[type] ?? 1 };
}

/** The numbers that the words stand for, in the same memory. */
export function numbersOf({ words, isFloat }: Rows): Float32Array | Int32Array {
  return isFloat ? viewAs("float32", words) : words;
}

/** A list as the codec that stores it sees it. */
export function listPart(type: NumberType, length: number, components: number): Part {
  return { kind: "other", type, length, components, location: "mesh" };
}
