import { type FormatContext, List, type NumberArray, quote, type Scanner } from "../../plugin.ts";
import { hasDecimalComma, isFailed, isMissing, isPlainNumber, plainDigits } from "./text_cells.ts";

/** A column of numbers. It is float64, unless it is made of integers that need 64 bits. */
export class NumberColumn {
  readonly values: List<"float64"> = new List("float64");
  readonly #name: string;
  readonly #isAxis: boolean;
  readonly #context: FormatContext;
  /** The integers from 2^53 up, by their rows. */
  readonly #large = new Map<number, bigint>();
  #hasFailed = false;
  #hasOverflowed = false;

  constructor(name: string, isAxis: boolean, context: FormatContext) {
    this.#name = quote(name);
    this.#isAxis = isAxis;
    this.#context = context;
  }

  /** Adds a cell that is not an everyday number, and returns false if it is no number at all. */
  add(cell: string, { line }: Pick<Scanner, "line">): boolean {
    if (cell === "" || isMissing(cell)) {
      if (this.#isAxis) return false;
      if (isFailed(cell) && !this.#hasFailed) {
        this.#hasFailed = true;
        this.#context.warn(`the column ${this.#name} has NaN for cells such as ${quote(cell)} on line ${line}`);
      }
      this.values.push(NaN);
      return true;
    }
    const digits = plainDigits(cell);
    const text = hasDecimalComma(digits) ? digits.replaceAll(".", "").replace(",", ".") : digits;
    if (!isPlainNumber(text)) return false;
    const isInfinite = /inf/i.test(text);
    const value = isInfinite ? (text[0] === "-" ? -Infinity : Infinity) : Number(text.replace(/d/i, "e"));
    if (Math.abs(value) === Infinity && !isInfinite && !this.#hasOverflowed) {
      this.#hasOverflowed = true;
      this.#context.lose(`${quote(cell)} on line ${line} is too large for float64, and is read as infinite`);
    }
    if (/^[+-]?\d{16,308}$/.test(text) && !Number.isSafeInteger(value)) {
      this.#large.set(this.values.length, BigInt(text));
    }
    this.values.push(value);
    return true;
  }

  finish(): NumberArray {
    const values = this.values.finish(), large = this.#large;
    if (large.size === 0) return values;
    if (!this.#isAxis && values.every((value, row) => Number.isSafeInteger(value) || large.has(row))) {
      const integers = Array.from(values, (value, row) => large.get(row) ?? BigInt(value));
      if (integers.every((value) => BigInt.asIntN(64, value) === value)) return BigInt64Array.from(integers);
      if (integers.every((value) => BigInt.asUintN(64, value) === value)) return BigUint64Array.from(integers);
    }
    // The shortest digits of a float64 stand for that float64, and are not rounded.
    const rounded = [...large].find(([row, value]) => BigInt(values[row]) !== value && `${values[row]}` !== `${value}`);
    if (rounded) this.#context.lose(`the column ${this.#name} is float64, which rounds integers such as ${rounded[1]}`);
    return values;
  }
}
