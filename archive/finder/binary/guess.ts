// Tells from binary data alone what kind of numbers it holds.

import { type NumberType, viewOf, widthOf } from "../../../core/arrays/arrays.ts";
import type { BinaryStyle } from "../../recipe/language.ts";
import { getNumber } from "./encodings.ts";

/** An array that no reader has described. */
export interface Guessed {
  at: number;
  /** The number of values. */
  length: number;
  components: number;
  style: BinaryStyle;
}

/** In the order in which they are tried: a float64 passes for two float32 less often than the other way round. */
const TYPES: readonly NumberType[] = ["int64", "int32", "float32", "float64"];
const SAMPLES = 64;
const MAX_ROW = 12;
const LEAST_BYTES = 256;
const LINE_FEED = 10, OPEN = 40, CLOSE = 41;

/** Whether a number is of a size that meshes and fields have. Other bytes seldom read as such. */
function isPlausible(value: number | undefined, type: NumberType): boolean {
  const size = Math.abs(value ?? NaN);
  return type.startsWith("int") ? size < 1 << 26 : size === 0 || (size > 1e-24 && size < 1e14);
}

/** The style in which nearly all the bytes are plausible numbers, in rows of `rowSize` bytes. */
export function guessStyle(
  bytes: Uint8Array,
  rowSize: number,
  orders: readonly boolean[] = [true, false],
): BinaryStyle | undefined {
  const view = viewOf(bytes);
  for (const type of TYPES.filter((type) => rowSize % widthOf(type) === 0)) {
    const width = widthOf(type), length = Math.floor(bytes.length / width), stride = Math.floor(length / SAMPLES) | 1;
    for (const littleEndian of orders) {
      let tried = 0, failed = 0;
      for (let i = 0; i < length && failed <= tried / 8 + 2; i += stride) {
        const value = getNumber(view, i * width, type, littleEndian);
        if (value !== 0) tried++;
        if (!isPlausible(value, type)) failed++;
      }
      if (tried > 0 && failed <= tried / 16) return { type, littleEndian };
    }
  }
}

/** Finds lists that are written as their length in text, then a bracket, binary rows and a bracket, as OpenFOAM's are. */
export function* countedLists(bytes: Uint8Array): Generator<Guessed> {
  for (let at = bytes.indexOf(OPEN); at >= 0; at = bytes.indexOf(OPEN, at + 1)) {
    if (bytes[at - 1] !== LINE_FEED) continue;
    let rows = 0;
    for (let i = at - 2, scale = 1; bytes[i] >= 48 && bytes[i] <= 57; i--, scale *= 10) rows += (bytes[i] - 48) * scale;
    for (const rowSize of [4, 8, 12, 24, 36, 48, 72]) {
      const end = at + 1 + rows * rowSize;
      if (rows * rowSize < LEAST_BYTES || bytes[end] !== CLOSE || !(bytes[end + 1] < 64)) continue;
      const style = guessStyle(bytes.subarray(at + 1, end), rowSize) ??
        { type: rowSize % 8 ? "float32" : "float64", littleEndian: true };
      const components = rowSize / widthOf(style.type);
      yield { at: at + 1, length: rows * components, components, style };
      at = end;
      break;
    }
  }
}

/** Finds stretches of plausible numbers of one type, at any alignment. */
export function* plausibleArrays(bytes: Uint8Array): Generator<Guessed> {
  const view = viewOf(bytes), block = 512;
  for (let done = 0, at = 0; at + block + 8 <= bytes.length; at += block) {
    const found = bestAlignment(bytes, at, block);
    if (!found) continue;
    const { type, littleEndian } = found.style, width = widthOf(type);
    const reach = (direction: number, limit: number): number => {
      // A few odd values do not end an array.
      let last = found.at;
      for (let next = last, debt = 0; next !== limit && debt < 24;) {
        next += direction * width;
        const value = next >= done ? getNumber(view, next, type, littleEndian) : undefined;
        if (value === undefined) break;
        debt = isPlausible(value, type) ? Math.max(0, debt - 1) : debt + 6;
        if (debt === 0 && value !== 0) last = next;
      }
      return last;
    };
    const start = reach(-1, -1), length = (reach(1, -1) - start) / width + 1;
    if (length * width < 4 * block) continue;
    const components = rowLength(view, start, length, found.style);
    yield { at: start, length: length - length % components, components, style: found.style };
    done = start + length * width;
    at = done - block;
  }
}

/** How many numbers make a row: the least distance at which they are clearly most alike. */
function rowLength(view: DataView, start: number, length: number, { type, littleEndian }: BinaryStyle): number {
  const count = Math.min(length, 1024), first = start + (length - count >> 1) * widthOf(type);
  const values = Array.from(
    { length: count },
    (_, i) => getNumber(view, first + i * widthOf(type), type, littleEndian)!,
  );
  const unit = type.startsWith("int")
    ? 1
    : values.map(Math.abs).sort((a, b) => a - b)[count >> 1] / 2 ** 20 || 2 ** -40;
  let best = 1, least = Infinity;
  for (let distance = 1; distance <= MAX_ROW; distance++) {
    let bits = 0;
    for (let i = MAX_ROW; i < count; i++) bits += Math.log2(1 + Math.abs(values[i] - values[i - distance]) / unit) || 0;
    if (bits < 0.85 * least) [best, least] = [distance, bits];
  }
  return best;
}

/** Of the alignments at which a block is plausible, the one at which the leading bytes change least. */
function bestAlignment(bytes: Uint8Array, start: number, size: number): Pick<Guessed, "at" | "style"> | undefined {
  let best: Pick<Guessed, "at" | "style"> | undefined, least = Infinity;
  for (let at = start; at < start + 8; at++) {
    const style = guessStyle(bytes.subarray(at, at + size), 8);
    if (!style) continue;
    const width = widthOf(style.type), view = viewOf(bytes);
    let bits = 0, changes = 0;
    for (let i = at + width; i < at + size; i += width) {
      const [a, b] = [i, i - width].map((place) => getNumber(view, place, style.type, style.littleEndian)!);
      if (a !== b) changes++;
      if (a === b) continue;
      // About the bits that the difference takes.
      const digits = style.type.startsWith("int") ? 1 : (Math.abs(a) + Math.abs(b)) / (width === 4 ? 2 ** 23 : 2 ** 52);
      bits += Math.log2(1 + Math.abs(a - b) / digits) +
        (digits !== 1 && a && b ? Math.abs(Math.log2(Math.abs(a / b))) : 0);
    }
    if (changes * width > size / 4 && bits < least) [best, least] = [{ at, style }, bits];
  }
  return best;
}
