import {
  type Column,
  decodeText,
  type FormatContext,
  List,
  MAX_NAME_BYTES,
  MeshError,
  plural,
  quote,
  type Scanner,
} from "../../plugin.ts";
import { hasDecimalComma, unguard } from "./text_cells.ts";
import type { TextLayout } from "./text_layout.ts";
import { NumberColumn } from "./text_numbers.ts";

const [TAB, LF, CR, SPACE, QUOTE, HASH, PERCENT, SLASH] = [9, 10, 13, 32, 34, 35, 37, 47];

/** Reads the rows of a table of text. */
export class RowReader {
  /** The number of rows in each scan, if the file gives counts as a .pts does. */
  readonly counts: number[] = [];
  readonly #scanner: Scanner;
  readonly #layout: TextLayout;
  readonly #context: FormatContext;
  /** The byte between cells, or -1 for blanks. */
  readonly #separator: number;
  readonly #text = new List("uint8");

  constructor(scanner: Scanner, layout: TextLayout, context: FormatContext) {
    this.#scanner = scanner;
    this.#layout = layout;
    this.#context = context;
    this.#separator = layout.separator === "" ? -1 : layout.separator.charCodeAt(0);
  }

  /** Reads to the end of the file. A missing number is NaN, but among the `axes` it is an error, as is text. */
  read(names: readonly string[], axes: readonly number[]): Column[] {
    const scanner = this.#scanner, separator = this.#separator;
    const columns = this.#layout.columns.map(({ isNumeric }, k) =>
      isNumeric || axes.includes(k) ? new NumberColumn(names[k], axes.includes(k), this.#context) : [] as string[]
    );
    let count = this.#layout.count, rows = 0;
    while (!scanner.atEnd()) {
      if (this.#skipsComment() || this.#skipsEmptyRow()) continue;
      const next = rows === count ? this.#readCount() : undefined;
      if (next !== undefined) {
        this.counts.push(rows);
        [count, rows] = [next, 0];
        continue;
      }
      this.#readRow(columns, separator);
      rows++;
    }
    if (count !== undefined) {
      this.counts.push(rows);
      const found = `the file announces ${plural(count, "point")}, but has ${rows}`;
      if (rows !== count) this.#context.warn(`${found}; it is cut short, or the count is wrong`);
    }
    return columns.map((column, k) => ({ name: names[k], values: Array.isArray(column) ? column : column.finish() }));
  }

  #readRow(columns: (NumberColumn | string[])[], separator: number): void {
    const scanner = this.#scanner;
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      if (Array.isArray(column)) column.push(unguard(this.#readCell()));
      else if (this.#layout.hasDecimalCommas || !this.#readsNumber(column)) this.#readRareNumber(column);
      if (!scanner.atLineEnd() && separator >= 0 && !scanner.accept(separator)) {
        throw scanner.expected(JSON.stringify(this.#layout.separator));
      }
    }
    while (!scanner.atLineEnd() && !this.#skipsComment()) {
      if (!scanner.accept(separator)) {
        throw scanner.expected(`the row to end after ${columns.length} columns, as the first does`);
      }
    }
  }

  /** Takes an everyday number, or stays in its place. */
  #readsNumber(column: NumberColumn): boolean {
    const scanner = this.#scanner;
    if (scanner.atLineEnd() || scanner.peek() === this.#separator || scanner.peek() === QUOTE) return false;
    const { offset, line } = scanner;
    try {
      const value = scanner.number();
      if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER)) {
        column.values.push(value);
        return true;
      }
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
    }
    scanner.reset({ offset, line });
    return false;
  }

  #readRareNumber(column: NumberColumn): void {
    const scanner = this.#scanner, { hasDecimalCommas, separator } = this.#layout;
    if (separator === "" && scanner.atLineEnd()) throw scanner.expected("a number");
    const cell = this.#readCell().trim();
    // The first rows may have had whole numbers alone, and semicolons are there to leave the comma free.
    if (hasDecimalComma(cell) ? !hasDecimalCommas && separator !== ";" : hasDecimalCommas && /^[^#]*\.\d/.test(cell)) {
      throw scanner.error(`${quote(cell)} has another decimal mark than the first rows, or groups its digits`);
    }
    if (!column.add(cell, scanner)) throw scanner.error(`expected a number, found ${cell ? quote(cell) : "none"}`);
  }

  #readCell(): string {
    const scanner = this.#scanner, separator = this.#separator, text = this.#text;
    scanner.atLineEnd();
    const isQuoted = scanner.accept(QUOTE);
    for (text.length = 0; text.length <= MAX_NAME_BYTES;) {
      const byte = scanner.peek();
      if (isQuoted && byte < 0) throw scanner.expected("a closing quote");
      const ends = isQuoted
        ? scanner.accept(QUOTE) && scanner.peek() !== QUOTE
        : byte < 0 || byte === LF || byte === CR ||
          (separator < 0 ? byte === SPACE || byte === TAB : byte === separator);
      if (ends) {
        const cell = decodeText(text.values.subarray(0, text.length));
        return isQuoted ? cell : cell.trimEnd();
      }
      if (byte === LF) scanner.line++;
      scanner.accept(byte);
      text.push(byte);
    }
    throw scanner.error(`a cell is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  }

  /** Takes a line that holds only a count. */
  #readCount(): number | undefined {
    const start = this.#scanner.mark(), line = this.#scanner.restOfLine();
    if (/^\d{1,15}\s*$/.test(line)) return Number(line);
    this.#scanner.reset(start);
    return undefined;
  }

  #skipsComment(): boolean {
    const scanner = this.#scanner, byte = scanner.peek();
    if (byte !== HASH && byte !== PERCENT && byte !== SLASH) return false;
    const start = scanner.mark(), isComment = this.#layout.isComment(scanner.restOfLine());
    if (!isComment) scanner.reset(start);
    return isComment;
  }

  /** A spreadsheet saves an empty row as separators alone. */
  #skipsEmptyRow(): boolean {
    const scanner = this.#scanner;
    if (scanner.peek() !== this.#separator && scanner.peek() !== QUOTE) return false;
    const start = scanner.mark();
    while (!scanner.atLineEnd() && (scanner.accept(this.#separator) || scanner.accept(QUOTE)));
    if (scanner.atLineEnd()) return true;
    scanner.reset(start);
    return false;
  }
}
