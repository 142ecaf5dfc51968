import { isBig, type NumberArray, wordsOf } from "../arrays/arrays.ts";
import { shortenFloat32 } from "./decimal.ts";
import type { Reporter } from "../errors.ts";
import { encodeText } from "./text.ts";

const CHUNK = 1 << 16;

/**
 * Collects text as bytes. A writer is a generator that yields `take()` whenever `full` is true, and once at its end.
 * Floats get the shortest digits that read back to the same bits.
 */
export class TextWriter {
  readonly #context: Pick<Reporter, "lose">;
  #bytes = new Uint8Array(2 * CHUNK);
  #length = 0;

  /** `context` is told if a NaN's payload cannot be written. */
  constructor(context: Pick<Reporter, "lose">) {
    this.#context = context;
  }

  /** Whether enough is collected to yield. */
  get full(): boolean {
    return this.#length >= CHUNK;
  }

  /** Hands over what is collected. */
  take(): Uint8Array {
    const chunk = this.#bytes.slice(0, this.#length);
    this.#length = 0;
    return chunk;
  }

  /** Adds bytes. */
  bytes(bytes: Uint8Array): this {
    this.#reserve(bytes.length).set(bytes, this.#length);
    this.#length += bytes.length;
    return this;
  }

  /** Adds text, as UTF-8. */
  text(text: string): this {
    const bytes = this.#reserve(text.length), at = this.#length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return this.bytes(encodeText(text));
      bytes[at + i] = code;
    }
    this.#length += text.length;
    return this;
  }

  /** Adds text and ends the line. */
  line(text = ""): this {
    return this.text(text).text("\n");
  }

  /** Adds a whole number, with blanks before it to fill `width` columns. */
  integer(value: number, width = 0): this {
    if (value < 0 || value > 0x7fffffff) return this.text(String(value).padStart(width));
    let digits = 1;
    for (let power = 10; power <= value; power *= 10) digits++;
    const bytes = this.#reserve(digits + width);
    for (; width > digits; width--) bytes[this.#length++] = 32;
    let at = this.#length += digits;
    for (let rest = value | 0; digits > 0; digits--, rest = rest / 10 | 0) bytes[--at] = 48 + rest % 10;
    return this;
  }

  /** Adds a float64. */
  number(value: number): this {
    return this.text(formatNumber(value));
  }

  /** Adds `values[index]`, with the digits that its type needs. */
  value(values: NumberArray, index: number): this {
    if (isBig(values)) return this.text(String(values[index]));
    const value = values[index];
    if (value !== value) return this.#nan(values, index);
    if (values instanceof Float64Array) return this.number(value);
    if (values instanceof Float32Array) return this.number(Number.isFinite(value) ? shortenFloat32(value) : value);
    return this.integer(value);
  }

  /** Adds `count` values from `start`, with `separator` between them. */
  values(values: NumberArray, start: number, count: number, separator = " "): this {
    for (let i = 0; i < count; i++) (i > 0 ? this.text(separator) : this).value(values, start + i);
    return this;
  }

  /** Adds a whole array, `perLine` values a line, and yields the chunks that fill. */
  *rows(values: NumberArray, perLine: number, separator = " "): Generator<Uint8Array> {
    for (let start = 0; start < values.length; start += perLine) {
      this.values(values, start, Math.min(perLine, values.length - start), separator).line();
      if (this.full) yield this.take();
    }
  }

  #nan(values: NumberArray, index: number): this {
    const words = wordsOf(values), wide = values instanceof Float64Array;
    const high = words[wide ? 2 * index + 1 : index];
    const plain = wide ? (high & 0x7fffffff) === 0x7ff80000 && words[2 * index] === 0 : high << 1 >>> 1 === 0x7fc00000;
    if (!plain) this.#context.lose("text cannot hold the payload of a NaN; it is written as nan");
    return this.text(high >>> 31 ? "-nan" : "nan");
  }

  #reserve(count: number): Uint8Array {
    if (this.#length + count > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.#length + count));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}

/** The shortest digits that read back as the same float64, with `-0`, `inf` and `nan` as C spells them. */
export function formatNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return value > 0 ? "inf" : value < 0 ? "-inf" : "nan";
}
