// The frequencies of a symbol stream, which encoder and decoder both derive from the stored weights.

import { check } from "./memory";

export const MIN_PRECISION: u32 = 8, MAX_PRECISION: u32 = 12, MAX_WEIGHT: u32 = 1023;
/** The least state of rANS, and the one in which the encoder starts. */
export const LOW_STATE: u32 = 1 << 16;

/** Replaces `count` u32 weights by frequencies that follow their squares, and add up to 2^`precision`. */
export function toFrequencies(weights: usize, count: u32, precision: u32): void {
  const end = weights + 4 * count;
  let total: u32 = 0, spare = 1 << precision;
  for (let at = weights; at < end; at += 4) total += load<u32>(at) * load<u32>(at);
  check(total != 0);
  for (let at = weights; at < end; at += 4) {
    const weight = load<u32>(at);
    if (weight == 0) continue;
    const frequency = max<u32>(1, u32(((u64(weight * weight) << precision) + (total >> 1)) / total));
    store<u32>(at, frequency);
    spare -= frequency;
  }
  while (spare != 0) {
    let largest = weights;
    for (let at = weights; at < end; at += 4) if (load<u32>(at) > load<u32>(largest)) largest = at;
    const change = max(spare, -1 - (load<i32>(largest) >> 3));
    store<i32>(largest, load<i32>(largest) + change);
    spare -= change;
  }
}
