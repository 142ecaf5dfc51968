// Cuts text into lines and numbers.

import { List } from "../../../core/arrays/list.ts";
import { scaleDecimal } from "../../../core/text/decimal.ts";

/** The numbers of a text, and its lines. The arrays of the lines have one more entry, for the end. */
export interface Tokens {
  bytes: Uint8Array;
  values: Float64Array;
  starts: Uint32Array;
  ends: Uint32Array;
  /** Where each line starts in the bytes. */
  lineStarts: Uint32Array;
  /** The first number of each line. */
  firsts: Uint32Array;
  /** A hash of each line without its numbers and the spaces before them. It is odd if they are hexadecimal. */
  shapes: Int32Array;
}

/** A line with more numbers than this is taken as a line for each. */
const MAX_COLUMNS = 96;
const MAX_NUMBER_LENGTH = 64;
const LINE_FEED = 10, RETURN = 13, SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;

const DIGIT = 1, HEX_LETTER = 2, WORD = 4, BLANK = 8, EXPONENT = 16;
const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => {
  const has = (pattern: RegExp, bit: number): number => pattern.test(String.fromCharCode(code)) ? bit : 0;
  return has(/\d/, DIGIT) | has(/[a-f]/i, HEX_LETTER) | has(/\w/, WORD) | has(/[ \t\r]/, BLANK) |
    has(/[de]/i, EXPONENT);
});

/** Whether a sample of the bytes has next to no control characters. */
export function isText(bytes: Uint8Array): boolean {
  // An odd stride meets every byte of a binary number.
  const stride = bytes.length >> 11 | 1;
  let controls = 0;
  for (let at = 0; at < bytes.length; at += stride) if (bytes[at] < 9 || (bytes[at] > 13 && bytes[at] < 27)) controls++;
  return controls * stride * 500 <= bytes.length;
}

export function tokenize(bytes: Uint8Array): Tokens {
  return new Tokenizer(bytes).run();
}

class Tokenizer {
  readonly #bytes: Uint8Array;
  readonly #values: List<"float64">;
  readonly #starts: List<"uint32">;
  readonly #ends: List<"uint32">;
  readonly #lineStarts: List<"uint32">;
  readonly #firsts: List<"uint32">;
  readonly #shapes: List<"int32">;
  /** Hexadecimal lines go on as such, though many of them have only decimal digits. */
  #isHex = false;

  constructor(bytes: Uint8Array) {
    const guess = 16 + (bytes.length >> 3);
    this.#bytes = bytes;
    this.#values = new List("float64", guess);
    this.#starts = new List("uint32", guess);
    this.#ends = new List("uint32", guess);
    this.#lineStarts = new List("uint32", guess >> 1);
    this.#firsts = new List("uint32", guess >> 1);
    this.#shapes = new List("int32", guess >> 1);
  }

  run(): Tokens {
    const bytes = this.#bytes, lineEnd = bytes.includes(LINE_FEED) ? LINE_FEED : RETURN;
    for (let start = 0, end; start < bytes.length; start = end) {
      const first = this.#values.length;
      end = this.#isHex ? this.#hexLine(start) : -1;
      if (end < 0) end = this.#decimalLine(start, lineEnd);
      const count = this.#values.length - first;
      if (count <= MAX_COLUMNS) this.#addLine(start, end, first, count);
      else {
        for (let i = first, last = first + count - 1, ends = this.#ends.values; i <= last; i++) {
          this.#addLine(i > first ? ends[i - 1] : start, i < last ? ends[i] : end, i, 1);
        }
      }
    }
    this.#lineStarts.push(bytes.length);
    this.#firsts.push(this.#values.length);
    return {
      bytes,
      values: this.#values.values,
      starts: this.#starts.values,
      ends: this.#ends.values,
      lineStarts: this.#lineStarts.finish(),
      firsts: this.#firsts.finish(),
      shapes: this.#shapes.finish(),
    };
  }

  #addLine(start: number, end: number, first: number, count: number): void {
    const bytes = this.#bytes, starts = this.#starts.values, ends = this.#ends.values;
    let hash = count, at = start;
    for (let i = first; i <= first + count; i++) {
      let stop = i < first + count ? starts[i] : end;
      if (i < first + count) { while (stop > at && bytes[stop - 1] === SPACE) stop--; }
      for (; at < stop; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
      hash = Math.imul(hash ^ hash >>> 15 ^ 256, 0x2c1b3c6d);
      at = ends[i];
    }
    this.#lineStarts.push(start);
    this.#firsts.push(first);
    this.#shapes.push((hash ^ hash >>> 15) & ~1 | Number(this.#isHex));
  }

  #add(value: number, start: number, end: number): void {
    this.#values.push(value);
    this.#starts.push(start);
    this.#ends.push(end);
  }

  #dropFrom(first: number): void {
    this.#values.length = this.#starts.length = this.#ends.length = first;
  }

  /** Returns where the line ends. */
  #decimalLine(start: number, lineEnd: number): number {
    const bytes = this.#bytes, first = this.#values.length;
    let at = start, mayBeHex = false;
    this.#isHex = false;
    while (at < bytes.length) {
      const byte = bytes[at], kind = CLASSES[byte];
      if (byte === lineEnd) {
        at++;
        break;
      }
      if (kind & DIGIT || byte === MINUS || byte === POINT || byte === PLUS) at = this.#number(at);
      else if (kind & WORD) {
        mayBeHex ||= (kind & HEX_LETTER) !== 0;
        while (CLASSES[bytes[++at]] & WORD);
      } else at++;
    }
    // A line such as "f 1 2 3" is no hexadecimal one, so the letters must come after the first word.
    if (!mayBeHex || !/^\s*\d\w* [\da-f\s]+$/i.test(latin1(bytes, start, Math.min(at, start + 200)))) return at;
    this.#dropFrom(first);
    this.#isHex = lineEnd === LINE_FEED && this.#hexLine(start) >= 0;
    return at;
  }

  /** Returns where the line ends, or -1 if it has anything but hexadecimal numbers. */
  #hexLine(start: number): number {
    const bytes = this.#bytes, first = this.#values.length;
    let at = start;
    while (at < bytes.length && bytes[at] !== LINE_FEED) {
      const from = at;
      let value = 0;
      for (; CLASSES[bytes[at]] & (DIGIT | HEX_LETTER); at++) {
        value = 16 * value + (bytes[at] & 15) + 9 * (bytes[at] >> 6);
      }
      if (at > from && at - from <= 8) this.#add(value, from, at);
      else if (at > from || !(CLASSES[bytes[at++]] & BLANK)) {
        this.#dropFrom(first);
        return -1;
      }
    }
    return Math.min(at + 1, bytes.length);
  }

  /** Reads the number at `start`, if there is one. Returns where to go on. */
  #number(start: number): number {
    const bytes = this.#bytes, sign = bytes[start];
    let at = sign === MINUS || sign === PLUS ? start + 1 : start;
    let head = 0, tail = 0, tailDigits = 0, exponent = 0, digits = 0, hasPoint = false;
    for (;; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (head < 1e14) head = 10 * head + digit;
        else {
          tail = 10 * tail + digit;
          tailDigits++;
        }
        digits++;
        if (hasPoint) exponent--;
      } else if (bytes[at] === POINT && !hasPoint) hasPoint = true;
      else break;
    }
    if (digits === 0) return start + 1;
    if (CLASSES[bytes[at]] & EXPONENT) {
      const from = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
      let end = from, power = 0;
      for (; end < from + 3 && CLASSES[bytes[end]] & DIGIT; end++) power = 10 * power + bytes[end] - ZERO;
      // Without a point or a sign, "1d2" is more likely hexadecimal.
      if (end > from && (hasPoint || from > at + 1)) {
        exponent += bytes[at + 1] === MINUS ? -power : power;
        at = end;
      }
    }
    if (at - start > MAX_NUMBER_LENGTH) return at;
    let size = tailDigits > 15 ? NaN : scaleDecimal(head, tail, tailDigits, exponent);
    if (Number.isNaN(size)) size = Math.abs(Number(latin1(bytes, start, at).replace(/d/i, "e")));
    if (Number.isFinite(size)) this.#add(sign === MINUS ? -size : size, start, at);
    return at;
  }
}

export function latin1(bytes: Uint8Array, start: number, end: number): string {
  return String.fromCharCode.apply(null, bytes.subarray(start, end) as unknown as number[]);
}
