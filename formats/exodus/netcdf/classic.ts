// The three classic layouts of netCDF: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts and more types.
// A header lists the dimensions, attributes and variables. The variables without records follow, and then the records,
// each with a part for every other variable. All is big-endian, and padded to four bytes.

import { type NumberType, widthOf } from "../../../plugin.ts";
import type { Type } from "./model.ts";

/** The fourth byte of a file. */
export type Version = 1 | 2 | 5;

/** What starts each list of the header. */
export const Tag = { dimensions: 10, variables: 11, attributes: 12 } as const;

/** The types by their number, less one. Those after the sixth need CDF-5. */
export const TYPES: readonly Type[] = [
  ...["int8", "char", "int16", "int32", "float32", "float64"] as const,
  ...["uint8", "uint16", "uint32", "int64", "uint64"] as const,
];

/** The type in which values are held. */
export function heldAs(type: Type): NumberType {
  return type === "char" ? "uint8" : type;
}

/** The bytes that values take, without padding. */
export function bytesFor(type: Type, count: number): number {
  return count * widthOf(heldAs(type));
}

/** The next multiple of four. */
export function padded(bytes: number): number {
  return 4 * Math.ceil(bytes / 4);
}

/** The bytes of a record that has parts of these sizes. A part that is alone is not padded. */
export function recordBytes(parts: readonly number[]): number {
  return parts.length === 1 ? parts[0] : parts.reduce((sum, bytes) => sum + padded(bytes), 0);
}
