// What the readers of HDF5, netCDF and ADF share: files that are a store of named arrays.

import {
  decodeText,
  type FormatContext,
  interleave,
  isFloat,
  type Mesh,
  newArray,
  type NumberArray,
  toFloat64,
  typeOf,
  viewAs,
} from "../../plugin.ts";

/** The number of values in an array of this shape. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** The text at the start of some bytes, up to any zero. */
export function untilZero(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end));
}

/** Strings that are each padded to `size` bytes. */
export function fixedStrings(bytes: Uint8Array, size: number): string[] {
  return Array.from({ length: bytes.length / size }, (_, i) => untilZero(bytes.subarray(i * size, (i + 1) * size)));
}

/** Coordinates in a type that points can have. */
export function toCoordinates(values: NumberArray, context: FormatContext): Mesh["points"] {
  return isFloat(values) ? values : toFloat64(values, "the coordinates", context);
}

/** The values in one type: their own if they agree, else float64. */
export function inOneType(arrays: NumberArray[], what: string, context: FormatContext): NumberArray[] {
  const agree = arrays.every((array) => array.constructor === arrays[0].constructor);
  return agree ? arrays : arrays.map((array) => toFloat64(array, what, context));
}

/** Points from a list of x, and perhaps of y and z, all of one length. */
export function pointsOfAxes(axes: NumberArray[], context: FormatContext): Mesh["points"] {
  const columns = inOneType(axes.map((axis) => toCoordinates(axis, context)), "the coordinates", context);
  while (columns.length < 3) columns.push(newArray(typeOf(columns[0]), columns[0].length));
  return interleave(columns) as Mesh["points"];
}

/** Indices as int64, which every reader of HDF5 meshes takes. */
export function widened(indices: Uint32Array): BigInt64Array {
  const wide = new BigInt64Array(indices.length), words = viewAs("uint32", wide);
  for (let i = 0; i < indices.length; i++) words[2 * i] = indices[i];
  return wide;
}
