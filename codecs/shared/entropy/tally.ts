// Entropy for estimates, without Math.log, which differs between engines.

/** log2 to within 0.09, by a straight line between the powers of two. */
export function log2(value: number): number {
  const whole = 31 - Math.clz32(Math.max(1, value));
  return whole + Math.max(1, value) / (1 << whole >>> 0) - 1;
}

/** The bits of all the values together, given how often each occurs. */
export function entropyOf(counts: ArrayLike<number>): number {
  let total = 0, bits = 0;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    total += counts[i];
    bits -= counts[i] * log2(counts[i]);
  }
  return bits + total * log2(total);
}

/** The entropy of what is added. */
export class Tally {
  readonly #counts = new Map<number, number>();

  add(value: number): void {
    this.#counts.set(value, (this.#counts.get(value) ?? 0) + 1);
  }

  /** The bits of all the values together. */
  bits(): number {
    return entropyOf([...this.#counts.values()]);
  }
}
