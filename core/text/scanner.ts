import {
  type ArrayOf,
  bytesOf,
  isBig,
  newArray,
  type NumberArray,
  type NumberType,
  swapBytes,
  typeOf,
  widthOf,
} from "../arrays/arrays.ts";
import { isFloat32Tie, parseFloat32, POWERS_OF_TEN, scaleDecimal } from "./decimal.ts";
import { MeshError, quote, type Reporter } from "../errors.ts";
import { MAX_NAME_BYTES } from "../limits.ts";
import type { Source } from "../bytes/source.ts";
import { decodeText, plainText } from "./text.ts";

/** The syntax of a text format. */
export interface ScannerOptions {
  /** A character that starts a comment, which runs to the end of the line. */
  comment?: string;
  /** Characters that end a word or a number as a blank does, but are not skipped: "/" in OBJ, "," in CSV. */
  delimiters?: string;
  /** True if records are lines, so that a missing word or number is an error and is not sought on the next line. */
  lines?: boolean;
  /** True if a backslash at the end of a line joins the next one. */
  continuation?: boolean;
  /** True if the file is not text at its start, so that no byte-order mark or UTF-16 is looked for. */
  binary?: boolean;
  /** Is told of a number too large for its type of float, which is then infinite. Without it, that is an error. */
  reporter?: Pick<Reporter, "lose">;
}

/** A place that a scanner can return to. */
export interface Mark {
  /** The byte, from 0. */
  offset: number;
  /** The line, from 1. */
  line: number;
}

const WINDOW = 1 << 20;
/** The quick number parsers look no further than this, and so need no test for the end of the window. */
const LOOKAHEAD = 64;
const [LF, CR, PLUS, MINUS, DOT, ZERO, BACKSLASH] = [10, 13, 43, 45, 46, 48, 92];
const [PLAIN, BLANK, BREAK, COMMENT, DELIMITER] = [0, 1, 2, 3, 4];
const NANS = new Float64Array(Uint32Array.of(0, 0x7ff80000, 0, 0xfff80000).buffer);

/**
 * Reads words, numbers and binary blocks from a file, a window of bytes at a time, and counts lines for errors.
 * A line ends at LF, CRLF or CR. Numbers are correctly rounded, and may be `nan`, `inf` or Fortran's `1.0D+03`.
 */
export class Scanner {
  /** The current line, from 1. */
  line = 1;
  /** The text being read, after any byte-order mark or UTF-16 is undone. Offsets count in it. */
  readonly source: Source;
  readonly #classes = new Uint8Array(256);
  readonly #lines: boolean;
  readonly #continuation: boolean;
  readonly #reporter?: Pick<Reporter, "lose">;
  #window: Uint8Array = new Uint8Array(0);
  #base = 0;
  #at = 0;
  /** Where the last number began in the window. */
  #start = 0;
  /** Lines mean nothing once binary data has passed. */
  #sawBinary: boolean;

  /** Starts at the beginning of `source`. */
  constructor(source: Source, options: ScannerOptions = {}) {
    this.source = options.binary ? source : plainText(source);
    this.#sawBinary = options.binary ?? false;
    this.#lines = options.lines ?? false;
    this.#continuation = options.continuation ?? false;
    this.#reporter = options.reporter;
    // 26 is the end-of-file mark that DOS programs leave.
    for (const blank of [32, 9, 11, 12, 26]) this.#classes[blank] = BLANK;
    this.#classes[LF] = this.#classes[CR] = BREAK;
    for (const c of options.delimiters ?? "") this.#classes[c.charCodeAt(0)] = DELIMITER;
    if (options.comment) this.#classes[options.comment.charCodeAt(0)] = COMMENT;
  }

  /** The current byte, from 0. */
  get offset(): number {
    return this.#base + this.#at;
  }

  /** How many bytes are left. */
  get remaining(): number {
    return this.source.size - this.offset;
  }

  /** The current place. */
  mark(): Mark {
    return { offset: this.offset, line: this.line };
  }

  /** Goes to a place. */
  reset({ offset, line }: Mark): void {
    this.line = line;
    this.#seek(offset);
  }

  /** An error at the current place, for the caller to throw. */
  error(reason: string): MeshError {
    return new MeshError(reason, this.#sawBinary ? { offset: this.offset } : { line: this.line });
  }

  /** An error that says what should come next and what does. */
  expected(what: string): MeshError {
    if (this.atLineEnd()) return this.error(`expected ${what}, but the ${this.remaining ? "line" : "file"} ends`);
    const found = decodeText(this.source.read(this.offset, 61)).split(/[ \t\r\n]/)[0];
    if (found.startsWith("\ufeff")) return this.error(`expected ${what}, found a byte-order mark; remove it`);
    const hint = /^[+-]?\d*,\d+(e[+-]?\d+)?;?$/i.test(found) ? "; a decimal comma must be written as a point" : "";
    return this.error(`expected ${what}, found ${quote(found)}${hint}`);
  }

  /** Checks that `count` things of at least `bytesEach` can follow. Call it before allocating for a count. */
  need(count: number, bytesEach: number, what: string): void {
    // The last thing in a text file needs no separator.
    if (count >= 0 && count * bytesEach <= this.remaining + 1) return;
    throw this.error(
      `the file claims ${count} ${what}, but only ${this.remaining} bytes follow; it is cut short, or the count is wrong`,
    );
  }

  /** The byte `ahead` places on, without skipping anything, or -1 past the end. */
  peek(ahead = 0): number {
    if (this.#at + ahead >= this.#window.length) this.#slide(ahead + 1);
    return this.#at + ahead < this.#window.length ? this.#window[this.#at + ahead] : -1;
  }

  /** Takes the very next byte if it is `byte`. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.#at++;
    return true;
  }

  /** Skips blanks, and tells whether only a comment is left on the line. */
  atLineEnd(): boolean {
    for (;; this.#at++) {
      const byte = this.peek();
      if (byte < 0) return true;
      const kind = this.#classes[byte];
      if (kind === BLANK) continue;
      if (byte !== BACKSLASH || !this.#joinLine()) return kind === BREAK || kind === COMMENT;
      this.#at--;
    }
  }

  /** Skips blanks, comments and line endings, and tells whether the file ends. */
  atEnd(): boolean {
    while (this.atLineEnd()) {
      if (this.peek() < 0) return true;
      this.nextLine();
    }
    return false;
  }

  /** Skips the rest of the line and exactly one line ending. */
  nextLine(): void {
    let byte = this.peek();
    for (; byte >= 0 && byte !== LF && byte !== CR; byte = this.peek()) this.#at++;
    if (byte < 0) return;
    this.#at++;
    if (byte === CR) this.accept(LF);
    this.line++;
  }

  /** The rest of the line, with its blanks and any comment, and then goes to the next line. For titles and names. */
  restOfLine(maxBytes: number = MAX_NAME_BYTES): string {
    let length = 0;
    for (let byte = this.peek(); byte >= 0 && byte !== LF && byte !== CR; byte = this.peek(++length)) {
      if (length >= maxBytes) throw this.error(`a line is longer than the limit of ${maxBytes} bytes`);
    }
    const text = this.#take(length);
    this.nextLine();
    return text;
  }

  /** The next word, or "" if there is none. */
  word(): string {
    this.#skip();
    return this.#take(this.#wordLength());
  }

  /** The next word in lower case, or "" if there is none. */
  keyword(): string {
    return this.word().toLowerCase();
  }

  /** Takes the next word if it is `keyword`, which is given in lower case, in any case. It allocates nothing. */
  acceptKeyword(keyword: string): boolean {
    this.#skip();
    for (let i = 0; i < keyword.length; i++) {
      const byte = this.peek(i);
      if ((byte >= 65 && byte <= 90 ? byte + 32 : byte) !== keyword.charCodeAt(i)) return false;
    }
    const after = this.peek(keyword.length);
    if (after >= 0 && this.#classes[after] === PLAIN) return false;
    this.#at += keyword.length;
    return true;
  }

  /** The next number, as the nearest float64. */
  number(): number {
    let at = this.#beginNumber();
    const bytes = this.#window, stop = Math.min(bytes.length, at + LOOKAHEAD) - 1, negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    // The first 15 significant digits make `head`, and the others `tail`. Integers add up faster than floats, so the
    // first nine gather in `high`, and the next six in `low`.
    let high = 0, low = 0, lowDigits = 0, tail = 0, tailDigits = 0, point = -1;
    const first = at;
    for (; at < stop; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit !== DOT - ZERO || point >= 0) break;
        point = at;
      } else if (high < 1e8) high = high * 10 + digit | 0;
      else if (lowDigits < 6) {
        low = low * 10 + digit | 0;
        lowDigits++;
      } else {
        tail = tail * 10 + digit | 0;
        tailDigits++;
      }
    }
    const head = high * POWERS_OF_TEN[lowDigits] + low;
    let exponent = point < 0 ? 0 : point + 1 - at, sound = at - first > (point < 0 ? 0 : 1) && tailDigits <= 6;
    if (at + 1 < stop && (bytes[at] | 33) === 101) { // e, E, d or D
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      let written = 0;
      sound &&= bytes[at] - ZERO >>> 0 <= 9;
      for (; at < stop && bytes[at] - ZERO >>> 0 <= 9; at++) written = written * 10 + bytes[at] - ZERO;
      exponent += sign === MINUS ? -written : written;
    }
    const value = sound && at <= stop && this.#classes[bytes[at]] !== PLAIN
      ? scaleDecimal(head, tail, tailDigits, exponent)
      : NaN;
    if (value !== value) return this.#rareNumber("float64");
    this.#at = at;
    return negative ? -value : value;
  }

  /** The next number, as the nearest float32. */
  float32(): number {
    const value = this.number(), rounded = Math.fround(value);
    if (!isFloat32Tie(value) && Math.abs(rounded) !== Infinity) return rounded;
    this.#at = this.#start;
    return this.#rareNumber("float32");
  }

  /** The next number, which must be whole and below 2^53 in size. */
  integer(): number {
    let at = this.#beginNumber(), value = 0;
    const bytes = this.#window, negative = bytes[at] === MINUS;
    if (negative) at++;
    const first = at, stop = Math.min(bytes.length - 1, at + 9);
    for (let digit = 0; at < stop && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + digit | 0;
    if (at === first || this.#classes[bytes[at]] === PLAIN) return this.#rareInteger();
    this.#at = at;
    return negative ? 0 - value : value;
  }

  /** The next number, which is written in hexadecimal and must be below 2^31. */
  hexadecimal(): number {
    let at = this.#beginNumber(), value = 0;
    const bytes = this.#window, first = at;
    for (; at < bytes.length && value < 1 << 27; at++) {
      const digit = bytes[at] - ZERO, letter = (bytes[at] | 32) - 97;
      if (digit >>> 0 > 9 && letter >>> 0 > 5) break;
      value = value << 4 | (digit >>> 0 > 9 ? letter + 10 : digit);
    }
    if (at === first || this.#classes[bytes[at]] === PLAIN) throw this.expected("a hexadecimal number");
    this.#at = at;
    return value;
  }

  /** The next number, which must be a whole number that is not negative. */
  count(): number {
    const count = this.integer();
    if (count < 0) throw this.error(`expected a count, found ${count}`);
    return count;
  }

  /** Reads the next number into `values[index]`, and refuses one that the type cannot hold. */
  into(values: NumberArray, index: number): void {
    if (values instanceof Float64Array) values[index] = this.number();
    else if (values instanceof Float32Array) values[index] = this.float32();
    else this.#store(values, index, isBig(values) ? this.#bigint() : this.integer());
  }

  /** The next `count` numbers, written as text. */
  numbers<T extends NumberType>(type: T, count: number, what = "values"): ArrayOf[T] {
    this.need(count, 2, what);
    const values: NumberArray = newArray(type, count);
    if (values instanceof Float64Array) { for (let i = 0; i < count; i++) values[i] = this.number(); }
    else if (values instanceof Float32Array) { for (let i = 0; i < count; i++) values[i] = this.float32(); }
    else if (isBig(values)) { for (let i = 0; i < count; i++) this.into(values, i); }
    else if (values instanceof Uint32Array && !this.#lines) {
      for (let i = 0; (i = this.#plainIndices(values, i)) < count; i++) this.#store(values, i, this.integer());
    } else for (let i = 0; i < count; i++) this.#store(values, i, this.integer());
    return values as ArrayOf[T];
  }

  /** The very next `length` bytes, which must not be changed. */
  bytes(length: number, what = "bytes of data"): Uint8Array {
    this.#sawBinary = true;
    if (!(length >= 0 && length <= this.remaining)) {
      throw this.error(`expected ${length} ${what}, but only ${this.remaining} bytes follow; the file is cut short`);
    }
    if (length > 0) this.peek(length - 1);
    return this.#window.subarray(this.#at, this.#at += length);
  }

  /** The very next `count` numbers, written in binary. */
  binary<T extends NumberType>(type: T, count: number, littleEndian: boolean, what = "values"): ArrayOf[T] {
    this.#sawBinary = true;
    this.need(count, widthOf(type), what);
    const values = newArray(type, count), bytes = bytesOf(values);
    for (let at = 0; at < bytes.length; at += WINDOW) bytes.set(this.bytes(Math.min(WINDOW, bytes.length - at)), at);
    return littleEndian ? values : swapBytes(values);
  }

  /** Fills `values` from `index` on while the window has up to nine digits between blanks or LFs. Tells where it stops. */
  #plainIndices(values: Uint32Array, index: number): number {
    const bytes = this.#window, stop = bytes.length - 1;
    let at = this.#at, line = this.line;
    while (index < values.length && at < stop) {
      let byte = bytes[at];
      if (byte === 32 || byte === LF) {
        if (byte === LF) line++;
        byte = bytes[++at];
        if (byte <= 32) continue;
      }
      let end = at, value = 0;
      for (; byte - ZERO >>> 0 <= 9 && end < stop; byte = bytes[++end]) value = value * 10 + (byte - ZERO) | 0;
      if (end === at || end - at > 9 || (byte !== 32 && byte !== LF)) break;
      values[index++] = value;
      at = end;
    }
    this.#at = at;
    this.line = line;
    return index;
  }

  #store(values: NumberArray, index: number, value: number | bigint): void {
    values[index] = value;
    if (values[index] !== value) throw this.error(`${value} does not fit the type ${typeOf(values)}`);
  }

  #seek(offset: number): void {
    if (offset < this.#base || offset > this.#base + this.#window.length) {
      this.#base = offset;
      this.#window = new Uint8Array(0);
    }
    this.#at = offset - this.#base;
  }

  /** Moves the window to the current byte, so that it holds `length` bytes if the file does. */
  #slide(length: number): void {
    if (this.#base + this.#window.length >= this.source.size) return;
    this.#base += this.#at;
    this.#at = 0;
    this.#window = this.source.read(this.#base, Math.max(WINDOW, 2 * length));
  }

  #skip(): void {
    if (this.#lines) this.atLineEnd();
    else this.atEnd();
  }

  /** At a backslash: goes to the next line if only blanks are left on this one. */
  #joinLine(): boolean {
    if (!this.#endsLine(0)) return false;
    this.nextLine();
    return true;
  }

  #endsLine(backslash: number): boolean {
    if (!this.#continuation) return false;
    let byte = this.peek(++backslash);
    while (byte >= 0 && this.#classes[byte] === BLANK) byte = this.peek(++backslash);
    return byte < 0 || this.#classes[byte] === BREAK;
  }

  #wordLength(): number {
    for (let length = 0; length <= MAX_NAME_BYTES; length++) {
      const byte = this.peek(length);
      if (byte < 0 || this.#classes[byte] !== PLAIN || (byte === BACKSLASH && this.#endsLine(length))) return length;
    }
    throw this.error(`a word is longer than the limit of ${MAX_NAME_BYTES} bytes`);
  }

  #take(length: number): string {
    return decodeText(this.#window.subarray(this.#at, this.#at += length));
  }

  #beginNumber(): number {
    const bytes = this.#window;
    let at = this.#at;
    for (; at < bytes.length; at++) {
      if (bytes[at] === LF && !this.#lines) this.line++;
      else if (bytes[at] !== 32) break;
    }
    this.#at = at;
    if (at + LOOKAHEAD > bytes.length || bytes[at] - MINUS >>> 0 > 12) { // not one of -./0123456789
      this.#skip();
      this.peek(LOOKAHEAD);
    }
    return this.#start = this.#at;
  }

  /** Reads what the quick parser leaves: many digits, far exponents, words, and the file's last number. */
  #rareNumber(type: "float32" | "float64"): number {
    const length = this.#wordLength();
    this.#start = this.#at;
    // Fortran writes D for E, and no letter at all before an exponent of three digits.
    const text = this.#take(length).toLowerCase().replace(/(?<=[\d.])d/, "e").replace(/\.\d+(?=[+-]\d{3}$)/, "$&e");
    if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(text)) {
      const value = type === "float32" ? parseFloat32(text) : Number(text);
      if (Number.isFinite(value)) return value;
      if (!this.#reporter) throw this.error(`${quote(text)} is too large for the type ${type}`);
      this.#reporter.lose(`numbers that are too large for the type ${type} are read as infinite`);
      return value;
    }
    if (/^[+-]?(inf|infinity|1\.#inf0*)$/.test(text)) return text[0] === "-" ? -Infinity : Infinity;
    if (/^[+-]?(nan(\(\w*\))?|1\.#(ind|qnan)0*)$/.test(text)) return NANS[text[0] === "-" ? 1 : 0];
    this.#at = this.#start;
    throw this.expected("a number");
  }

  #rareInteger(): number {
    const value = this.number();
    if (Number.isSafeInteger(value)) return value + 0;
    this.#at = this.#start;
    throw this.expected("a whole number");
  }

  #bigint(): bigint {
    const value = this.number();
    if (Number.isSafeInteger(value)) return BigInt(value);
    this.#at = this.#start;
    const text = this.word();
    if (/^[+-]?\d+$/.test(text)) return BigInt(text);
    throw this.error(`expected a whole number, found ${quote(text)}`);
  }
}
