// Decodes a stream of byte symbols: rANS with two interleaved states, and a stored table for each context.

import { BitReader } from "./bits";
import { LOW_STATE, MAX_PRECISION, MAX_WEIGHT, MIN_PRECISION, toFrequencies } from "./frequencies";
import { allocate, allocateItems, check, create } from "./memory";

/** The state after the symbol of a slot, before it is refilled. A slot holds offset << 20 | frequency - 1 << 8 | symbol. */

export function advance(state: u32, slot: u32, precision: u32): u32 {
  return ((slot >> 8 & 0xfff) + 1) * (state >> precision) + (slot >> 20);
}

/** Damaged data gives any symbols, which the caller must be able to take, and `finish` then fails. */
@unmanaged
export class SymbolReader {
  state: u32;
  nextState: u32;
  at: usize;
  end: usize;
  precision: u32;
  slots: usize;

  /** Reads the tables, and leaves `reader` after the stream. */
  static open(reader: BitReader, contexts: u32): SymbolReader {
    const symbols = create<SymbolReader>(), weights = allocate(4 * 256);
    const precision = MIN_PRECISION + reader.upTo(MAX_PRECISION - MIN_PRECISION);
    symbols.precision = precision;
    symbols.slots = allocateItems(contexts, 4 << precision);
    for (let context: u32 = 0; context < contexts; context++) {
      readTable(reader, weights, symbols.slots + (4 * context << precision), precision);
    }
    const length = reader.upTo(1 << 30) * 2, start = reader.bytes(length);
    symbols.state = length ? load<u32>(start) : LOW_STATE;
    symbols.nextState = length ? load<u32>(start, 4) : LOW_STATE;
    symbols.at = length ? start + 8 : start;
    symbols.end = start + length;
    return symbols;
  }

  /** The next symbol. `context` must be below the number of contexts. */
  @inline
  next(context: u32): u32 {
    const precision = this.precision, at = this.at;
    const slot = load<u32>(this.slots + 4 * (context << precision | this.state & (1 << precision) - 1));
    const state = advance(this.state, slot, precision), isLow = state < LOW_STATE;
    this.state = this.nextState;
    this.nextState = select<u32>(state << 16 | load<u16>(at), state, isLow);
    this.at = at + 2 * usize(isLow);
    return slot & 255;
  }

  /** The next `count` symbols, all of context 0, as bytes. About twice as fast as `next`. */
  fill(target: usize, count: u32): void {
    const precision = this.precision, mask = (1 << precision) - 1, slots = this.slots;
    let a = this.state, b = this.nextState, at = this.at;
    for (const end = target + (count & ~1); target < end; target += 2) {
      const slotA = load<u32>(slots + 4 * (a & mask)), slotB = load<u32>(slots + 4 * (b & mask));
      store<u8>(target, slotA);
      store<u8>(target, slotB, 1);
      a = advance(a, slotA, precision);
      b = advance(b, slotB, precision);
      // Shifts by 0 or 16 stand in for branches, which would be taken at random.
      const shiftA = u32(a < LOW_STATE) << 4, shiftB = u32(b < LOW_STATE) << 4;
      a = a << shiftA | u32(load<u16>(at)) & (1 << shiftA) - 1;
      at += shiftA >> 3;
      b = b << shiftB | u32(load<u16>(at)) & (1 << shiftB) - 1;
      at += shiftB >> 3;
    }
    this.state = a;
    this.nextState = b;
    this.at = at;
    if (count & 1) store<u8>(target, this.next(0));
  }

  /** Fails unless the stream ends here, in the state in which its encoder began. */
  finish(): void {
    check(this.at == this.end && this.state == LOW_STATE && this.nextState == LOW_STATE);
  }
}

function readTable(reader: BitReader, weights: usize, slots: usize, precision: u32): void {
  const count = reader.upTo(256);
  if (count == 0) return memory.fill(slots, 0, 4 << precision);
  const first = reader.upTo(count - 1);
  for (let symbol = first, weight: u32 = 0; symbol < count; symbol++) {
    weight += reader.signed();
    check(weight <= MAX_WEIGHT);
    store<u32>(weights + 4 * symbol, weight);
    if (weight > 0) continue;
    for (let zeros = reader.upTo(count - 1 - symbol); zeros > 0; zeros--) store<u32>(weights + 4 * ++symbol, 0);
  }
  toFrequencies(weights + 4 * first, count - first, precision);
  for (let symbol = first; symbol < count; symbol++) {
    const frequency = load<u32>(weights + 4 * symbol), end = slots + 4 * frequency;
    let four = i32x4.add(i32x4.splat(frequency - 1 << 8 | symbol), i32x4(0, 1 << 20, 2 << 20, 3 << 20));
    for (; slots < end; slots += 16) {
      v128.store(slots, four);
      four = i32x4.add(four, i32x4.splat(4 << 20));
    }
    slots = end;
  }
}
