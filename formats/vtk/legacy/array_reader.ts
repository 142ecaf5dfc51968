// The values of a legacy file's arrays: words in an ASCII file, and big-endian bytes in a binary one.

import {
  decodeText,
  type NumberArray,
  type NumberType,
  quote,
  type Reporter,
  type Scanner,
  unescapeName,
  widthOf,
} from "../../../plugin.ts";
import type { DataArray } from "../data_array.ts";
import { asIndices, scanIndices, scanNumbers, unpackBits } from "../numbers.ts";
import { readMetadata } from "./metadata.ts";
import { TYPES } from "./syntax.ts";

const BATCH = 1 << 16;

/** The types that a field has to remember, because its values do not show them. */
const SPELLED_TYPES = ["bit", "vtkidtype", "signed_char", "variant"];

/** Reads arrays. Each method starts at the end of the array's header, before the line ending. */
export class ArrayReader {
  constructor(readonly scanner: Scanner, readonly binary: boolean, readonly context: Reporter) {}

  /** An array of any type, with its metadata. */
  array(name: string, type: string, rows: number, components: number): DataArray {
    if (components < 1) throw this.scanner.error(`array ${quote(name)} cannot have ${components} components`);
    const values = this.#values(type, rows * components, `values in ${quote(name)}`);
    const metadata = readMetadata(this.scanner, components);
    return { name, components, values, ...SPELLED_TYPES.includes(type) && { type }, ...metadata };
  }

  /** Point numbers, offsets or cell types. */
  indices(type: string, count: number, what: string): Uint32Array {
    const batches = this.indexBatches(type, count, what), indices = new Uint32Array(count);
    let at = 0;
    for (const batch of batches) indices.set(batch, (at += batch.length) - batch.length);
    return indices;
  }

  /** The same a few at a time, so that a large list is not held twice. A count that the file cannot hold throws at once. */
  indexBatches(name: string, count: number, what: string): Iterable<Uint32Array> {
    const { scanner } = this, type = this.binary ? this.#startBinary(name, count) : undefined;
    scanner.need(count, type ? widthOf(type) : 2, what);
    return function* (): Generator<Uint32Array> {
      for (let left = count; left > 0; left -= BATCH) {
        const length = Math.min(left, BATCH);
        yield type ? asIndices(scanner.binary(type, length, false, what)) : scanIndices(scanner, length, what);
      }
      readMetadata(scanner, 1);
    }();
  }

  /** Colour components, which are bytes in a binary file and run from 0 to 1 in an ASCII one. */
  colors(count: number): Uint8Array {
    const { scanner } = this, what = "colour components";
    if (this.binary) return this.#numbers("unsigned_char", count, what) as Uint8Array;
    scanner.need(count, 2, what);
    const colors = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      const value = scanner.number(), byte = colors[i] = Math.round(255 * value);
      if (colors[i] !== byte) throw scanner.error(`a colour component must lie between 0 and 1, but is ${value}`);
    }
    return colors;
  }

  #values(type: string, count: number, what: string): DataArray["values"] {
    const { scanner } = this;
    if (type === "string" || type === "utf8_string" || type === "variant") {
      scanner.nextLine();
      scanner.need(count, 1, what);
      const isCounted = this.binary && type !== "variant";
      return Array.from({ length: count }, () => isCounted ? this.#countedString() : this.#line());
    }
    if (type !== "bit") return this.#numbers(type, count, what);
    if (!this.binary) return scanner.numbers("uint8", count, what);
    scanner.nextLine();
    return unpackBits(scanner.bytes(Math.ceil(count / 8)), count);
  }

  #numbers(name: string, count: number, what: string): NumberArray {
    const { scanner, context } = this;
    if (this.binary) return scanner.binary(this.#startBinary(name, count), count, false, what);
    if (name === "vtkidtype") return this.#ids(count, what);
    return scanNumbers(scanner, TYPES.get(name) ?? this.#typeBefore(name), count, what, context);
  }

  /** Goes to the first of `count` binary numbers, and gives their type. */
  #startBinary(name: string, count: number): NumberType {
    const type = TYPES.get(name) ?? this.#typeBefore(name);
    this.scanner.nextLine();
    return name.endsWith("long") ? this.#longType(type, count) : type;
  }

  /** VTK knows a type by its first letters, so it reads `int1`, which lacks the blank before its components. */
  #typeBefore(word: string): NumberType {
    const name = word.replace(/\d$/, ""), type = TYPES.get(name);
    if (!type) throw this.scanner.error(`expected a data type, such as float or int, found ${quote(word)}`);
    this.context.warn(`the data type ${quote(word)} is read as ${name}`);
    return type;
  }

  /** Ids have 32 bits in a binary file, and may have more in text. */
  #ids(count: number, what: string): NumberArray {
    const { scanner } = this, start = scanner.mark();
    scanner.need(count, 2, what);
    const ids = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      const id = ids[i] = scanner.number();
      if (ids[i] === id) continue;
      scanner.reset(start);
      return scanner.numbers("int64", count, what);
    }
    return ids;
  }

  /** A `long` is as wide as on the machine that wrote it. It is narrow if the file goes on as text after that much. */
  #longType(wide: NumberType, count: number): NumberType {
    const { source, offset } = this.scanner, after = source.read(offset + count * widthOf("int32"), 9);
    const isNarrow = count > 0 && /^(\r?\n?$|\r?\n[\s!-~]*$|[A-Z_]{5})/.test(String.fromCharCode(...after));
    return !isNarrow ? wide : wide === "int64" ? "int32" : "uint32";
  }

  #line(): string {
    const { scanner } = this;
    if (scanner.remaining === 0) throw scanner.expected("a string");
    return unescapeName(scanner.restOfLine(Infinity).trim());
  }

  /** The top two bits of the length say whether it takes 8, 4, 2 or 1 bytes. */
  #countedString(): string {
    const { scanner } = this, [first] = scanner.bytes(1);
    const length = scanner.bytes((8 >> (first >> 6)) - 1).reduce((sum, byte) => 256 * sum + byte, first & 0x3f);
    return decodeText(scanner.bytes(length, "bytes of a string"));
  }
}
