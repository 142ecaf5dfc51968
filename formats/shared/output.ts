import { type Reporter, TextWriter, wordsOf } from "../../plugin.ts";
import type { Binary } from "./input.ts";

/** Writes the numbers of a section as text or in binary, in the same layout. */
export class Output extends TextWriter {
  /** How numbers are stored, unless they are text. What is added as text stays text. */
  readonly binary?: Binary;
  readonly #context: Pick<Reporter, "lose">;
  readonly #short = new Uint8Array(4);
  readonly #long = new Uint8Array(8);
  readonly #shortView = new DataView(this.#short.buffer);
  readonly #longView = new DataView(this.#long.buffer);
  #separator = "";

  /** Starts empty. */
  constructor(binary: Binary | undefined, context: Pick<Reporter, "lose">) {
    super(context);
    this.binary = binary;
    this.#context = context;
  }

  /** Adds an integer of four bytes. */
  int(value: number): this {
    if (!this.binary) return this.separate().integer(value);
    this.#shortView.setInt32(0, value, this.binary.littleEndian);
    return this.bytes(this.#short);
  }

  /** Adds an integer of the file's own width, or of `width` bytes. */
  size(value: number, width: number | undefined = this.binary?.sizeWidth): this {
    return width === 8 ? this.#words(value, Math.floor(value / 0x100000000)) : this.int(value);
  }

  /** Adds `count` reals from `start`. */
  reals(values: Float32Array | Float64Array, start = 0, count: number = values.length): this {
    const { binary } = this, width = binary?.realWidth;
    for (let i = start; i < start + count; i++) {
      const value = values[i];
      if (!binary) this.separate().value(values, i);
      else if (value !== value && width === values.BYTES_PER_ELEMENT) {
        const words = wordsOf(values);
        if (width === 8) this.#words(words[2 * i], words[2 * i + 1]);
        else this.int(words[i]);
      } else if (width === 8) {
        this.#longView.setFloat64(0, value, binary.littleEndian);
        this.bytes(this.#long);
      } else {
        if (!Object.is(Math.fround(value), value)) this.#context.lose("numbers are rounded to float32");
        this.#shortView.setFloat32(0, value, binary.littleEndian);
        this.bytes(this.#short);
      }
    }
    return this;
  }

  /** Ends a row of numbers. */
  row(): this {
    this.#separator = "";
    return this.binary ? this : this.line();
  }

  /** In text, adds a blank unless the row is empty. */
  separate(): this {
    this.text(this.#separator);
    this.#separator = " ";
    return this;
  }

  #words(low: number, high: number): this {
    return this.binary!.littleEndian ? this.int(low).int(high) : this.int(high).int(low);
  }
}
