// Numbers from one type to another.

import { type ArrayOf, isBig, newArray, type NumberArray, type NumberType, typeOf } from "./arrays.ts";
import type { Reporter } from "../errors.ts";

/** The same values in another type, or undefined if it cannot hold them all. */
export function exactlyAs<T extends NumberType>(type: T, values: NumberArray): ArrayOf[T] | undefined {
  if (typeOf(values) === type) return values as ArrayOf[T];
  const result: NumberArray = newArray(type, values.length), big = isBig(result);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (big && typeof value === "number" && !Number.isInteger(value)) return undefined;
    result[i] = big ? BigInt(value) : Number(value);
    // Only the loose comparison is exact between a BigInt and a number, and only `Object.is` sees -0 and NaN.
    if (typeof value === "bigint" ? result[i] != value : !Object.is(Number(result[i]), value)) return undefined;
  }
  return result as ArrayOf[T];
}

/** The values as float64, which is how text without a declared type is read. Any rounding is reported. */
export function toFloat64(values: NumberArray, what: string, context: Pick<Reporter, "lose">): Float64Array {
  if (!isBig(values)) return values instanceof Float64Array ? values : new Float64Array(values);
  const exact = exactlyAs("float64", values);
  if (!exact) context.lose(`the 64-bit integers of ${what} are rounded to float64`);
  return exact ?? Float64Array.from<bigint>(values, Number);
}

/** The values as float32, which is what a GPU takes. Any rounding is reported. */
export function toFloat32(values: NumberArray, what: string, context: Pick<Reporter, "lose">): Float32Array {
  const exact = exactlyAs("float32", values);
  if (!exact) context.lose(`the values of ${what} are rounded to float32`);
  return exact ?? (isBig(values) ? Float32Array.from<bigint>(values, Number) : new Float32Array(values));
}

/** Colours from text as bytes, if they are whole numbers up to 255 and not all from 0 to 1. */
export function byteColors(values: NumberArray): Uint8Array | undefined {
  const bytes = exactlyAs("uint8", values);
  return bytes?.some((value) => value > 1) ? bytes : undefined;
}
