// One component of an array, as the whole numbers that are differenced and what is kept apart from them.

import { isFloat, type PlainArray, viewAs } from "../../../core/arrays/arrays.ts";
import { FloatParts } from "../../shared/numbers/float_parts.ts";
import type { Codebook } from "../../shared/numbers/codebook.ts";

/** Integers, and the ranks of floats on a codebook, play the role of mantissas and have no exponents. */
export interface Column {
  mantissas: Float64Array;
  /** The signed exponents. */
  exponents: Uint16Array;
  parts?: FloatParts;
  codebook?: Codebook;
}

/** A column of zeros for an array. */
export function newColumn(values: PlainArray, components: number, codebook?: Codebook): Column {
  const rows = values.length / components;
  const parts = isFloat(values) && !codebook ? new FloatParts(values instanceof Float64Array) : undefined;
  return { mantissas: new Float64Array(rows), exponents: new Uint16Array(rows), parts, codebook };
}

export function loadColumn(values: PlainArray, components: number, component: number, codebook?: Codebook): Column {
  const column = newColumn(values, components, codebook), { mantissas, exponents, parts } = column;
  const words = parts && viewAs("uint32", values);
  for (let row = 0, at = component; at < values.length; row++, at += components) {
    if (parts) {
      mantissas[row] = parts.mantissa(words!, at * parts.width);
      exponents[row] = parts.signedExponent(words!, at * parts.width);
    } else mantissas[row] = codebook ? codebook.rank(values[at]) : values[at];
  }
  return column;
}

export function storeColumn(values: PlainArray, components: number, component: number, column: Column): void {
  const { mantissas, exponents, parts, codebook } = column, words = parts && viewAs("uint32", values);
  for (let row = 0, at = component; at < values.length; row++, at += components) {
    if (parts) parts.join(words!, at * parts.width, exponents[row], mantissas[row]);
    else values[at] = codebook ? codebook.value(mantissas[row]) : mantissas[row];
  }
}
