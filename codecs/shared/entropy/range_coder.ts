// A binary adaptive range coder with carry propagation, after Martin's "Range encoding" (1979).

import { endsEarly } from "../../../core/bytes/bytes.ts";

/** Probabilities are multiples of 2^-15. */
export const PROBABILITY_BITS = 15;

// The range stays between 2^23 and 2^31, so all arithmetic is on signed 32-bit integers.
const BOTTOM = 1 << 23;
const TOP = 0x7fffffff;

/** How far the n-th bit seen moves an estimate, as a multiple of 2^-12: by 1 / (n + 1.5). */
const RATES = Int32Array.from({ length: 1024 }, (_, n) => Math.floor(4096 / (n + 1.5)));

/**
 * The chance of a 1 in each of many contexts. An estimate starts as the average of the bits seen, and from `memory`
 * bits on (at most 1023) forgets the old ones.
 */
export class BitModel {
  /** The chance in 20 bits, then the number of bits seen in 10. */
  readonly #states: Int32Array;
  readonly #memory: number;

  constructor(contexts: number, memory = 255) {
    this.#states = new Int32Array(contexts).fill(1 << 29);
    this.#memory = memory;
  }

  /** The chance of a 1, from 1 to 2^15 - 1. */
  chance(context: number): number {
    return this.#states[context] >> 15 | 1;
  }

  /** How many bits the context has seen, up to `memory`. */
  seen(context: number): number {
    return this.#states[context] & 1023;
  }

  update(context: number, bit: number): void {
    const state = this.#states[context], seen = state & 1023;
    const step = Math.imul(((-bit & 0xfffff) - (state >> 10)) / 2 | 0, RATES[seen]) >> 11;
    this.#states[context] = state + (step << 10) + (seen < this.#memory ? 1 : 0);
  }
}

/**
 * Encodes or decodes, through the same methods, so that a model or a traversal is written once.
 * Each method takes a value and returns it: the encoder stores the value it is given, and the decoder ignores it.
 */
export class RangeCoder {
  readonly decoding: boolean;
  #bytes: Uint8Array;
  #at = 0;
  #range = TOP;
  /** Encoding: the low end of the range. Decoding: how far the code lies above that. */
  #low = 0;
  /** Decoding: the last byte read. 31 bits are not whole bytes, so its lowest bit is still to come. */
  #last = 0;

  /** A decoder of `bytes`, or without them an encoder. */
  constructor(bytes?: Uint8Array) {
    this.decoding = bytes !== undefined;
    this.#bytes = bytes ?? new Uint8Array(1024);
    if (bytes) { for (let i = 0; i < 4; i++) this.#read(); }
  }

  /** Encoding: the bytes written so far. */
  get size(): number {
    return this.#at;
  }

  /** Codes a bit whose chance of being 1 is `chance`, from 1 to 2^15 - 1. */
  bitWith(chance: number, bit: number): number {
    const bound = Math.imul(this.#range >> PROBABILITY_BITS, chance);
    if (this.decoding) bit = this.#low < bound ? 1 : 0;
    if (bit) this.#range = bound;
    else this.#narrow(bound, this.#range - bound);
    if (this.#range < BOTTOM) this.#widen();
    return bit;
  }

  /** Codes a bit in a context of `model`, which learns from it. */
  bit(model: BitModel, context: number, bit: number): number {
    bit = this.bitWith(model.chance(context), bit);
    model.update(context, bit);
    return bit;
  }

  /** Codes a symbol of `bits` bits from its top bit down. `model` has `1 << bits` places for each context. */
  symbol(model: BitModel, context: number, bits: number, symbol: number): number {
    const base = context << bits;
    let node = 1;
    for (let shift = bits - 1; shift >= 0; shift--) {
      node = node << 1 | this.bit(model, base + node, symbol >> shift & 1);
    }
    return node - (1 << bits);
  }

  /** Decoding: where the next symbol lies, from 0 to 2^15 - 1. Follow it with `interval`. */
  target(): number {
    const place = this.#low / (this.#range >> PROBABILITY_BITS) | 0;
    return place >> PROBABILITY_BITS ? (1 << PROBABILITY_BITS) - 1 : place;
  }

  /** Codes a symbol that takes `size` of 2^15 places, from `start`. */
  interval(start: number, size: number): void {
    const share = this.#range >> PROBABILITY_BITS;
    this.#narrow(Math.imul(share, start), Math.imul(share, size));
    if (this.#range < BOTTOM) this.#widen();
  }

  /** Codes a whole number below `count`, which is at most 2^32, with all equally likely. */
  uniform(count: number, value: number): number {
    if (count > 0x8000) {
      const last = count - 1 >>> 12, high = this.uniform(last + 1, value >>> 12);
      return high * 0x1000 + this.uniform(high === last ? (count - 1 & 0xfff) + 1 : 0x1000, value & 0xfff);
    }
    if (count <= 1) return 0;
    const share = this.#range / count | 0;
    if (this.decoding) value = Math.min(count - 1, this.#low / share | 0);
    this.#narrow(Math.imul(share, value), share);
    if (this.#range < BOTTOM) this.#widen();
    return value;
  }

  /** Codes the low `count` bits of `value`, up to 32, as they are. */
  bits(count: number, value: number): number {
    let result = 0;
    while (count > 0) {
      const step = count < 12 ? count : 12;
      count -= step;
      result = result << step | this.uniform(1 << step, value >>> count & (1 << step) - 1);
    }
    return result >>> 0;
  }

  /** Ends the encoding, and returns its bytes. */
  finish(): Uint8Array {
    // The range holds a multiple of 2^23, and the decoder reads zeros past the end, so one byte is enough.
    this.#narrow(-this.#low & BOTTOM - 1, 0);
    this.#write();
    return this.#bytes.slice(0, this.#at);
  }

  #narrow(start: number, range: number): void {
    this.#range = range;
    if (this.decoding) {
      this.#low = this.#low - start | 0;
      return;
    }
    this.#low = this.#low + start | 0;
    if (this.#low >= 0) return;
    this.#low &= TOP;
    for (let at = this.#at - 1; ++this.#bytes[at] === 256;) at--;
  }

  #widen(): void {
    do {
      if (this.decoding) this.#read();
      else this.#write();
      this.#range <<= 8;
    } while (this.#range < BOTTOM);
  }

  #write(): void {
    if (this.#at === this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#at);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.#at++] = this.#low >> 23;
    this.#low = this.#low << 8 & TOP;
  }

  #read(): void {
    if (this.#at >= this.#bytes.length + 3) throw endsEarly();
    const byte = this.#at < this.#bytes.length ? this.#bytes[this.#at] : 0;
    this.#at++;
    this.#low = (this.#low << 8 | (this.#last & 1) << 7 | byte >> 1) & TOP;
    this.#last = byte;
  }
}
