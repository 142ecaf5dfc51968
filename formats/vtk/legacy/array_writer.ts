// Writes the values of a legacy file's arrays: words in an ASCII file, and big-endian bytes in a binary one.

import {
  bytesOf,
  copyOf,
  encodeText,
  type NumberArray,
  swapBytes,
  TextWriter,
  typeOf,
  viewAs,
  type WriteContext,
} from "../../../plugin.ts";
import { type DataArray, holdsBits } from "../data_array.ts";
import { namesOfTypes, packBits } from "../numbers.ts";
import type { CellList } from "../polydata.ts";
import { writeMetadata } from "./metadata.ts";
import { encodeString, TYPES } from "./syntax.ts";

const TYPE_NAMES = namesOfTypes(TYPES);
/** The values in one chunk of binary output. */
const BATCH = 1 << 16;

/** The word for an array's type. */
export function typeName(array: DataArray): string {
  const { values, type } = array;
  if (Array.isArray(values)) return type === "variant" && values.every(isVariant) ? type : "string";
  if (holdsBits(array)) return "bit";
  if (type === "vtkidtype" && values instanceof Int32Array) return "vtkIdType";
  return type === "signed_char" && values instanceof Int8Array ? type : TYPE_NAMES[typeOf(values)];
}

/** A variant is kept as the file has it: VTK's number for its type, then its value. */
function isVariant(value: string): boolean {
  return /^\d+( |$)/.test(value);
}

/** Writes arrays, after headers that the caller puts into `out`. */
export class ArrayWriter {
  readonly out: TextWriter;
  readonly #ascii: boolean;

  constructor(context: WriteContext, readonly hasOffsets: boolean) {
    this.out = new TextWriter(context);
    this.#ascii = context.ascii;
  }

  /** The values of an array, then its metadata. */
  *array(array: DataArray): Generator<Uint8Array> {
    const { values, components } = array;
    if (Array.isArray(values)) yield* this.#strings(values, typeName(array) === "variant");
    else yield* this.numbers(!this.#ascii && holdsBits(array) ? packBits(array.values) : values, components);
    writeMetadata(this.out, array);
  }

  /** Numbers, `perLine` to a line of text. In binary, `cast` copies a few at a time into the type that is written. */
  *numbers(
    values: NumberArray,
    perLine: number,
    cast: (batch: NumberArray) => NumberArray = copyOf,
  ): Generator<Uint8Array> {
    if (this.#ascii) return yield* this.out.rows(values, perLine);
    yield this.out.take();
    for (let at = 0; at < values.length; at += BATCH) yield bytesOf(swapBytes(cast(values.subarray(at, at + BATCH))));
    this.out.line();
  }

  /** Colour components. In text, four decimals tell the 256 values apart. */
  colors(colors: Uint8Array, perLine: number): Generator<Uint8Array> {
    if (!this.#ascii) return this.numbers(colors, perLine);
    return this.numbers(new Float64Array(colors).map((byte) => Math.round(byte / 255 * 1e4) / 1e4), perLine);
  }

  /** A list of cells with its header. */
  *cells(keyword: string, { offsets, indices }: CellList): Generator<Uint8Array> {
    const { out } = this, count = offsets.length - 1;
    if (this.hasOffsets) {
      out.line(`${keyword} ${offsets.length} ${indices.length}`).line("OFFSETS vtktypeint64");
      yield* this.numbers(offsets, 9, widen);
      out.line("CONNECTIVITY vtktypeint64");
      return yield* this.numbers(indices, 9, widen);
    }
    out.line(`${keyword} ${count} ${count + indices.length}`);
    if (this.#ascii) {
      for (let cell = 0; cell < count; cell++) {
        out.integer(offsets[cell + 1] - offsets[cell]);
        for (let at = offsets[cell]; at < offsets[cell + 1]; at++) out.text(" ").integer(indices[at]);
        if (out.line().full) yield out.take();
      }
      return;
    }
    yield out.take();
    for (let cell = 0; cell < count; cell += BATCH) {
      yield countedCells(offsets.subarray(cell, cell + BATCH + 1), indices);
    }
    out.line();
  }

  *#strings(values: string[], areVariants: boolean): Generator<Uint8Array> {
    const { out } = this;
    for (const value of values) {
      if (areVariants) out.line(encodeString(value).replace("%20", " "));
      else if (this.#ascii) out.line(encodeString(value));
      else {
        const bytes = encodeText(value);
        out.bytes(lengthPrefix(bytes.length)).bytes(bytes);
      }
      if (out.full) yield out.take();
    }
    if (!this.#ascii) out.line();
  }
}

/** The top two bits say whether the length takes 1, 2, 4 or 8 bytes. */
function lengthPrefix(length: number): Uint8Array {
  if (length < 1 << 6) return Uint8Array.of(0xc0 | length);
  if (length < 1 << 14) return Uint8Array.of(0x80 | length >> 8, length);
  return bytesOf(swapBytes(length < 1 << 30 ? Uint32Array.of(1 << 30 | length) : Uint32Array.of(0, length)));
}

/** The cells that `offsets` bounds, each after its size, in big-endian words. */
function countedCells(offsets: Uint32Array, indices: Uint32Array): Uint8Array {
  const count = offsets.length - 1, view = new DataView(new ArrayBuffer(4 * (count + offsets[count] - offsets[0])));
  for (let cell = 0, to = 0; cell < count; cell++, to += 4) {
    view.setUint32(to, offsets[cell + 1] - offsets[cell]);
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) view.setUint32(to += 4, indices[at]);
  }
  return new Uint8Array(view.buffer);
}

function widen(values: NumberArray): BigInt64Array {
  const words = new Uint32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) words[2 * i] = values[i] as number;
  return viewAs("int64", words);
}
