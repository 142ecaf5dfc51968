// An adaptive code that takes one step for a whole symbol, where a binary one takes several hard-to-predict branches.
// Symbols are counted, and now and then the counts become a table, as in Schindler's quasi-static model.

import { PROBABILITY_BITS, type RangeCoder } from "./range_coder.ts";

/** The size of the alphabet. */
export const SYMBOLS = 32;

const ONE = 1 << PROBABILITY_BITS;
/** The decoder looks up the top bits of a place, and searches on from there. */
const GUIDE_BITS = 7;
const MAX_WAIT = 256, MEMORY = 2048;

/** The chances of `SYMBOLS` symbols in one context. */
export class SymbolModel {
  readonly #counts: Float64Array;
  readonly #starts = new Int32Array(SYMBOLS + 1);
  readonly #guide = new Uint8Array(1 << GUIDE_BITS);
  /** The symbols to go until the next table. */
  #wait = 0;

  /** `prior` is how often each symbol counts as seen already. */
  constructor(prior: Float64Array) {
    this.#counts = prior;
  }

  code(coder: RangeCoder, symbol: number): number {
    const starts = this.#starts;
    if (--this.#wait < 0) this.#tabulate(coder.decoding);
    if (coder.decoding) {
      const place = coder.target();
      for (symbol = this.#guide[place >> PROBABILITY_BITS - GUIDE_BITS]; starts[symbol + 1] <= place;) symbol++;
    }
    coder.interval(starts[symbol], starts[symbol + 1] - starts[symbol]);
    this.#counts[symbol]++;
    return symbol;
  }

  #tabulate(withGuide: boolean): void {
    const counts = this.#counts, starts = this.#starts;
    let total = 0;
    for (let symbol = 0; symbol < SYMBOLS; symbol++) total += counts[symbol];
    this.#wait = Math.min(MAX_WAIT, total / 16) | 0;
    const scale = (ONE - SYMBOLS) / total, kept = 1 - this.#wait / MEMORY;
    for (let symbol = 0, slot = 0; symbol < SYMBOLS; symbol++) {
      const end = starts[symbol + 1] = symbol + 1 < SYMBOLS ? starts[symbol] + 1 + counts[symbol] * scale | 0 : ONE;
      while (withGuide && slot << PROBABILITY_BITS - GUIDE_BITS < end) this.#guide[slot++] = symbol;
      counts[symbol] *= kept;
    }
  }
}
