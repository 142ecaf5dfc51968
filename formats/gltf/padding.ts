// Each column of a matrix starts at a multiple of four bytes, so small integers leave gaps: section 3.6.2.4 of the
// glTF 2.0 specification.

import { asBytes, type ValueRecord } from "./kit.ts";
import { elementOf } from "./asset.ts";

/** The columns of a matrix: how many there are, the bytes of each, and the bytes from one to the next. */
export interface Padding {
  columns: number;
  size: number;
  step: number;
}

/** Undefined for an accessor whose elements have no gaps. */
export function paddingOf(accessor: ValueRecord): Padding | undefined {
  const { components, bytes } = elementOf(accessor), columns = Math.sqrt(components), size = bytes / columns;
  return String(accessor.type).startsWith("MAT") && size % 4 !== 0 ? { columns, size, step: size + 3 & ~3 } : undefined;
}

/** The elements that lie `stride` bytes apart, without their gaps. */
export function unpadded(view: Uint8Array, count: number, stride: number, padding: Padding): Uint8Array {
  const { columns, size, step } = padding, data = new Uint8Array(count * columns * size);
  for (let element = 0, to = 0; element < count; element++) {
    for (let start = element * stride, left = columns; left > 0; start += step, left--) {
      for (let k = 0; k < size; k++) data[to++] = view[start + k];
    }
  }
  return data;
}

/** The data of an accessor, with any gaps that its elements need. */
export function padded(accessor: ValueRecord): Uint8Array | undefined {
  const data = asBytes(accessor.data), padding = paddingOf(accessor);
  if (!data || !padding) return data;
  const { size, step } = padding, view = new Uint8Array(Math.ceil(data.length / size) * step);
  for (let at = 0; at < data.length; at += size) view.set(data.subarray(at, at + size), at / size * step);
  return view;
}
