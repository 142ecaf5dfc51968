// Chooses the scale of each column.

import { isFloat, type NumberArray } from "../../../../core/arrays/arrays.ts";
import type { ByteWriter } from "../../../../core/bytes/bytes.ts";
import type { Level, Part } from "../../../../core/plugins/codec.ts";
import { decadeOf, powerOfTen } from "../powers.ts";
import { CODEBOOK, countColumns, type Scale, SINGLES, WORDS } from "../scales.ts";
import { writeCodebook } from "../stored_codebook.ts";
import { fitCodebook, isPlainFloat32 } from "./fit_codebook.ts";

type Floats = Float32Array | Float64Array;

const GLANCES = 24;
/** How many values a codebook is fitted to. */
const SAMPLES: Record<Level, number> = { fast: 64, default: 192, max: 192 };
/** A codebook takes a few bytes, which a shorter column does not win back. */
const MIN_ROWS = 8;
/** Beside a column this long, fitting a codebook takes no time. */
const LONG_ROWS = 1 << 14;

/** The scale of each column. The ranks of a codebook stay below `maxRank`. */
export function chooseScales(values: NumberArray, part: Part, level: Level, maxRank: number): Scale[] {
  const count = countColumns(part);
  return Array.from({ length: count }, (_, column) => {
    if (!isFloat(values) || values.length < MIN_ROWS) return WORDS;
    const sizes = glance(values, count, column), isFloat32 = values instanceof Float32Array;
    const areSingle = isFloat32 || sizes.every((size) => Math.fround(size) === size);
    const plain = areSingle && !isFloat32 ? SINGLES : WORDS;
    const isHasty = level === "fast" || values.length < LONG_ROWS * count;
    if (isHasty && sizes.length > 0 && !mayBeShort(sizes, areSingle)) return plain;
    const codebook = fitCodebook(values, count, column, isFloat32, SAMPLES[level]);
    if (isPlainFloat32(codebook.shape)) return isFloat32 ? WORDS : SINGLES;
    return codebook.hasTails ? WORDS : codebook.last < maxRank ? codebook : plain;
  });
}

export function writeScales(writer: ByteWriter, { type }: Part, scales: Scale[]): void {
  for (const scale of type.startsWith("float") ? scales : []) {
    writer.byte(typeof scale === "number" ? scale : CODEBOOK);
    if (typeof scale !== "number") writeCodebook(writer, scale);
  }
}

/** A few magnitudes from all over a column, without zeros and what is not finite. */
function glance(values: Floats, count: number, column: number): number[] {
  const rows = values.length / count, sizes: number[] = [];
  for (let i = 1; i <= 8 * GLANCES && sizes.length < GLANCES; i++) {
    const size = Math.abs(values[Math.floor(i * 0.6180339887 % 1 * rows) * count + column]);
    if (size > 0 && size < Infinity) sizes.push(size);
  }
  return sizes;
}

/** Whether most have fewer digits than their type. Fitting a codebook takes far longer than this test. */
function mayBeShort(sizes: number[], areSingle: boolean): boolean {
  const digits = areSingle ? 6 : 14, tolerance = areSingle ? 1.2e-7 : 5e-16;
  const words = new Int32Array(Float32Array.from(sizes).buffer);
  const short = sizes.filter((size, i) => {
    const units = size * powerOfTen(digits - 1 - decadeOf(size));
    return Math.abs(units - Math.round(units)) <= tolerance * units || areSingle && (words[i] & 7) === 0;
  });
  // Half of all float32 are the nearest to some decimal of seven digits, so that takes nearly all of the sample.
  const seven = sizes.filter((size) => {
    const power = powerOfTen(6 - decadeOf(size));
    return Math.fround(Math.round(size * power) / power) === size;
  });
  return short.length > 0.6 * sizes.length || seven.length > 0.9 * sizes.length;
}
