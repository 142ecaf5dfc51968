// Jarek Duda, "Asymmetric numeral systems", 2013: the range variant, with fixed tables, one for each context.
//
// Symbols, raw bits and the tables themselves share one stream of 16-bit words. A symbol decodes with one look-up.

import { endsEarly } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import { entropyOf } from "./tally.ts";

/** Every symbol is less than this. */
const ALPHABET = 256;
/** Between steps, the state is at least `2 ** STATE_BITS`, and less than 65536 times that. */
const STATE_BITS = 15;
const MIN_STATE = 1 << STATE_BITS;
/** The frequencies of a context add up to `2 ** precision`. */
const MIN_PRECISION = 8, MAX_PRECISION = 11;
/** About the bits of a symbol's entry in a table. */
const ENTRY_BITS = 14;

/** Collects symbols and bits. They are coded at the end, last first, when their frequencies are known. */
export class RansEncoder {
  readonly #counts: Int32Array;
  /** A symbol is `~(ALPHABET * context + symbol)`; raw bits are `value << 4 | count`. */
  #steps: Int32Array = new Int32Array(1024);
  #length = 0;

  constructor(contexts: number) {
    this.#counts = new Int32Array(contexts * ALPHABET);
  }

  symbol(context: number, symbol: number): void {
    this.#counts[ALPHABET * context + symbol]++;
    this.#push(~(ALPHABET * context + symbol));
  }

  /** Adds the low `count` bits of `value`, up to 31. */
  bits(value: number, count: number): void {
    const low = Math.min(count, STATE_BITS);
    this.#push((value & (1 << low) - 1) << 4 | low);
    if (count > low) this.bits(value >>> low, count - low);
  }

  /** About how many bytes the stream would take if it went on like this to `scale` times its length. */
  estimate(scale: number): number {
    const counts = this.#counts;
    let bits = 0, entries = 0;
    for (let i = 0; i < this.#length; i++) if (this.#steps[i] >= 0) bits += this.#steps[i] & 15;
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) entries++;
    for (let base = 0; base < counts.length; base += ALPHABET) {
      bits += entropyOf(counts.subarray(base, base + ALPHABET));
    }
    return (scale * bits + ENTRY_BITS * entries) / 8;
  }

  /** The whole stream. Call it once. */
  finish(): Uint8Array {
    const bodyLength = this.#length, frequencies = this.#counts;
    // Fine tables pay for their size, and for the time to fill them, only in a long stream.
    const precision = Math.max(MIN_PRECISION, Math.min(MAX_PRECISION, 27 - Math.clz32(bodyLength)));
    const starts = this.#addTables(precision), length = this.#length, steps = this.#steps;

    const bytes = new Uint8Array(2 * length + 4), view = new DataView(bytes.buffer);
    let state = MIN_STATE, at = bytes.length;
    // The tables were added last, but are read first.
    for (let left = length, i = bodyLength; left > 0; left--) {
      const step = steps[i = (i || length) - 1];
      const width = step < 0 ? precision : step & 15, frequency = step < 0 ? frequencies[~step] : 1;
      // The word is always stored, but kept only if the state is full. A branch could not be predicted.
      const isFull = frequency - 1 - (state >> STATE_BITS + 16 - width) >> 31;
      view.setUint16(at - 2, state, true);
      at -= 2 & isFull;
      state >>= 16 & isFull;
      if (step >= 0) state = state << width | step >> 4;
      else state = state + Math.imul(state / frequency | 0, (1 << width) - frequency) + starts[~step] | 0;
    }
    view.setUint32(at -= 4, state, true);
    return bytes.subarray(at);
  }

  /** Turns the counts into frequencies and adds them to the stream. Returns the first slot of each symbol. */
  #addTables(precision: number): Int32Array {
    const starts = new Int32Array(this.#counts.length);
    this.bits(precision - MIN_PRECISION, 2);
    for (let base = 0; base < starts.length; base += ALPHABET) {
      const frequencies = this.#counts.subarray(base, base + ALPHABET), isUsed = frequencies.some((n) => n > 0);
      this.bits(+isUsed, 1);
      if (!isUsed) continue;
      normalize(frequencies, 1 << precision);
      for (let symbol = 0, previous = -1, slot = 0; symbol < ALPHABET; symbol++) {
        if (frequencies[symbol] === 0) continue;
        this.#gamma(symbol - previous);
        this.#gamma(frequencies[symbol]);
        starts[base + symbol] = slot;
        slot += frequencies[symbol];
        previous = symbol;
      }
    }
    return starts;
  }

  /** Elias's gamma code, for a number from 1 up. */
  #gamma(value: number): void {
    const width = 31 - Math.clz32(value);
    for (let k = 0; k <= width; k++) this.bits(+(k === width), 1);
    this.bits(value, width);
  }

  #push(step: number): void {
    if (this.#length === this.#steps.length) {
      const larger = new Int32Array(2 * this.#length);
      larger.set(this.#steps);
      this.#steps = larger;
    }
    this.#steps[this.#length++] = step;
  }
}

/** Scales counts, in place, to add up to `total`. None that is positive becomes 0. */
function normalize(counts: Int32Array, total: number): void {
  const symbols: number[] = [];
  for (let symbol = 0; symbol < ALPHABET; symbol++) if (counts[symbol] > 0) symbols.push(symbol);
  let countLeft = symbols.reduce((sum, symbol) => sum + counts[symbol], 0), slotsLeft = total;
  // The rarest go first, so that the others share the cost of rounding them up.
  for (const symbol of symbols.sort((a, b) => counts[a] - counts[b])) {
    const frequency = Math.max(1, Math.round(counts[symbol] * slotsLeft / countLeft));
    countLeft -= counts[symbol];
    slotsLeft -= counts[symbol] = frequency;
  }
}

/** Reads what a {@linkcode RansEncoder} wrote. */
export class RansDecoder {
  /** With a spare one at the end. */
  readonly #words: Uint16Array;
  readonly #precision: number;
  /** For each slot of each context: `frequency << 19 | place among the symbol's slots << 8 | symbol`. */
  readonly #slots: Int32Array;
  #state = 0;
  #at = 2;

  constructor(bytes: Uint8Array, contexts: number) {
    if (bytes.length < 4) throw endsEarly();
    const words = this.#words = new Uint16Array((bytes.length >> 1) + 1);
    for (let i = 0; i < words.length - 1; i++) words[i] = bytes[2 * i] | bytes[2 * i + 1] << 8;
    this.#state = words[0] | words[1] << 16;
    if (this.#state < MIN_STATE) throw damaged();
    this.#precision = MIN_PRECISION + this.bits(2);
    this.#slots = new Int32Array(contexts << this.#precision);
    for (let context = 0; context < contexts; context++) if (this.bits(1)) this.#readTable(context);
  }

  symbol(context: number): number {
    const state = this.#state, precision = this.#precision;
    const entry = this.#slots[context << precision | state & (1 << precision) - 1];
    this.#refill(Math.imul(entry >> 19, state >> precision) + (entry >> 8 & 0x7ff) | 0);
    return entry & 0xff;
  }

  /** Reads up to 31 bits. */
  bits(count: number): number {
    if (count > STATE_BITS) return this.bits(STATE_BITS) | this.bits(count - STATE_BITS) << STATE_BITS;
    const state = this.#state;
    this.#refill(state >> count);
    return state & (1 << count) - 1;
  }

  /** Checks that the state is back where the encoder began. */
  finish(): void {
    if (this.#state !== MIN_STATE) throw damaged();
  }

  #readTable(context: number): void {
    const slots = this.#slots, end = context + 1 << this.#precision;
    for (let slot = context << this.#precision, symbol = -1; slot < end;) {
      symbol += this.#gamma();
      const frequency = this.#gamma();
      if (symbol >= ALPHABET || slot + frequency > end) throw damaged();
      for (let place = 0; place < frequency; place++) slots[slot++] = frequency << 19 | place << 8 | symbol;
    }
  }

  #gamma(): number {
    let width = 0;
    while (!this.bits(1)) if (++width > MAX_PRECISION) throw damaged();
    return 1 << width | this.bits(width);
  }

  /** Masks take the place of a branch, which could not be predicted. */
  #refill(state: number): void {
    const at = this.#at, isLow = state - MIN_STATE >> 31;
    if (at - isLow >= this.#words.length) throw endsEarly();
    this.#state = state << (16 & isLow) | this.#words[at] & isLow;
    this.#at = at - isLow;
  }
}

/** The error for a stream that no encoder wrote. */
export function damaged(): MeshError {
  return new MeshError("the encoded indices are damaged");
}
