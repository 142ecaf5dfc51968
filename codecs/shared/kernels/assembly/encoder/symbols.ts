// Writes what ../symbols.ts reads.

import { LOW_STATE, MAX_PRECISION, MIN_PRECISION, toFrequencies } from "../frequencies";
import { allocateItems, allocateZeros, mark, release } from "../memory";
import { BitWriter } from "./bits";

/** Counts beyond this total are scaled down: the frequencies could not follow them more closely. */
const MAX_TOTAL: f32 = 16384;

/**
 * Writes `count` symbols, given as u16: context << 8 | symbol. That takes at most 1.5 bytes a symbol, 700 a context,
 * and 16 more.
 */
export function writeSymbols(writer: BitWriter, symbols: usize, count: u32, contexts: u32): void {
  const start = mark(), tables = allocateZeros(contexts, 4 * 256), end = symbols + 2 * count;
  for (let at = symbols; at < end; at += 2) {
    const entry = tables + 4 * u32(load<u16>(at));
    store<u32>(entry, load<u32>(entry) + 1);
  }
  // The decoder fills a slot for each unit of frequency, and its tables should stay in the processor's first caches.
  const finest = MAX_PRECISION - u32(contexts > 4);
  const precision = min(max(32 - clz(count / contexts), MIN_PRECISION), finest);
  writer.number(precision - MIN_PRECISION);
  for (let context: u32 = 0; context < contexts; context++) writeTable(writer, tables + 1024 * context, precision);

  // The decoder gives back last what goes in first.
  const last = allocateItems(count + 8, 2) + 2 * (count + 8);
  let out = last, state = LOW_STATE, other = LOW_STATE;
  for (let at = end; at > symbols;) {
    at -= 2;
    const entry = load<u32>(tables + 4 * u32(load<u16>(at))), frequency = entry & 0xffff;
    const shift = u32(state >> 32 - precision >= frequency) << 4;
    store<u16>(out - 2, state);
    out -= shift >> 3;
    const kept = state >> shift;
    state = other;
    other = kept + (entry >> 16) + kept / frequency * ((1 << precision) - frequency);
  }
  if (out != last || state != LOW_STATE || other != LOW_STATE) {
    out -= 8;
    store<u32>(out, other);
    store<u32>(out, state, 4);
  }
  writer.number(u32(last - out) >> 1);
  writer.bytes(out, last - out);
  release(start);
}

/** Stores the weights for a context's counts, and replaces each count by start << 16 | frequency. */
function writeTable(writer: BitWriter, table: usize, precision: u32): void {
  let first: u32 = 0, count: u32 = 256, total: u32 = 0;
  while (count > 0 && load<u32>(table + 4 * count - 4) == 0) count--;
  writer.number(count);
  if (count == 0) return;
  while (load<u32>(table + 4 * first) == 0) first++;
  writer.number(first);
  const start = table + 4 * first, end = table + 4 * count;
  for (let at = start; at < end; at += 4) total += load<u32>(at);
  // A count is only known to about its square root, so that is what is stored.
  const scale: f32 = first + 1 == count ? 0 : min<f32>(0.5, MAX_TOTAL / f32(total));
  for (let at = start, before = 0; at < end; at += 4) {
    const seen = load<u32>(at), weight = seen ? max(1, i32(nearest(sqrt(f32(seen) * scale)))) : 0;
    writer.signed(weight - before);
    store<u32>(at, before = weight);
    if (weight > 0) continue;
    const gap = at;
    while (load<u32>(at, 4) == 0) at += 4;
    writer.number(u32(at - gap) >> 2);
  }
  toFrequencies(start, count - first, precision);
  for (let at = start, sum: u32 = 0; at < end; at += 4) {
    const frequency = load<u32>(at);
    store<u32>(at, sum << 16 | frequency);
    sum += frequency;
  }
}
