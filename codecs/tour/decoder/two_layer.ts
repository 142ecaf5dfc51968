// The two-layer code of Chen, Chiang, Memon and Wu (see ../spec.md), section 3.4: an arithmetic code for the interval
// that holds a number, then its offset in that interval.

import type { ByteReader, ByteWriter } from "../../../core/bytes/bytes.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";

/** Intervals of whole numbers below 2^53, in ascending order. */
export interface Alphabet {
  starts: number[];
  widths: number[];
}

/** The first decisions of the search for an interval have a context. The later ones would have too few cases. */
const TOP_LEVELS = 5;
const MEMORY = 1023, WORD = 0x100000000;

/** Codes the numbers of an alphabet. The first layer learns its frequencies, so the table is just the intervals. */
export class TwoLayerCode {
  readonly #coder: RangeCoder;
  readonly #starts: Float64Array;
  readonly #widths: Float64Array;
  readonly #top: BitModel;
  readonly #rest: BitModel;

  constructor(coder: RangeCoder, { starts, widths }: Alphabet, contexts: number) {
    this.#coder = coder;
    this.#starts = new Float64Array(starts);
    this.#widths = new Float64Array(widths);
    this.#top = new BitModel(contexts << TOP_LEVELS, MEMORY);
    this.#rest = new BitModel(starts.length, MEMORY);
  }

  code(context: number, number: number): number {
    const coder = this.#coder, starts = this.#starts;
    let low = 0;
    for (let high = starts.length, node = 1; high - low > 1;) {
      const middle = low + high >> 1, isTop = node < 1 << TOP_LEVELS, model = isTop ? this.#top : this.#rest;
      const bit = coder.bit(model, isTop ? context << TOP_LEVELS | node : middle, number >= starts[middle] ? 1 : 0);
      if (bit) low = middle;
      else high = middle;
      node = node << 1 | bit;
    }
    const width = this.#widths[low], offset = number - starts[low];
    if (width <= WORD) return starts[low] + coder.uniform(width, offset);
    const coarse = coder.uniform(Math.ceil(width / 0x400000), Math.floor(offset / 0x400000));
    return starts[low] + coarse * 0x400000 + coder.bits(22, offset);
  }
}

/** Writes each interval as the gap before it and its width. */
export function writeAlphabet(writer: ByteWriter, { starts, widths }: Alphabet): void {
  writer.varint(starts.length);
  starts.forEach((start, i) => {
    writer.varint(i > 0 ? start - starts[i - 1] - widths[i - 1] : start);
    writer.varint(widths[i]);
  });
}

export function readAlphabet(reader: ByteReader): Alphabet {
  const starts: number[] = [], widths: number[] = [];
  for (let left = reader.varint(), end = 0; left > 0; left--) {
    starts.push(end += reader.varint());
    widths.push(reader.varint());
    end += widths.at(-1)!;
  }
  return { starts, widths };
}
