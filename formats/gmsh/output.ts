import { TextWriter, wordsOf, type WriteContext } from "../../plugin.ts";

/** Writes the numbers of a section as text or as little-endian binary, in the same layout. */
export class Output extends TextWriter {
  /** Whether numbers are binary. Titles, names and the counts of version 2.2 are always text. */
  readonly isBinary: boolean;
  readonly #word = new Uint8Array(4);
  readonly #real = new Uint8Array(8);
  readonly #realValue = new Float64Array(this.#real.buffer);
  #separator = "";

  /** Starts empty. */
  constructor(isBinary: boolean, context: WriteContext) {
    super(context);
    this.isBinary = isBinary;
  }

  /** Adds C's `int`. */
  int(value: number): this {
    if (!this.isBinary) return this.#separate().integer(value);
    for (let k = 0; k < 4; k++) this.#word[k] = value >> 8 * k;
    return this.bytes(this.#word);
  }

  /** Adds C's `size_t`. */
  size(value: number): this {
    return this.isBinary ? this.int(value).int(value / 0x100000000) : this.int(value);
  }

  /** Adds `count` doubles from `start`. */
  reals(values: Float64Array, start = 0, count = values.length): this {
    for (let i = start; i < start + count; i++) {
      if (!this.isBinary) this.#separate().value(values, i);
      else {
        if (values[i] === values[i]) this.#realValue[0] = values[i];
        else wordsOf(this.#realValue).set(wordsOf(values.subarray(i, i + 1)));
        this.bytes(this.#real);
      }
    }
    return this;
  }

  /** Ends a row of numbers. */
  row(): this {
    this.#separator = "";
    return this.isBinary ? this : this.line();
  }

  /** Ends a section of numbers, and hands over what is collected. */
  end(section: string): Uint8Array {
    return this.text(this.isBinary ? "\n$End" : "$End").line(section).take();
  }

  #separate(): this {
    this.text(this.#separator);
    this.#separator = " ";
    return this;
  }
}
