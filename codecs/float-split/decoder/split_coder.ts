// Isenburg, Lindstrom and Snoeyink, "Lossless Compression of Floating-Point Geometry" (CAD '04), section 4 and figure
// 6. The same code encodes and decodes.

import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { FloatParts } from "../../shared/numbers/float_parts.ts";

/** A corrector is too large for one table, so it goes in chunks of this many bits. */
const CHUNK_BITS = 11, CHUNK = 1 << CHUNK_BITS;
/** Exponents this far apart share their contexts, which bounds the memory. Few exponents are common (figure 4). */
const EXPONENT_CONTEXTS = 64;
const MEMORY = 1023;

/** The binary contexts of an exponent. */
const SIGN = 0, IS_NEGATIVE = 1, IS_CLAMPED = 2;

/** The adaptive models that an exponent selects. */
interface Contexts {
  exponent: BitModel;
  flags: BitModel;
  chunks: BitModel;
}

/** Codes the floats of one component, each as corrections to the exponent, sign and mantissa of its prediction. */
export class SplitCoder {
  readonly #coder: RangeCoder;
  readonly #parts: FloatParts;
  readonly #chunkCount: number;
  readonly #contexts: Contexts[] = [];

  constructor(coder: RangeCoder, parts: FloatParts) {
    this.#coder = coder;
    this.#parts = parts;
    this.#chunkCount = Math.ceil((parts.mantissaBits - 1) / CHUNK_BITS);
  }

  /** The paper's `encode`, with its `acExponent` and `acSign`. */
  code(words: Uint32Array, at: number, predicted: Uint32Array): void {
    const coder = this.#coder, parts = this.#parts, bits = parts.exponentBits, mask = (1 << bits) - 1;
    const guess = parts.signedExponent(predicted, 0), real = parts.signedExponent(words, at);
    const exponent = coder.symbol(this.#switchedBy(guess & mask).exponent, 0, bits, real & mask);
    const contexts = this.#switchedBy(exponent), missesSign = coder.bit(contexts.flags, SIGN, (guess ^ real) >> bits);
    // If the sign or the exponent was mispredicted, the mantissa nearest to the prediction is the least or the
    // greatest.
    const expected = missesSign || (guess & mask) < exponent
      ? 0
      : (guess & mask) > exponent
      ? parts.mantissas - 1
      : parts.mantissa(predicted, 0);
    const corrector = this.#mantissa(contexts, parts.shorten(parts.mantissa(words, at) - expected));
    if (!coder.decoding) return;
    parts.join(words, at, (guess >> bits ^ missesSign) << bits | exponent, parts.advance(expected, corrector));
  }

  /** The paper's `acMantissa`: the corrector's sign, then its size, of which the largest is clamped and flagged. */
  #mantissa({ flags, chunks }: Contexts, corrector: number): number {
    const coder = this.#coder, clamp = this.#parts.mantissas / 2 - 1;
    const isNegative = coder.bit(flags, IS_NEGATIVE, corrector < 0 ? 1 : 0);
    let rest = Math.min(Math.abs(corrector), clamp), size = 0;
    for (let chunk = 0, unit = 1; chunk < this.#chunkCount; chunk++, unit *= CHUNK) {
      size += unit * coder.symbol(chunks, chunk, CHUNK_BITS, rest & CHUNK - 1);
      rest = Math.floor(rest / CHUNK);
    }
    if (size === clamp) size += coder.bit(flags, IS_CLAMPED, Math.abs(corrector) > clamp ? 1 : 0);
    return isNegative ? -size : size;
  }

  #switchedBy(exponent: number): Contexts {
    return this.#contexts[exponent && 1 + exponent % EXPONENT_CONTEXTS] ??= {
      exponent: new BitModel(1 << this.#parts.exponentBits, MEMORY),
      flags: new BitModel(3, MEMORY),
      chunks: new BitModel(this.#chunkCount * CHUNK, MEMORY),
    };
  }
}
