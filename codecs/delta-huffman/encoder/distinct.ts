// A column with few distinct values is a sorted list of them, and a place in that list for each row.

/** A dictionary must have at least this many rows for each entry. */
const MIN_USES = 8, MAX_ENTRIES = 1 << 14;

/** If few keys are distinct and they lie far apart, replaces each by its rank and returns them in order. */
export function rankDistinct(keys: Int32Array): Int32Array | undefined {
  const limit = Math.min(MAX_ENTRIES, Math.floor(keys.length / MIN_USES)), shift = Math.clz32(limit | 1) - 1;
  // Open addressing, at most half full. A slot is in use when its rank is not 0.
  const slots = new Int32Array(1 << 32 - shift), ranks = new Int32Array(slots.length), found = new Int32Array(limit);
  let count = 0, probes = 0;
  const slotOf = (key: number): number => {
    let slot = Math.imul(key, 0x9e3779b1) >>> shift;
    for (; ranks[slot] !== 0 && slots[slot] !== key; probes++) slot = slot + 1 & slots.length - 1;
    return slot;
  };
  for (let i = 0; i < keys.length; i++) {
    const slot = slotOf(keys[i]);
    if (probes > 4 * keys.length) return undefined;
    if (ranks[slot] !== 0) continue;
    if (count === limit) return undefined;
    slots[slot] = found[count++] = keys[i];
    ranks[slot] = 1;
  }
  const dictionary = found.slice(0, count).sort();
  if (dictionary[count - 1] - dictionary[0] < 4 * count) return undefined;
  dictionary.forEach((key, rank) => ranks[slotOf(key)] = rank + 1);
  for (let i = 0; i < keys.length; i++) keys[i] = ranks[slotOf(keys[i])] - 1;
  return dictionary;
}
