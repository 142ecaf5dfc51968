// Sorting by counting, which is several times quicker here than sorting by comparing.

const DIGIT_BITS = 11;
export const DIGITS = 1 << DIGIT_BITS;

/** The items, in the order of the digit of their keys at `shift`. Those with equal digits keep their order. */
export function sortByDigit(keys: Uint32Array, shift: number, items: Uint32Array, sorted: Uint32Array): Uint32Array {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) starts[(keys[i] >>> shift & DIGITS - 1) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let i = 0; i < keys.length; i++) sorted[starts[keys[i] >>> shift & DIGITS - 1]++] = items[i];
  return sorted;
}

/** Sorts whole numbers from 0 to 2^53, in place. */
export function sortWhole(numbers: Float64Array): Float64Array {
  let keys: Uint32Array = new Uint32Array(numbers.length), spare: Uint32Array = new Uint32Array(keys.length), used = 0;
  for (let i = 0; i < keys.length; i++) {
    if (numbers[i] > 0xffffffff) return numbers.sort();
    used |= keys[i] = numbers[i];
  }
  for (let shift = 0; shift < 32 - Math.clz32(used); shift += DIGIT_BITS) {
    [keys, spare] = [sortByDigit(keys, shift, keys, spare), keys];
  }
  numbers.set(keys);
  return numbers;
}
