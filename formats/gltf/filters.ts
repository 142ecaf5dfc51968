// The filters of the meshopt extensions: appendix B of their specification. A reader applies a filter to what it has
// decoded. To write one loses nothing only where the values are such as the filter gives, so `filterInputs` looks for
// the input that gives exactly these, and has the real decoder confirm it.

import { bytesOf, fromBytes, gather, sameBits, sequence } from "../../plugin.ts";
import { decoded } from "./meshopt.ts";

export type Filter = "OCTAHEDRAL" | "QUATERNION" | "EXPONENTIAL";

/** What to encode, so that a reader has the wanted bytes after it has applied the filter. */
export interface FilterInput {
  filter: Filter;
  bytes: Uint8Array;
}

/** Rows of four signed integers, which stand for fractions of the greatest such integer. */
type Rows = Int8Array | Int16Array;

/** Writes the input for `row` at a precision of `bits`. Attempt 0 is the nearest, and later ones lie around it. */
type Encode = (row: ArrayLike<number>, bits: number, attempt: number, input: Rows) => void;

/** Offsets by distance. The rounding of a decoded direction can move it by more than a step of the octahedron. */
const AROUND = [0, 1, -1, 2, -2].flatMap((u, _, all) => all.map((v) => [u, v]))
  .sort(([a, b], [c, d]) => a * a + b * b - c * c - d * d);

/** This many rows are tried first, so that data which no filter made costs next to nothing. */
const PROBE_ROWS = 32;

const encodeOctahedral: Encode = (row, bits, attempt, input) => {
  const one = (1 << bits - 1) - 1, sum = Math.abs(row[0]) + Math.abs(row[1]) + Math.abs(row[2]) || 1;
  for (let k = 0; k < 2; k++) {
    const place = row[2] >= 0 ? row[k] / sum : (1 - Math.abs(row[1 - k]) / sum) * (row[k] >= 0 ? 1 : -1);
    input[k] = Math.max(-one, Math.min(one, Math.round(place * one) + AROUND[attempt][k]));
  }
  input[2] = one;
  input[3] = row[3];
};

/** One component is left out, which is the largest unless two are nearly equal. */
const encodeQuaternion: Encode = (row, bits, attempt, input) => {
  let omitted = 0;
  for (let k = 1; k < 4; k++) if (Math.abs(row[k]) > Math.abs(row[omitted])) omitted = k;
  omitted = omitted + attempt & 3;
  const one = (1 << bits - 1) - 1, length = Math.sqrt(row[0] ** 2 + row[1] ** 2 + row[2] ** 2 + row[3] ** 2) || 1;
  const scale = (row[omitted] < 0 ? -one : one) * Math.SQRT2 / length;
  for (let k = 0; k < 3; k++) input[k] = Math.max(-one, Math.min(one, Math.round(row[omitted + 1 + k & 3] * scale)));
  input[3] = one & ~3 | omitted;
};

const ENCODERS = {
  OCTAHEDRAL: { encode: encodeOctahedral, attempts: AROUND.length },
  QUATERNION: { encode: encodeQuaternion, attempts: 4 },
};

/** What a reader gets if each row of four is encoded at that precision. */
function pass(
  filter: keyof typeof ENCODERS,
  type: "int8" | "int16",
  rows: Rows | Float32Array,
  bits: number,
  attempt = 0,
): {
  input: Rows;
  output: Rows;
} {
  const input = new (type === "int8" ? Int8Array : Int16Array)(rows.length), { encode } = ENCODERS[filter];
  for (let at = 0; at < rows.length; at += 4) encode(rows.subarray(at, at + 4), bits, attempt, input.subarray(at));
  return { input, output: fromBytes(type, decoded(bytesOf(input), 4 * input.BYTES_PER_ELEMENT, "ATTRIBUTES", filter)) };
}

/** The 8-bit directions that the octahedral filter gives for rows of x, y, z and an integer that passes through. */
export function roundDirections(rows: Float32Array): Int8Array {
  return pass("OCTAHEDRAL", "int8", rows, 8).output as Int8Array;
}

/** The 16-bit quaternions that the filter gives at a precision of `bits`. Each has its largest component positive. */
export function roundQuaternions(rows: Float32Array, bits: number): Int16Array {
  return pass("QUATERNION", "int16", rows, bits).output as Int16Array;
}

function invertAt(filter: keyof typeof ENCODERS, rows: Rows, bits: number): Rows | undefined {
  const found = rows.slice(), type = rows instanceof Int8Array ? "int8" : "int16";
  let open = sequence(rows.length / 4);
  for (let attempt = 0; attempt < ENCODERS[filter].attempts && open.length > 0; attempt++) {
    const wanted = gather(rows, open, 4), { input, output } = pass(filter, type, wanted, bits, attempt);
    open = open.filter((row, i) => {
      for (let k = 0; k < 4; k++) found[4 * row + k] = input[4 * i + k];
      for (let at = 4 * i; at < 4 * i + 4; at++) if (output[at] !== wanted[at]) return true;
      return false;
    });
  }
  return open.length === 0 ? found : undefined;
}

function invert(filter: keyof typeof ENCODERS, rows: Rows): FilterInput | undefined {
  const count = rows.length / 4, size = Math.min(count, PROBE_ROWS);
  const probe = gather(rows, sequence(size).map((i) => i * count / size), 4);
  // The usual precision comes first, so that a short track gets the same as the others in its stream.
  for (const bits of rows instanceof Int8Array ? [8, 7, 6, 5, 4] : [12, 10, 16, 14, 9, 11, 13, 15, 8]) {
    const input = invertAt(filter, probe, bits) && invertAt(filter, rows, bits);
    if (input) return { filter, bytes: bytesOf(input) };
  }
}

/** The exponents of the lowest and the highest bit that are set in any of these floats. */
function bitSpan(words: Uint32Array, start: number, end: number): [low: number, high: number] {
  let low = Infinity, high = -Infinity;
  for (let at = start; at < end; at++) {
    if (words[at] === 0) continue;
    const exponent = (words[at] >>> 23 & 0xff) - 127, mantissa = words[at] | 0x800000;
    low = Math.min(low, exponent + 8 - Math.clz32(mantissa & -mantissa));
    high = Math.max(high, exponent);
  }
  return [low, high];
}

/** Each float as a 24-bit integer times a power of two, which each run of `length` floats shares. */
function invertExponential(bytes: Uint8Array, stride: number, length: number): FilterInput | undefined {
  const words = fromBytes("uint32", bytes),
    floats = new Float32Array(words.buffer),
    input = new Int32Array(words.length);
  let width = 0;
  for (let start = 0; start < words.length; start += length) {
    const [low, high] = bitSpan(words, start, start + length);
    width = Math.max(width, high - low);
  }
  if (width > 22) return undefined;
  for (let start = 0, exponent = 0; start < words.length; start += length) {
    const [, high] = bitSpan(words, start, start + length);
    if (high > -Infinity) exponent = high - width;
    if (Math.abs(exponent) > 100) return undefined;
    const scale = 2 ** -exponent;
    for (let at = start; at < start + length; at++) input[at] = exponent << 24 | floats[at] * scale & 0xffffff;
  }
  const filter = "EXPONENTIAL", isExact = sameBits(decoded(bytesOf(input), stride, "ATTRIBUTES", filter), bytes);
  return isExact ? { filter, bytes: bytesOf(input) } : undefined;
}

/**
 * The ways to write these bytes, whose elements are `stride` bytes of that type, through a filter. Each way
 * has its fixed place in the result, and is undefined where it would change a bit.
 */
export function filterInputs(bytes: Uint8Array, stride: number, type: string): (FilterInput | undefined)[] {
  if (type === "float32") return [bytes.length, stride].map((run) => invertExponential(bytes, stride, run / 4));
  if (type === "int8" && stride === 4) return [invert("OCTAHEDRAL", fromBytes(type, bytes))];
  if (type !== "int16" || stride !== 8) return [];
  return (["QUATERNION", "OCTAHEDRAL"] as const).map((filter) => invert(filter, fromBytes(type, bytes)));
}
