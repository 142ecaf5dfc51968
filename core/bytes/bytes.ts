import { MeshError } from "../errors.ts";

/** Maps 0, -1, 1, -2, 2, … to 0, 1, 2, 3, 4, …, for a 32-bit integer. */
export function zigzag(value: number): number {
  return (value << 1 ^ value >> 31) >>> 0;
}

/** Undoes {@linkcode zigzag}. */
export function unzigzag(ordinal: number): number {
  return ordinal >>> 1 ^ -(ordinal & 1);
}

/** Collects little-endian binary data. */
export class ByteWriter {
  /** How many bytes it holds. */
  length = 0;
  #bytes: Uint8Array;

  /** Starts empty. */
  constructor(capacity = 256) {
    this.#bytes = new Uint8Array(capacity);
  }

  /** Adds the low 8 bits of `value`. */
  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.length++] = value;
  }

  /** Adds a whole number from 0 to 2^53, seven bits a byte from the low end; the top bit says that more follow. */
  varint(value: number): void {
    for (; value >= 0x80; value = Math.floor(value / 0x80)) this.byte(value & 0x7f | 0x80);
    this.byte(value);
  }

  /** Adds four bytes. */
  uint32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >>> shift);
  }

  /** Adds bytes as they are. */
  bytes(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.#bytes.length) this.#grow(bytes.length);
    this.#bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Adds the number of bytes, then the bytes. */
  block(bytes: Uint8Array): void {
    this.varint(bytes.length);
    this.bytes(bytes);
  }

  /** What it holds, without a copy. */
  finish(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  #grow(count: number): void {
    const larger = new Uint8Array(Math.max(2 * this.length, this.length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}

/** Reads what a {@linkcode ByteWriter} wrote. Reading past the end throws a MeshError. */
export class ByteReader {
  /** The next byte to read. */
  offset = 0;
  readonly #bytes: Uint8Array;

  /** Starts at the first byte. */
  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** How many bytes are left. */
  get remaining(): number {
    return this.#bytes.length - this.offset;
  }

  /** Reads one byte. */
  byte(): number {
    if (this.offset >= this.#bytes.length) throw endsEarly();
    return this.#bytes[this.offset++];
  }

  /** Reads a whole number from 0 to 2^53. */
  varint(): number {
    let value = 0;
    for (let scale = 1; scale < Number.MAX_SAFE_INTEGER; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new MeshError("a number in the data is too long");
  }

  /** Reads four bytes. */
  uint32(): number {
    return (this.byte() | this.byte() << 8 | this.byte() << 16 | this.byte() << 24) >>> 0;
  }

  /** Reads `length` bytes, or all that are left, without a copy. */
  bytes(length: number = this.remaining): Uint8Array {
    if (length > this.remaining) throw endsEarly();
    return this.#bytes.subarray(this.offset, this.offset += length);
  }

  /** Reads a number of bytes, then those bytes. */
  block(): Uint8Array {
    return this.bytes(this.varint());
  }
}

/** The error for encoded data that stops before its end. */
export function endsEarly(): MeshError {
  return new MeshError("the data ends early");
}
