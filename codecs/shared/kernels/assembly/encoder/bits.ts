// Writes what ../bits.ts reads.

import { allocate, check, create } from "../memory";

/** Stores `value`, below 2^56, at a bit address, and clears the bits after it. */

export function putBits(position: u64, value: u64): void {
  const at = usize(position >> 3), used = position & 7;
  store<u64>(at, u64(load<u8>(at)) & (u64(1) << used) - 1 | value << used);
}

export function zigzag(value: i32): u32 {
  return value << 1 ^ value >> 31;
}

@unmanaged
export class BitWriter {
  position: u64;
  start: usize;
  end: usize;

  /** Writing more than `capacity` bytes fails. */
  static open(capacity: usize): BitWriter {
    const writer = create<BitWriter>();
    writer.start = allocate(capacity);
    writer.end = writer.start + capacity;
    writer.position = u64(writer.start) << 3;
    return writer;
  }

  /** The bytes so far. */
  get length(): usize {
    return usize(this.position + 7 >> 3) - this.start;
  }

  /** `value` must fit in `count` bits, up to 32. */
  bits(value: u32, count: u32): void {
    check(usize(this.position >> 3) <= this.end);
    putBits(this.position, value);
    this.position += count;
  }

  number(value: u32): void {
    const next = u64(value) + 1, length = 63 - u32(clz(next));
    this.bits(0, length);
    this.bits(1, 1);
    this.bits(u32(next - (u64(1) << length)), length);
  }

  signed(value: i32): void {
    this.number(zigzag(value));
  }

  /** Skips to a whole byte, and copies bytes. */
  bytes(from: usize, length: usize): void {
    const at = this.start + this.length;
    check(u64(at) + length <= u64(this.end));
    memory.copy(at, from, length);
    this.position = u64(at + length) << 3;
  }
}
