// The ways in which binary data may hold the values of an array.

import { isFloat, type NumberType, typeOf, viewOf, widthOf } from "../../../core/arrays/arrays.ts";
import type { BinaryStyle } from "../../recipe/language.ts";
import type { Known } from "../stock.ts";

/** A way in which a file may hold an array's values. */
export interface Encoding extends BinaryStyle {
  stream: Known;
  add: number;
}

/** `count` values of an array, `step` apart from `index`, lie `stride` bytes apart from `at`. */
export interface Placement extends Encoding {
  index: number;
  step: number;
  at: number;
  stride: number;
  count: number;
}

export function encodingsOf(stream: Known): Encoding[] {
  const { array, isIndex } = stream, own = typeOf(array);
  const wide: NumberType[] = own === "uint32" ? [own, "int64", "uint16"] : [own, "int32", "int64"];
  const types = new Set<NumberType>(isFloat(array) ? [own, "float32", "float64"] : wide);
  return [...types].flatMap((type) =>
    (widthOf(type) > 1 ? [true, false] : [true]).flatMap((littleEndian) =>
      (isIndex ? [0, 1] : [0]).map((add) => ({ stream, type, littleEndian, add }))
    )
  );
}

/** How many values agree with the bytes, going on from `index` and `at` by `step` and `stride`, which may be negative. */
export function agreement(
  view: DataView,
  at: number,
  stride: number,
  encoding: Encoding,
  index: number,
  step: number,
): number {
  const { stream: { array }, type, littleEndian, add } = encoding, width = widthOf(type);
  let count = 0;
  for (; count < 4; count++) if (!holds(view, at + count * stride, encoding, index + count * step)) return count;
  if (width >= 4 && width === array.BYTES_PER_ELEMENT && add === 0 && isFloat(array) === type.startsWith("float")) {
    const most = 1 + Math.floor(Math.min(
      step > 0 ? (array.length - 1 - index) / step : index / -step,
      stride > 0 ? (view.byteLength - width - at) / stride : at / -stride,
    ));
    count = sameWords(view, at, stride, viewOf(array), index * width, step * width, most, width - 4, littleEndian);
  }
  while (holds(view, at + count * stride, encoding, index + count * step)) count++;
  return count;
}

/** `far` is the place of a number's second word, or 0 if it has one. */
function sameWords(
  view: DataView,
  at: number,
  stride: number,
  array: DataView,
  from: number,
  step: number,
  most: number,
  far: number,
  littleEndian: boolean,
): number {
  const low = littleEndian ? 0 : far, high = far - low;
  for (let count = 0; count < most; count++, at += stride, from += step) {
    if (view.getInt32(at + low, littleEndian) !== array.getInt32(from, true)) return count;
    if (view.getInt32(at + high, littleEndian) !== array.getInt32(from + far, true)) return count;
  }
  return most;
}

/** Whether the bytes at `at` are the value at `index`. */
export function holds(view: DataView, at: number, encoding: Encoding, index: number): boolean {
  const { stream: { numbers }, type, littleEndian, add } = encoding;
  if (at < 0 || index < 0 || index >= numbers.length) return false;
  const found = getNumber(view, at, type, littleEndian), value = numbers[index];
  if (found === undefined) return false;
  if (found !== 0 && found - add === value) return true;
  if (add !== 0 || !Object.is(found, value)) return false;
  if (value === 0) return true;
  // One NaN is not another: a reader fills gaps with one, and bytes that are all ones read as one too.
  const width = widthOf(type);
  return type === typeOf(numbers) &&
    sameWords(view, at, 0, viewOf(numbers), index * width, 0, 1, width - 4, littleEndian) === 1;
}

/** Undefined if the number does not fit in the view. */
export function getNumber(view: DataView, at: number, type: NumberType, littleEndian: boolean): number | undefined {
  const room = view.byteLength - at;
  switch (type) {
    case "float32":
      return room < 4 ? undefined : view.getFloat32(at, littleEndian);
    case "uint32":
      return room < 4 ? undefined : view.getUint32(at, littleEndian);
    case "float64":
      return room < 8 ? undefined : view.getFloat64(at, littleEndian);
    case "int32":
      return room < 4 ? undefined : view.getInt32(at, littleEndian);
    case "int64":
    case "uint64":
      if (room < 8) return undefined;
      return view.getInt32(littleEndian ? at + 4 : at, littleEndian) * 0x100000000 +
        view.getUint32(littleEndian ? at : at + 4, littleEndian);
    case "int16":
      return room < 2 ? undefined : view.getInt16(at, littleEndian);
    case "uint16":
      return room < 2 ? undefined : view.getUint16(at, littleEndian);
    default:
      return room < 1 ? undefined : type === "int8" ? view.getInt8(at) : view.getUint8(at);
  }
}
