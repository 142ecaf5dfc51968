// Writes what ../chains.ts reads.

import { mapRows, MAX_ROWS, MAX_TABLES } from "../chains";
import { allocate, allocateZeros, mark, release } from "../memory";
import { BitWriter } from "./bits";
import { writeSymbols } from "./symbols";

/** The tables are chosen on at most about this many symbols. */
const SAMPLE: u32 = 1 << 15;
/** A context is weighed for a table of its own if it occurs this often in the sample. */
const MIN_USES: u32 = 32;
/** About the bits of a symbol's entry in a table, and those that a table must save for the rest and for its time. */
const ENTRY_BITS: f32 = 6, TABLE_BITS: f32 = 120;

/** Writes `count` items, given as u16: row << 8 | symbol. The two bytes before them must be 0. The list is used up. */
export function writeChain(writer: BitWriter, items: usize, count: u32, rows: u32): void {
  const start = mark(), end = items + 2 * count, stride = count / SAMPLE | 1;
  const offered = allocate(4 * MAX_TABLES), offers = offerContexts(items, end, stride, offered, MAX_TABLES - rows);
  let map = mapRows(rows);
  for (let i: u32 = 0; i < offers; i++) store<u8>(map + load<u32>(offered + 4 * i), rows + i);
  // A row's counts include those of its contexts.
  const counts = allocateZeros(MAX_ROWS + offers, 1024);
  for (let at = items; offers > 0 && at < end; at += 2 * stride) {
    const table = u32(load<u8>(map + contextAt(at)));
    increment(counts + 4 * u32(load<u16>(at)));
    if (table >= rows) increment(counts + 1024 * (MAX_ROWS + table - rows) + 4 * u32(load<u8>(at)));
  }
  let kept: u32 = 0;
  for (let i: u32 = 0; i < offers; i++) {
    const context = load<u32>(offered + 4 * i);
    const saved = saving(counts + 1024 * (MAX_ROWS + i), counts + 1024 * (context >> 8), f32(stride));
    if (saved > TABLE_BITS + f32(count >> 10)) store<u32>(offered + 4 * kept++, context);
  }

  writer.bits(rows - 1, 4);
  writer.number(kept);
  map = mapRows(rows);
  for (let i: u32 = 0; i < kept; i++) {
    writer.bits(load<u32>(offered + 4 * i), 12);
    store<u8>(map + load<u32>(offered + 4 * i), rows + i);
  }
  for (let at = items; kept > 0 && at < end; at += 2) store<u8>(at, load<u8>(map + contextAt(at)), 1);
  writeSymbols(writer, items, count, rows + kept);
  release(start);
}

function contextAt(item: usize): u32 {
  return u32(load<u8>(item, 1)) << 8 | load<u8>(item - 2);
}

function increment(address: usize): void {
  store<u32>(address, load<u32>(address) + 1);
}

/** Lists the commonest contexts, at most `most` of them, and returns how many. */
function offerContexts(items: usize, end: usize, stride: u32, list: usize, most: u32): u32 {
  const uses = allocateZeros(256 * MAX_ROWS, 4);
  for (let at = items; at < end; at += 2 * stride) increment(uses + 4 * contextAt(at));
  let count = most + 1;
  for (let least = MIN_USES; count > most; least += least >> 1) {
    count = 0;
    for (let context: u32 = 0; context < 256 * MAX_ROWS && count <= most; context++) {
      if (load<u32>(uses + 4 * context) >= least) store<u32>(list + 4 * count++, context);
    }
  }
  return count;
}

/** The bits that a context saves with its own counts, over those of its row. Each count stands for `stride` symbols. */
function saving(own: usize, row: usize, stride: f32): f32 {
  const scale = totalOf(row) / totalOf(own);
  let bits: f32 = 0;
  for (let i: u32 = 0; i < 1024; i += 4) {
    const count = f32(load<u32>(own + i));
    // By chance alone, each symbol of a sample seems to save about 0.7 bits.
    if (count > 0) bits += stride * (count * log2(count * scale / f32(load<u32>(row + i))) - 0.7) - ENTRY_BITS;
  }
  return bits;
}

function totalOf(counts: usize): f32 {
  let sum: u32 = 0;
  for (let i: u32 = 0; i < 1024; i += 4) sum += load<u32>(counts + i);
  return f32(sum);
}

/** To about 0.01: the exponent, and a parabola through the mantissa. */
function log2(value: f32): f32 {
  const bits = reinterpret<i32>(value), fraction = f32(bits & 0x7fffff) / 0x800000;
  return f32((bits >> 23) - 127) + fraction + 0.34 * fraction * (1 - fraction);
}
