import {
  bytesOf,
  checkSize,
  type FormatContext,
  MeshError,
  newArray,
  type NumberArray,
  quote,
  type Scanner,
  type Source,
  viewAs,
  viewOf,
  widthOf,
} from "../../plugin.ts";
import { BLOCK, copyValues } from "./binary.ts";
import type { Element, Property } from "./elements.ts";
import type { ElementDeclaration, Header, PropertyDeclaration } from "./header.ts";

const LEFTOVER = "data follows the last element; a count in the header is too small";

/** Reads the data that follows a header. */
export function readElements(scanner: Scanner, { encoding, elements }: Header, context: FormatContext): Element[] {
  const data = encoding === "ascii"
    ? new TextData(scanner)
    : new BinaryData(scanner.source, scanner.offset, encoding === "binary_little_endian");
  const result = elements.map((element) => {
    const { name, count, properties } = element;
    data.need(element);
    checkSize(count * properties.reduce((sum, { type }) => sum + widthOf(type), 0), `element ${quote(name)}`, context);
    const columns = properties.map((property) => new Collector(property, count));
    if (columns.length > 0) data.readRows(columns, count);
    return { name, count, properties: columns.map((column) => column.finish()) };
  });
  data.finish(context);
  return result;
}

/** Collects the values of a property. */
class Collector {
  readonly declaration: PropertyDeclaration;
  readonly width: number;
  /** The width of a list's length, or 0 if the property is no list. */
  readonly countWidth: number;
  values: NumberArray;
  view: DataView;
  length = 0;
  #capacity: number;
  readonly #offsets: Uint32Array;

  constructor(declaration: PropertyDeclaration, rows: number) {
    const { type, countType } = this.declaration = declaration;
    this.width = widthOf(type);
    this.countWidth = countType ? widthOf(countType) : 0;
    this.#offsets = new Uint32Array(countType ? rows + 1 : 0);
    // Most lists are the corners of triangles.
    this.values = newArray(type, this.#capacity = countType ? 3 * rows : rows);
    this.view = viewOf(this.values);
  }

  /** Makes room for a row of a list. */
  beginList(row: number, count: number): void {
    const end = this.#offsets[row + 1] = this.length + count;
    if (end <= this.#capacity) return;
    const larger = newArray(this.declaration.type, this.#capacity = Math.max(end, 2 * this.#capacity));
    bytesOf(larger).set(bytesOf(this.values));
    this.view = viewOf(this.values = larger);
  }

  finish(): Property {
    const values = this.length === this.#capacity ? this.values : this.values.slice(0, this.length);
    return { name: this.declaration.name, values, ...this.countWidth > 0 && { offsets: this.#offsets } };
  }
}

class TextData {
  readonly #scanner: Scanner;
  /** Whether the first and last row of each element ended with a line, as they do if the counts so far are right. */
  #isAligned = true;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  need({ name, count, properties }: ElementDeclaration): void {
    this.#scanner.need(count, 2 * properties.length, `rows of ${quote(name)}`);
  }

  readRows(columns: Collector[], rows: number): void {
    const scanner = this.#scanner;
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i], count = column.countWidth > 0 ? scanner.count() : 1;
        if (column.countWidth > 0) {
          scanner.need(count, 2, "values in a list");
          column.beginList(row, count);
        }
        for (let k = 0; k < count; k++) scanner.into(column.values, column.length++);
      }
      if (row === 0 || row === rows - 1) this.#isAligned &&= scanner.atLineEnd();
    }
  }

  finish(context: FormatContext): void {
    if (this.#scanner.atEnd()) return;
    if (!this.#isAligned) throw this.#scanner.error(LEFTOVER);
    context.lose(`the lines from ${this.#scanner.line} on are not read: ${LEFTOVER}`);
  }
}

class BinaryData {
  readonly #source: Source;
  readonly #littleEndian: boolean;
  #view = viewOf(new Uint8Array(0));
  /** Where the view starts in the file, and its length. */
  #base: number;
  #length = 0;
  #at = 0;
  #element = "";

  constructor(source: Source, offset: number, littleEndian: boolean) {
    this.#source = source;
    this.#base = offset;
    this.#littleEndian = littleEndian;
  }

  need({ name, count, properties }: ElementDeclaration): void {
    this.#element = name;
    this.#check(count * properties.reduce((sum, { type, countType }) => sum + widthOf(countType ?? type), 0));
  }

  readRows(columns: Collector[], rows: number): void {
    if (columns.every(({ width, countWidth }) => width === 4 && countWidth === 0)) this.#readWords(columns, rows);
    else this.#readAny(columns, rows);
  }

  /** Rows of nothing but 32-bit numbers, as most vertices are, go a block and a column at a time. */
  #readWords(columns: Collector[], rows: number): void {
    const stride = 4 * columns.length, littleEndian = this.#littleEndian;
    for (let left = rows, count; left > 0; left -= count) {
      count = Math.min(left, Math.ceil(BLOCK / stride));
      const start = this.#take(count * stride), view = this.#view;
      for (let i = 0; i < columns.length; i++) {
        const words = viewAs("int32", columns[i].values).subarray(columns[i].length, columns[i].length += count);
        for (let row = 0, at = start + 4 * i; row < count; row++, at += stride) {
          words[row] = view.getInt32(at, littleEndian);
        }
      }
    }
  }

  #readAny(columns: Collector[], rows: number): void {
    for (let row = 0; row < rows; row++) {
      for (let i = 0; i < columns.length; i++) {
        const column = columns[i], { width, countWidth } = column;
        const count = countWidth > 0 ? this.#count(countWidth) : 1, start = this.#take(count * width);
        if (countWidth > 0) column.beginList(row, count);
        copyValues(this.#view, start, column.view, column.length * width, count * width, width, this.#littleEndian);
        column.length += count;
      }
    }
  }

  finish(): void {
    // Some programs end the file with a line break or with padding.
    const offset = this.#base + this.#at, rest = this.#source.read(offset, BLOCK);
    if (rest.some((byte) => ![0, 10, 13, 26, 32].includes(byte))) throw new MeshError(LEFTOVER, { offset });
  }

  #count(width: number): number {
    const at = this.#take(width), view = this.#view;
    if (width === 1) return view.getUint8(at);
    return width === 2 ? view.getUint16(at, this.#littleEndian) : view.getUint32(at, this.#littleEndian);
  }

  /** Moves past `length` bytes, and returns where they start in the view. */
  #take(length: number): number {
    if (this.#at + length > this.#length) {
      this.#check(length);
      this.#view = viewOf(this.#source.read(this.#base += this.#at, Math.max(BLOCK, length)));
      this.#length = this.#view.byteLength;
      this.#at = 0;
    }
    return (this.#at += length) - length;
  }

  #check(length: number): void {
    const offset = this.#base + this.#at, left = this.#source.size - offset;
    if (length <= left) return;
    const reason = `element ${quote(this.#element)} needs ${length} more bytes, but only ${left} follow`;
    throw new MeshError(`${reason}; the file is cut short, or a count is wrong`, { offset });
  }
}
