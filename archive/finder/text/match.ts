// Looks for a column of a text table in the arrays of the mesh.

import { isFloat } from "../../../core/arrays/arrays.ts";
import type { Known, Stock, Stream } from "../stock.ts";

/** Row r of a column is `stream[start + r * step] + add`. */
export interface Match {
  stream: Stream;
  start: number;
  /** 0 while it is not known, as for a single row. */
  step: number;
  add: number;
  /** How many probes agree, from the first. */
  score?: number;
}

/** Some values of a column, and the rows that they are in. */
export interface Probes {
  rows: readonly number[];
  values: readonly number[];
}

type Scored = Required<Match>;

/** How far from its cursor an array is searched first. */
const REACH = 64;
/** The longest step that is tried, unless the row has more numbers. */
const MAX_STEP = 27;

export function equals({ numbers }: Known, index: number, add: number, value: number): boolean {
  return numbers[index] + add === (numbers instanceof Float32Array ? Math.fround(value) : value);
}

export class Matcher {
  readonly #stock: Stock;
  /** The values that searches of whole arrays may still look at, so that a file in which nothing matches stays quick. */
  #budget: number;

  constructor(stock: Stock, size: number) {
    this.#stock = stock;
    this.#budget = 4e6 + 16 * size;
  }

  /** The best place for a column. `others` are the matches of the columns before it, in a row of `columns`. */
  find(probes: Probes, columns: number, others: readonly Match[]): Match | undefined {
    const count = probes.rows.length, last = others.at(-1), isWhole = probes.values.every(Number.isInteger);
    const streams = this.#stock.known.filter(({ numbers }) => isWhole || isFloat(numbers));
    // Of equal matches the first wins, and the likeliest is the one that goes on from the column before.
    streams.sort((a, b) => Number(b === last?.stream) - Number(a === last?.stream));
    let best: Scored | undefined;
    for (const isNear of count >= 12 && new Set(probes.values).size > 1 ? [true, false] : [true]) {
      for (const stream of streams) {
        const siblings = others.filter((other) => other.stream === stream), sibling = siblings.at(-1);
        const steps = sibling ? [sibling.step] : this.#stepsFor(stream, columns, count);
        const ranges = !isNear
          ? [[0, this.#budget > 0 ? stream.numbers.length : 0]]
          : sibling
          ? [[sibling.start + 1, sibling.start + REACH], [sibling.start - REACH, sibling.start + 1]]
          : [[stream.position, stream.position + (count > 1 || stream.taken > 0 ? REACH : 1)]];
        for (const add of sibling ? [sibling.add] : stream.isIndex ? [0, 1] : [0]) {
          for (const [from, to] of ranges) {
            const found = this.#search(stream, from, to, steps, add, probes);
            if (found && found.score > (best?.score ?? 0)) best = found;
            if (best?.score === count) return best;
          }
        }
      }
    }
    // A column may run on into other things, but a short agreement is chance.
    return best && best.score >= 8 && new Set(probes.values.slice(0, best.score)).size >= 4 ? best : undefined;
  }

  #stepsFor(stream: Known, columns: number, count: number): number[] {
    if (count === 1) return [0];
    const { length } = this.#stock.rowAt(stream, Math.min(stream.position, stream.numbers.length - 1));
    const all = Array.from({ length: Math.max(columns, MAX_STEP) }, (_, i) => i + 1);
    return [...new Set([length, columns, ...all])];
  }

  #search(
    stream: Known,
    from: number,
    to: number,
    steps: readonly number[],
    add: number,
    { rows, values }: Probes,
  ): Scored | undefined {
    const { numbers } = stream, isNarrow = numbers instanceof Float32Array, part = numbers.subarray(0, to);
    const wanted = values.map((value) => isNarrow ? Math.fround(value) : value - add);
    // Where a column starts with a stretch of one value, the first other one tells a wrong place soonest.
    const telling = Math.max(0, wanted.findIndex((value) => value !== wanted[0]));
    let best: Scored | undefined;
    from = Math.max(0, from);
    this.#budget -= Math.max(0, part.length - from) / 4;
    for (let start = part.indexOf(wanted[0], from); start >= 0; start = part.indexOf(wanted[0], start + 1)) {
      if ((this.#budget -= steps.length) < 0 && start > from + REACH) break;
      for (const step of steps) {
        if (numbers[start + rows[telling] * step] !== wanted[telling]) continue;
        let score = 1;
        while (score < rows.length && numbers[start + rows[score] * step] === wanted[score]) score++;
        if (score > (best?.score ?? 0)) best = { stream, start, step, add, score };
        if (score === rows.length) return best;
      }
    }
    return best;
  }
}
