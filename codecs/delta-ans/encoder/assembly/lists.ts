// Writes what ../../decoder/assembly/lists.ts reads.

import { BitWriter } from "../../../shared/kernels/assembly/encoder/bits";
import { writeSymbols } from "../../../shared/kernels/assembly/encoder/symbols";
import { allocateItems, allocateZeros, check, mark, release } from "../../../shared/kernels/assembly/memory";
import { extraBitsOfNumber } from "../../../shared/kernels/assembly/tokens";

/** Below the first length a table of frequencies cannot pay, and from the second it always does. */
const MIN_TOKENS: u32 = 24, MAX_GOLOMB: u32 = 1024;
/** A match must stand for numbers of this many bits, and a run for this many zeros. */
const MIN_MATCH_BITS: u32 = 56, MIN_ZEROS: u32 = 24;

/** Finds runs of zeros and repeats of earlier numbers, as LZ4 does: by one hash, and skipping ahead while it fails. */
export function writeSequence(writer: BitWriter, numbers: usize, count: u32): void {
  const start = mark(), hashBits = min<u32>(max<u32>(30 - clz(count | 4), 6), 14), end = numbers + 4 * count;
  const table = allocateZeros(1 << hashBits, 4), literals = allocateItems(count, 4), most = count / 3 + 1;
  const gaps = allocateItems(most, 4), lengths = allocateItems(most, 4), distances = allocateItems(most, 4);
  let matches: u32 = 0, kept: u32 = 0, done = numbers, misses: u32 = 0;
  for (let at = numbers; at + 16 <= end; at += 4 + 4 * min<u32>(misses++ >> 6, 6)) {
    const four = v128.load(at);
    let from = at, to = at + 16, distance: u32 = 0;
    if (v128.any_true(four)) {
      const hash = (load<u64>(at) * 0x9e3779b97f4a7c15 ^ load<u64>(at, 8)) * 0xd6e8feb86659fd93 >> 64 - hashBits;
      const slot = table + 4 * usize(hash), other = load<u32>(slot);
      store<u32>(slot, at);
      if (other == 0 || v128.any_true(v128.xor(four, v128.load(other)))) continue;
      distance = at - other;
      while (from > done && from - distance > numbers && load<u32>(from - 4) == load<u32>(from - 4 - distance)) {
        from -= 4;
      }
      while (to + 16 <= end && !v128.any_true(v128.xor(v128.load(to), v128.load(to - distance)))) to += 16;
      while (to < end && load<u32>(to) == load<u32>(to - distance)) to += 4;
      if (!isWorthMatching(from, to)) continue;
    } else {
      while (from > done && load<u32>(from - 4) == 0) from -= 4;
      while (to + 16 <= end && !v128.any_true(v128.load(to))) to += 16;
      while (to < end && load<u32>(to) == 0) to += 4;
      at = to - 4;
      if (to - from < 4 * MIN_ZEROS) continue;
    }
    memory.copy(literals + kept, done, from - done);
    kept += from - done;
    store<u32>(gaps + 4 * matches, from - done >> 2);
    store<u32>(lengths + 4 * matches, to - from >> 2);
    store<u32>(distances + 4 * matches++, distance >> 2);
    done = to;
    at = to - 4;
    misses = 0;
  }
  writer.number(matches);
  if (matches > 0) {
    writeList(writer, gaps, matches);
    writeList(writer, lengths, matches);
    writeList(writer, distances, matches);
    memory.copy(literals + kept, done, end - done);
  }
  writeList(writer, matches > 0 ? literals : numbers, kept + end - done >> 2);
  release(start);
}

function isWorthMatching(from: usize, to: usize): bool {
  let quarters: u32 = 0;
  for (; from < to && quarters < 4 * MIN_MATCH_BITS; from += 4) quarters += 1 + 4 * (32 - clz(load<u32>(from)));
  return quarters >= 4 * MIN_MATCH_BITS;
}

/** As tokens, or for a short list as Exp-Golomb numbers if those are smaller. */
function writeList(writer: BitWriter, numbers: usize, count: u32): void {
  if (count == 0) return;
  const start = writer.position;
  if (count >= MIN_TOKENS) writeTokens(writer, numbers, count);
  if (count >= MAX_GOLOMB) return;
  let order: u32 = 0;
  for (let k: u32 = 0; k < count; k++) order += 32 - clz(load<u32>(numbers + 4 * k));
  order = min<u32>(order / count, 31);
  let bits = golombBits(numbers, count, order);
  for (; order > 0 && golombBits(numbers, count, order - 1) <= bits; order--) {
    bits = golombBits(numbers, count, order - 1);
  }
  if (count >= MIN_TOKENS && writer.position - start < u64(bits)) return;
  writer.position = start;
  writer.bits(order << 1, 6);
  for (const end = numbers + 4 * count; numbers < end; numbers += 4) {
    writer.number(load<u32>(numbers) >> order);
    writer.bits(load<u32>(numbers) & (1 << order) - 1, order);
  }
}

function golombBits(numbers: usize, count: u32, order: u32): u32 {
  let bits: u32 = 6;
  for (let k: u32 = 0; k < count; k++) bits += order + 127 - 2 * u32(clz(u64(load<u32>(numbers + 4 * k) >> order) + 1));
  return bits;
}

function writeTokens(writer: BitWriter, numbers: usize, count: u32): void {
  const start = mark(), tokens = allocateItems(count, 2), end = numbers + 4 * count;
  for (let at = numbers, to = tokens; at < end; at += 32, to += 16) {
    v128.store(to, i16x8.narrow_i32x4_u(tokensOf(v128.load(at)), tokensOf(v128.load(at, 16))));
  }
  writer.bits(1, 1);
  writeSymbols(writer, tokens, count, 1);
  // The symbols end on a whole byte.
  let out = usize(writer.position >> 3), pending: u64 = 0, used: u32 = 0;
  check(u64(out) + 4 * count <= u64(writer.end));
  for (; numbers < end; numbers += 4) {
    const number = load<u32>(numbers), extra = extraBitsOfNumber(number);
    pending |= u64(number & (1 << extra) - 1) << used;
    used += extra;
    store<u64>(out, pending);
    out += used >> 3;
    pending >>= used & ~7;
    used &= 7;
  }
  writer.position = (u64(out) << 3) + used;
  release(start);
}

/** `tokenOf` for four numbers. A float holds their length and first bits, once it has no more bits to round. */
function tokensOf(numbers: v128): v128 {
  const isLong = i32x4.gt_u(numbers, i32x4.splat(0xffffff));
  const float = f32x4.convert_i32x4_s(v128.bitselect(i32x4.shr_u(numbers, 8), numbers, isLong));
  const tokens = i32x4.add(i32x4.shr_u(float, 21), i32x4.sub(v128.and(isLong, i32x4.splat(32)), i32x4.splat(4 * 127)));
  return v128.bitselect(tokens, numbers, i32x4.gt_u(numbers, i32x4.splat(15)));
}
