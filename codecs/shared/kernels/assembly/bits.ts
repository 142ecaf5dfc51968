// Reads bits, from the low end of each byte. encoder/bits.ts writes them.

import { check, create } from "./memory";

/** The `count` bits, up to 56, that start at a bit address: 8 times a byte's address, plus the bit. */

export function bitsAt(position: u64, count: u32): u64 {
  return load<u64>(usize(position >> 3)) >> (position & 7) & (u64(1) << count) - 1;
}

export function unzigzag(ordinal: u32): i32 {
  return ordinal >> 1 ^ -(ordinal & 1);
}

/** Reading past the end gives anything, and `bytes` and `finish` then fail. A hot loop copies `position` to a local. */
@unmanaged
export class BitReader {
  position: u64;
  end: usize;

  static open(start: usize, length: usize): BitReader {
    const reader = create<BitReader>();
    reader.position = u64(start) << 3;
    reader.end = start + length;
    return reader;
  }

  /** Up to 32 bits. */
  bits(count: u32): u32 {
    const position = this.position;
    this.position = position + count;
    return u32(bitsAt(position, count));
  }

  /** An Exp-Golomb number: short if it is small. */
  number(): u32 {
    const length = u32(ctz(bitsAt(this.position, 33)));
    check(length <= 32);
    this.position += length + 1;
    return u32((u64(1) << length) - 1) + this.bits(length);
  }

  /** A number that must not exceed `limit`. */
  upTo(limit: u32): u32 {
    const value = this.number();
    check(value <= limit);
    return value;
  }

  signed(): i32 {
    return unzigzag(this.number());
  }

  /** Skips to a whole byte, then over `length` bytes, and returns their address. */
  bytes(length: usize): usize {
    const start = this.position + 7 >> 3;
    check(start + length <= u64(this.end));
    this.position = start + length << 3;
    return usize(start);
  }

  /** Fails unless all was read, and no more. */
  finish(): void {
    check(this.bytes(0) == this.end);
  }
}
