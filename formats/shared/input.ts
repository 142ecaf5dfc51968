import { type MeshError, type Scanner, wordsOf } from "../../plugin.ts";

/** The numbers of a section, which has the same layout in text and in binary. */
export interface Input {
  /** A count or an id: C's `size_t`. */
  size(): number;
  /** The same with a sign. */
  long(): number;
  /** C's `int`. */
  int(): number;
  /** Reads `count` reals into `values` from `start`, bit for bit. */
  reals(values: Float32Array | Float64Array, start: number, count: number): void;
  /** Checks that `count` things of so many numbers can follow. */
  need(count: number, numbersEach: number, what: string): void;
  /** An error at the current place. */
  error(reason: string): MeshError;
  /** Leaves the scanner after the last number that was read. */
  finish(): void;
}

/** How a binary file stores its numbers. */
export interface Binary {
  littleEndian: boolean;
  /** The bytes of a `size_t`. */
  sizeWidth: number;
  /** The bytes of a real. */
  realWidth: number;
}

/** Starts to read numbers. Binary ones begin on the next line, unless the file has no `lines`. */
export function openInput(scanner: Scanner, binary?: Binary, lines = true): Input {
  if (binary && lines) scanner.nextLine();
  if (binary) return new BinaryInput(scanner, binary);
  const int = new Int32Array(1);
  return {
    size: () => scanner.count(),
    long: () => scanner.integer(),
    int(): number {
      scanner.into(int, 0);
      return int[0];
    },
    reals(values, start, count): void {
      for (let k = 0; k < count; k++) values[start + k] = scanner.number();
    },
    need: (count, numbersEach, what) => scanner.need(count, 2 * numbersEach, what),
    error: (reason) => scanner.error(reason),
    finish(): void {},
  };
}

const WINDOW = 1 << 14;

/** Looks ahead of the scanner through a window, and moves the scanner only when that runs out. */
class BinaryInput implements Input {
  readonly #scanner: Scanner;
  readonly #little: boolean;
  readonly #sizeWidth: number;
  readonly #realWidth: number;
  #view: DataView = new DataView(new ArrayBuffer(0));
  #at = 0;

  constructor(scanner: Scanner, { littleEndian, sizeWidth, realWidth }: Binary) {
    this.#scanner = scanner;
    this.#little = littleEndian;
    this.#sizeWidth = sizeWidth;
    this.#realWidth = realWidth;
  }

  size(): number {
    const value = this.long();
    if (value >= 0) return value;
    throw this.error(`expected a count or an id, found ${value}; the file is damaged`);
  }

  long(): number {
    if (this.#sizeWidth === 4) return this.int();
    const at = this.#take(8), view = this.#view, little = this.#little;
    const high = view.getInt32(little ? at + 4 : at, little), low = view.getUint32(little ? at : at + 4, little);
    if (Math.abs(high) >= 1 << 21) throw this.error("a count or an id is above 2^53; the file is damaged");
    return high * 0x100000000 + low;
  }

  int(): number {
    const at = this.#take(4);
    return this.#view.getInt32(at, this.#little);
  }

  reals(values: Float32Array | Float64Array, start: number, count: number): void {
    for (let i = start, little = this.#little, width = this.#realWidth; i < start + count; i++) {
      const at = this.#take(width), view = this.#view;
      const value = values[i] = width === 8 ? view.getFloat64(at, little) : view.getFloat32(at, little);
      if (value === value || width !== values.BYTES_PER_ELEMENT) continue;
      const words = width === 8 ? [at, at + 4] : [at];
      wordsOf(values).set((little ? words : words.reverse()).map((at) => view.getUint32(at, little)), words.length * i);
    }
  }

  need(count: number, numbersEach: number, what: string): void {
    if (count >= 0 && 4 * count * numbersEach <= this.#scanner.remaining - this.#at) return;
    this.finish();
    this.#scanner.need(count, 4 * numbersEach, what);
  }

  error(reason: string): MeshError {
    this.finish();
    return this.#scanner.error(reason);
  }

  finish(): void {
    this.#scanner.bytes(this.#at);
    this.#view = new DataView(new ArrayBuffer(0));
    this.#at = 0;
  }

  /** Where the next `length` bytes are in the window. */
  #take(length: number): number {
    if (this.#at + length > this.#view.byteLength) {
      this.finish();
      const bytes = this.#scanner.source.read(this.#scanner.offset, WINDOW);
      if (bytes.length < length) throw this.error("the file ends inside a section; it is cut short");
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    return (this.#at += length) - length;
  }
}
