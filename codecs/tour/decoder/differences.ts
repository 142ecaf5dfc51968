// Step 5 of the paper: the mantissa differences of all columns, row by row, in one two-layer code. Unlike the
// paper's, its first layer has contexts, because the spacing of a real cloud changes from place to place.

import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { Column } from "./columns.ts";
import { type Alphabet, TwoLayerCode } from "./two_layer.ts";

/** Columns this far apart share their contexts. */
const LANES = 4;
/**
 * One context is the recent bit length of the column's differences. Its last value means that the exponent has changed,
 * so that they are no guide.
 */
const SCALES = 56, NEW_EXPONENT = SCALES - 1;
/**
 * Another context is how much longer or shorter than usual the row's differences have been so far, in steps of two
 * bits.
 */
const TRENDS = 7;

/** Encodes or decodes the columns' `mantissas`, which hold differences. Their exponents are known. */
export function codeDifferences(coder: RangeCoder, alphabet: Alphabet, columns: Column[]): void {
  const code = new TwoLayerCode(coder, alphabet, 2 * LANES * SCALES * TRENDS), signs = new BitModel(9 * LANES);
  // The running mean of each column's lengths in sixteenths of a bit, with the exponent added.
  const scales = new Int32Array(columns.length), rows = columns[0]?.mantissas.length ?? 0;
  for (let row = 0; row < rows; row++) {
    for (let k = 0, excess = 0, beside = 0; k < columns.length; k++) {
      const { mantissas, exponents, parts } = columns[k], lane = k % LANES;
      const above = row === 0 || mantissas[row - 1] === 0 ? 0 : mantissas[row - 1] < 0 ? -1 : 1;
      const exponent = parts ? exponents[row] & (1 << parts.exponentBits) - 1 : 0;
      const isNew = row === 0 || exponents[row] !== exponents[row - 1];
      const scale = isNew ? NEW_EXPONENT : Math.max(0, Math.min(NEW_EXPONENT - 1, (scales[k] >> 4) - exponent));
      const trend = Math.max(0, Math.min(TRENDS - 1, (excess >> 5) + 4));
      const context = ((2 * lane + (above & 1)) * SCALES + scale) * TRENDS + trend;
      const size = code.code(context, Math.abs(mantissas[row]));
      const isNegative = size > 0 && coder.bit(signs, 9 * lane + 3 * above + beside + 4, mantissas[row] < 0 ? 1 : 0);
      mantissas[row] = isNegative ? -size : size;
      beside = isNegative ? -1 : size > 0 ? 1 : 0;
      const surprise = (bitLength(size) + exponent << 4) - scales[k];
      excess += surprise;
      if (size > 0) scales[k] += row === 0 ? surprise : surprise >> 4;
    }
  }
}

/** The bits of a whole number below 2^53. */
export function bitLength(size: number): number {
  return size < 0x100000000 ? 32 - Math.clz32(size) : 64 - Math.clz32(size / 0x100000000);
}
