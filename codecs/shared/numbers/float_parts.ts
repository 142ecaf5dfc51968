// The three parts of an IEEE 754 number. A mantissa has at most 52 bits, so a JavaScript number holds it exactly.

const WORD = 0x100000000;

/** Takes float32 or float64 apart, and puts it together. A value is one or two words, the low one first. */
export class FloatParts {
  /** The words of a value. */
  readonly width: number;
  readonly exponentBits: number;
  readonly mantissaBits: number;
  /** The number of different mantissas. */
  readonly mantissas: number;
  /** The bits of the mantissa that share a word with the exponent. */
  readonly #shift: number;

  constructor(isDouble: boolean) {
    this.width = isDouble ? 2 : 1;
    this.exponentBits = isDouble ? 11 : 8;
    this.mantissaBits = isDouble ? 52 : 23;
    this.#shift = 31 - this.exponentBits;
    this.mantissas = (1 << this.#shift) * (isDouble ? WORD : 1);
  }

  /** The exponent, with the sign as one more bit above it. */
  signedExponent(words: Uint32Array, at: number): number {
    return words[at + this.width - 1] >>> this.#shift;
  }

  mantissa(words: Uint32Array, at: number): number {
    const top = words[at + this.width - 1] & (1 << this.#shift) - 1;
    return this.width === 1 ? top : top * WORD + words[at];
  }

  join(words: Uint32Array, at: number, signedExponent: number, mantissa: number): void {
    words[at] = mantissa;
    words[at + this.width - 1] = signedExponent << this.#shift | (this.width === 1 ? mantissa : mantissa / WORD);
  }

  /** The difference of two mantissas, taken the shorter way round. */
  shorten(difference: number): number {
    const count = this.mantissas;
    return 2 * difference > count ? difference - count : 2 * difference < -count ? difference + count : difference;
  }

  /** The mantissa that lies `difference` from another. */
  advance(mantissa: number, difference: number): number {
    const sum = mantissa + difference;
    return sum < 0 ? sum + this.mantissas : sum < this.mantissas ? sum : sum - this.mantissas;
  }
}
