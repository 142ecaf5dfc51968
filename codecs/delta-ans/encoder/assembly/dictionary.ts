// Replaces keys by their places among the distinct ones, where those are few and far apart.

import { allocateItems, allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";
import { bitsAtLag, placeOf } from "./lags";

/** Each entry must be used this often on average. */
const MIN_USES: u32 = 4;
/** A key that meets this many others in the hash table ends the search, so that no input makes it quadratic. */
const MAX_PROBES: u32 = 64;

/** If a dictionary pays, puts its sorted keys at `entries`, changes `keys` to places in it, and returns its length. */
export function makeDictionary(keys: usize, count: u32, bitsBefore: f32, entries: usize): u32 {
  if (count < 8 * MIN_USES || bitsBefore < 3 || !repeatsInSample(keys, count)) return 0;
  const start = mark(), places = allocateItems(count, 4);
  let length = numberDistinct(keys, count, entries, places);
  if (length > 0) {
    sortEntries(entries, length, places, count);
    const bitsAfter = min(bitsAtLag(places, count, 0), bitsAtLag(places, count, 1));
    const price = (bitsAtLag(entries, length, 1) + 1) * f32(length) / f32(count);
    if (bitsAfter + price < bitsBefore - 0.25) memory.copy(keys, places, 4 * count);
    else length = 0;
  }
  release(start);
  return length;
}

/** Whether as many keys of a sample are equal as would be among `count / MIN_USES` distinct ones. */
function repeatsInSample(keys: usize, count: u32): bool {
  const start = mark(), samples = min(count, 4 * u32(sqrt(f32(count)))), bits = 34 - clz(samples);
  const seen = allocateZeros(1 << bits, 4);
  let repeats: u32 = 0;
  for (let sample: u32 = 0; sample < samples; sample++) {
    const key = load<u32>(keys + 4 * placeOf(sample, 0, count)), slot = seen + 4 * (key * 0x9e3779b1 >> 32 - bits);
    repeats += u32(load<u32>(slot) == key);
    store<u32>(slot, key);
  }
  release(start);
  return repeats >= 3 * MIN_USES;
}

/** Numbers the distinct keys as they appear. Returns how many there are, or 0 if too many. */
function numberDistinct(keys: usize, count: u32, entries: usize, places: usize): u32 {
  const most = count / MIN_USES, bits = 33 - clz(most), table = allocateZeros(1 << bits, 4);
  let length: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const key = load<u32>(keys + 4 * row);
    let slot = key * 0x9e3779b1 >> 32 - bits, entry = load<u32>(table + 4 * slot);
    for (let probes: u32 = 0; entry != 0 && load<u32>(entries + 4 * entry - 4) != key; probes++) {
      if (probes == MAX_PROBES) return 0;
      slot = slot + 1 & (1 << bits) - 1;
      entry = load<u32>(table + 4 * slot);
    }
    if (entry == 0) {
      if (length == most) return 0;
      store<u32>(entries + 4 * length, key);
      store<u32>(table + 4 * slot, entry = ++length);
    }
    store<u32>(places + 4 * row, entry - 1);
  }
  return length;
}

/** Sorts the entries as signed numbers, a byte at a time, and renumbers the places. */
function sortEntries(entries: usize, length: u32, places: usize, count: u32): void {
  let from = allocateItems(length, 8), to = allocateItems(length, 8);
  for (let k: u32 = 0; k < length; k++) store<u64>(from + 8 * k, u64(k) << 32 | load<u32>(entries + 4 * k) ^ 1 << 31);
  for (let byte: u32 = 0; byte < 4; byte++) {
    const starts = allocateZeros(257, 4), end = from + 8 * length, spare = from;
    for (let at = from; at < end; at += 8) {
      const slot = starts + 4 * u32(load<u8>(at + byte));
      store<u32>(slot, load<u32>(slot, 4) + 8, 4);
    }
    for (let at = starts; at < starts + 1024; at += 4) store<u32>(at, load<u32>(at) + load<u32>(at, 4), 4);
    for (let at = from; at < end; at += 8) {
      const slot = starts + 4 * u32(load<u8>(at + byte));
      store<u64>(to + load<u32>(slot), load<u64>(at));
      store<u32>(slot, load<u32>(slot) + 8);
    }
    from = to;
    to = spare;
  }
  for (let k: u32 = 0; k < length; k++) {
    store<u32>(entries + 4 * k, load<u32>(from + 8 * k) ^ 1 << 31);
    store<u32>(to + 4 * load<u32>(from + 8 * k, 4), k);
  }
  for (let at = places; at < places + 4 * count; at += 4) store<u32>(at, load<u32>(to + 4 * load<u32>(at)));
}
