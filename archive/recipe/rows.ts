// Writes the rows of a table, as text or as binary numbers.

import { bytesOf, isFloat, type NumberType, typeOf, viewOf, widthOf } from "../../core/arrays/arrays.ts";
import { type BinaryStyle, type Column, type Form, malformed, type Patch, type TextStyle } from "./language.ts";
import type { Output } from "./output.ts";
import { print } from "./print.ts";
import { type Cursor, numbersOf } from "./supplies.ts";

/** Writes `count` rows, and moves the cursors past them. */
export function writeRows(out: Output, form: Form<Cursor>, count: number, patches: readonly Patch[]): void {
  const { columns } = form;
  out.expect(count * columns.length - patches.length);
  const starts = columns.map(({ supply, offset, step }) => {
    const start = supply.position + offset;
    if (start + (count - 1) * step >= (supply.array?.length ?? Number.MAX_SAFE_INTEGER)) {
      throw malformed("reads past the end of an array");
    }
    return start;
  });
  if ("type" in columns[0].style) writeBinary(out, form, starts, count);
  else writeText(out, form, starts, count, patches);
  columns.forEach(({ supply, offset, step }, i) => supply.position = starts[i] - offset + count * step);
}

function writeText(
  out: Output,
  { columns, after }: Form<Cursor>,
  starts: readonly number[],
  count: number,
  patches: readonly Patch[],
): void {
  const arrays = columns.map(({ supply }) => supply.array && numbersOf(supply.array)), { bytes, size } = out;
  let at = out.at, patch = 0, patchAt = patches[0]?.at ?? -1;
  for (let row = 0, number = 0; row < count && at <= size; row++) {
    const rowStart = at;
    for (let i = 0; i < columns.length && at <= size; i++, number++) {
      const { before, add, step, style } = columns[i], array = arrays[i], index = starts[i] + row * step;
      at = copy(bytes, at, before);
      if (number === patchAt) {
        at = copy(bytes, at, patches[patch].text);
        patchAt = patches[++patch]?.at ?? -1;
        continue;
      }
      const value = array ? array[index] : index;
      if (!Number.isFinite(value)) throw malformed("prints a number that is not finite");
      // Adding 0 would turn -0 into 0.
      at = print(bytes, at, rowStart, add === 0 ? value : value + add, style as TextStyle);
    }
    at = copy(bytes, at, after);
  }
  out.expect(at - out.at);
  out.at = at;
}

/** For a few bytes, a loop is quicker than `set`. */
function copy(out: Uint8Array, at: number, bytes: Uint8Array): number {
  for (let i = 0; i < bytes.length; i++) out[at++] = bytes[i];
  return at;
}

function writeBinary(out: Output, { columns, after }: Form<Cursor>, starts: readonly number[], count: number): void {
  const widths = columns.map(({ style }) => widthOf((style as BinaryStyle).type));
  const stride = columns.reduce((sum, { before }, i) => sum + before.length + widths[i], after.length);
  out.expect(count * stride);
  let at = out.at;
  const repeat = (bytes: Uint8Array): void => {
    if (bytes.length > 0) { for (let row = 0; row < count; row++) copy(out.bytes, at + row * stride, bytes); }
    at += bytes.length;
  };
  columns.forEach((column, i) => {
    repeat(column.before);
    writeColumn(out.bytes.subarray(at), stride, column, starts[i], count);
    at += widths[i];
  });
  repeat(after);
  out.at += count * stride;
}

function writeColumn(out: Uint8Array, stride: number, column: Column<Cursor>, start: number, count: number): void {
  const { supply: { array }, add, step } = column, { type, littleEndian } = column.style as BinaryStyle;
  const width = widthOf(type);
  // Where the bits stay the same they are copied, which keeps a NaN's payload and all 64 bits of an integer.
  if (array && add === 0 && widthOf(typeOf(array)) === width && isFloat(array) === type.startsWith("float")) {
    const bytes = bytesOf(array).subarray(start * width);
    if (littleEndian && step === 1 && stride === width) return out.set(bytes.subarray(0, count * width));
    for (let k = 0; k < width; k++) {
      const first = littleEndian ? k : width - 1 - k;
      for (let row = 0; row < count; row++) out[first + row * stride] = bytes[k + row * step * width];
    }
    return;
  }
  const numbers = array && numbersOf(array), view = viewOf(out);
  for (let row = 0, index = start; row < count; row++, index += step) {
    const value = numbers ? numbers[index] : index;
    if (Number.isNaN(value)) throw malformed("converts a NaN");
    setNumber(view, row * stride, type, add === 0 ? value : value + add, littleEndian);
  }
}

/** Stores a number as a DataView does: an integer wraps around, and a float32 is rounded. */
export function setNumber(view: DataView, at: number, type: NumberType, value: number, littleEndian: boolean): void {
  switch (type) {
    case "float32":
      return view.setFloat32(at, value, littleEndian);
    case "float64":
      return view.setFloat64(at, value, littleEndian);
    case "int32":
    case "uint32":
      return view.setInt32(at, value, littleEndian);
    case "int64":
    case "uint64":
      view.setInt32(littleEndian ? at : at + 4, value, littleEndian);
      return view.setInt32(littleEndian ? at + 4 : at, Math.floor(value / 0x100000000), littleEndian);
    case "int16":
    case "uint16":
      return view.setInt16(at, value, littleEndian);
    default:
      return view.setInt8(at, value);
  }
}
