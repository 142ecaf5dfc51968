// The words, settings and numbers of a Tecplot file. Commas count as blanks.

import { decodeText, List, MAX_NAME_BYTES, Scanner, type Source } from "../../plugin.ts";

const [QUOTE, APOSTROPHE, OPEN, CLOSE, STAR, COMMA, EQUALS, BACKSLASH] = [34, 39, 40, 41, 42, 44, 61, 92];

/** The words that begin a record. */
const RECORDS = /^(title|filetype|variables|zone|text|geometry|customlabels|datasetauxdata|varauxdata)$/i;

export class Tokens {
  readonly scanner: Scanner;
  /** How often the last value is still to be repeated. `3*0.5` stands for three values. */
  #repeats = 0;
  #value = 0;

  constructor(source: Source) {
    this.scanner = new Scanner(source, { comment: "#", delimiters: ',="(*' });
  }

  /** Skips to the next token, and tells whether there is none. */
  atEnd(): boolean {
    while (!this.scanner.atEnd()) if (!this.scanner.accept(COMMA)) return false;
    return true;
  }

  atNumber(): boolean {
    if (this.#repeats > 0) return true;
    if (this.atEnd()) return false;
    return /[-+.\d]/.test(String.fromCharCode(this.scanner.peek())) || /^(nan|inf(inity)?)$/i.test(this.#nextWord());
  }

  /** Whether the file ends or a record begins. */
  atRecord(): boolean {
    return this.#repeats === 0 && (this.atEnd() || RECORDS.test(this.#nextWord()));
  }

  acceptEquals(): boolean {
    return !this.scanner.atEnd() && this.scanner.accept(EQUALS);
  }

  /** A word, or what is between quotes or brackets. */
  text(): string {
    const scanner = this.scanner;
    this.atEnd();
    if (scanner.accept(QUOTE)) return this.#until(QUOTE);
    if (scanner.accept(APOSTROPHE)) return this.#until(APOSTROPHE);
    if (scanner.accept(OPEN)) return this.#until(CLOSE);
    let word = scanner.word();
    if (word === "") throw scanner.expected("a word");
    // As in `T(K)` and `rho*u`.
    while (word.length < MAX_NAME_BYTES && (scanner.peek() === OPEN || scanner.peek() === STAR)) {
      if (scanner.accept(OPEN)) word += `(${this.#until(CLOSE)})`;
      else word += scanner.accept(STAR) && scanner.peek() > 32 ? "*" + scanner.word() : "*";
    }
    return word;
  }

  number(): number {
    if (this.#repeats > 0) return (this.#repeats--, this.#value);
    const scanner = this.scanner, value = scanner.number(), after = scanner.peek();
    if (after === 32 ? scanner.peek(1) === COMMA : after === COMMA) this.atEnd();
    if (after !== STAR) return value;
    if (!Number.isSafeInteger(value) || value < 1) throw scanner.error(`a value cannot be repeated ${value} times`);
    scanner.accept(STAR);
    this.#repeats = value - 1;
    this.#value = scanner.number();
    this.atEnd();
    return this.#value;
  }

  /** The next `count` values. Repeats let a short file hold many, so the array grows as they come. */
  numbers(count: number): Float64Array {
    const values = new List("float64", Math.min(count, this.scanner.remaining >>> 1));
    for (let i = 0; i < count; i++) values.push(this.number());
    return values.finish();
  }

  /** The same for whole numbers from `least` to `most`. They are returned less `base`. */
  integers(count: number, least: number, most: number, what: string, base = 0): Uint32Array {
    const values = new List("uint32", Math.min(count, this.scanner.remaining >>> 1));
    for (let i = 0; i < count; i++) {
      const value = this.number();
      if (!(value >= least && value <= most && Number.isInteger(value))) {
        throw this.scanner.error(`expected ${what} from ${least} to ${most}, found ${value}`);
      }
      values.push(Math.max(value - base, -1));
    }
    return values.finish();
  }

  #nextWord(): string {
    const mark = this.scanner.mark(), word = this.scanner.word();
    this.scanner.reset(mark);
    return word;
  }

  #until(end: number): string {
    const scanner = this.scanner, bytes: number[] = [], start = scanner.mark();
    while (!scanner.accept(end)) {
      if (scanner.peek() === BACKSLASH && scanner.peek(1) === end) scanner.accept(BACKSLASH);
      const byte = scanner.peek();
      if (byte < 0 || bytes.push(byte) > MAX_NAME_BYTES) {
        scanner.reset(start);
        throw scanner.error(`no ${String.fromCharCode(end)} closes the text that starts here`);
      }
      if (byte === 10 || byte === 13) scanner.nextLine();
      else scanner.accept(byte);
    }
    return decodeText(Uint8Array.from(bytes));
  }
}
