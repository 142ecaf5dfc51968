// The file's number for each point, coded when the file first uses it: as the next free number, as a step from the
// number of a neighbour or of the last point, or as any free number.

import { IntegerModel } from "../entropy/integer_model.ts";
import type { RangeCoder } from "../entropy/range_coder.ts";
import { Chooser, fold } from "./chooser.ts";
import { Decisions } from "./decisions.ts";
import { bitLength, FreeSet } from "./free_set.ts";
import { Prices } from "./prices.ts";
import { MAX_CORNERS, NONE, type Progress } from "./progress.ts";

const NEXT = 0, NEAR = 1, ANYWHERE = 2;
const MAX_REFERENCES = 32;
/**
 * A reference is a known point number that a step may start from. It comes from this cell, the parent cell, the last
 * new point, or a cell around this point. OWN and PARENT add a corner's position, below 8. Bits from 5 up mark the
 * other sources that have the same reference.
 */
const OWN = 0, PARENT = 8, LAST = 16, AROUND = 24;

/** The model of the order of the points. */
export class Numbering {
  readonly #progress: Progress;
  readonly #free: FreeSet;
  readonly #ways: Decisions;
  readonly #chooser: Chooser;
  readonly #steps = new IntegerModel(256);
  readonly #prices = new Prices(3);
  /** The numbers that a step may start from, where each comes from, and its rank among the free ones. */
  readonly #references = new Int32Array(MAX_REFERENCES);
  readonly #sources = new Int32Array(MAX_REFERENCES);
  readonly #ranks = new Int32Array(MAX_REFERENCES);
  #count = 0;
  #last = 0;
  #lastLength = 0;
  #lastSource = 0;
  /** The last ways, two bits each. */
  #history = 0;

  constructor(progress: Progress) {
    const count = progress.numbers.length;
    this.#progress = progress;
    this.#free = new FreeSet(count);
    this.#ways = new Decisions(4, 2, count);
    this.#chooser = new Chooser(5, count);
  }

  /** Codes the number of node `k` of the cell that is being placed, or of a point on its own if `k` is NONE. */
  code(coder: RangeCoder, point: number, k: number, wanted: number): void {
    const progress = this.#progress, free = this.#free, ways = this.#ways, last = this.#last, history = this.#history;
    const situation = fold(progress.current, k), next = free.rank(last), rank = coder.decoding ? 0 : free.rank(wanted);
    ways.context(0, (history & 63) << 1 | free.has(last + 1));
    ways.context(1, fold(situation, history & 3));
    ways.context(2, history & 0xfffff);
    ways.context(3, fold(this.#lastSource, k << 8 | Math.min(31, progress.open[point]) << 1 | free.has(last + 1)));
    let way = NEXT, coded = next;
    if (!ways.holds(coder, NEXT, rank === next)) {
      this.#collect(point, k);
      const nearest = coder.decoding ? 0 : this.#nearest(rank);
      way = ways.holds(coder, NEAR, nearest !== NONE) ? NEAR : ANYWHERE;
      coded = way === NEAR ? this.#codeNear(coder, point, situation, nearest, rank) : coder.uniform(free.size, rank);
    }
    const number = progress.numbers[point] = free.select(coded);
    progress.pointOfNumber[number] = point;
    free.take(number);
    this.#history = history << 2 | way;
    this.#last = number;
  }

  #collect(point: number, k: number): void {
    const progress = this.#progress, { numbers, recent, around, open, nodes, cells: { offsets, indices } } = progress;
    this.#count = 0;
    if (k !== NONE) {
      const first = Math.max(0, k - 7), end = Math.min(progress.size, first + 8), row = progress.row(progress.parent);
      for (let j = first; j < end; j++) this.#add(numbers[nodes[j]], OWN + j - first);
      for (let j = 0; j < MAX_CORNERS && recent[row + j] !== NONE; j++) this.#add(numbers[recent[row + j]], PARENT + j);
    }
    this.#add(this.#last, LAST);
    if (open[point] > MAX_REFERENCES) return;
    for (let at = progress.gather(point), end = at + open[point]; at < end; at++) {
      const start = offsets[around[at]], stop = Math.min(offsets[around[at] + 1], start + MAX_CORNERS);
      for (let corner = start; corner < stop; corner++) this.#add(numbers[indices[corner]], AROUND);
    }
  }

  /** Adds a reference. References with no free number between them are equivalent, and are merged. */
  #add(number: number, source: number): void {
    if (number === NONE || this.#count === MAX_REFERENCES) return;
    const rank = this.#free.rank(number);
    for (let i = 0; i < this.#count; i++) {
      if (this.#ranks[i] !== rank) continue;
      this.#sources[i] |= 32 << (source >> 3);
      return;
    }
    this.#ranks[this.#count] = rank;
    this.#references[this.#count] = number;
    this.#sources[this.#count++] = source;
  }

  /** The reference to step from, or NONE if it is cheaper to do without. */
  #nearest(rank: number): number {
    const ranks = this.#ranks, prices = this.#prices, free = this.#free, target = rank + 0.5;
    let best = 0;
    for (let i = 1; i < this.#count; i++) if (Math.abs(ranks[i] - target) < Math.abs(ranks[best] - target)) best = i;
    prices.offer(ANYWHERE, free.size, 0);
    prices.offer(NEAR, rank - ranks[best], bitLength(this.#count) + 1);
    return prices.accept() === NEAR ? best : NONE;
  }

  #codeNear(coder: RangeCoder, point: number, situation: number, wanted: number, rank: number): number {
    const chooser = this.#chooser, sources = this.#sources;
    for (let i = 0; i < this.#count; i++) {
      const room = this.#room(i), source = sources[i];
      chooser.feature(0, fold(situation, source & 31));
      chooser.feature(1, (source >> 3 << 2 | room) << 3 | this.#lastLength);
      chooser.feature(2, (this.#gap(i, 1) << 4 | this.#gap(i, -1)) << 2 | room);
      chooser.feature(3, fold(this.#lastSource, (source & 31) << 2 | room));
      const { open, pointOfNumber, lastPlaces, place } = this.#progress, other = pointOfNumber[this.#references[i]];
      chooser.feature(
        4,
        other === NONE ? 0 : fold(open[point] << 8 | open[other], bitLength(place - lastPlaces[other])),
      );
    }
    const chosen = chooser.choose(coder, wanted), from = this.#ranks[chosen];
    const sides = (this.#gap(chosen, 1) < 3 ? 1 : 0) | (this.#gap(chosen, -1) < 3 ? 2 : 0);
    const context = ((this.#lastLength << 2 | sides) << 2 | this.#room(chosen)) << 1 | (sources[chosen] & 31) >> 4;
    const step = this.#steps.signed(coder, context, rank - from);
    this.#lastSource = sources[chosen] & 31;
    this.#lastLength = Math.min(7, bitLength(step));
    return from + step;
  }

  /** Whether the numbers just below and above a reference are free, as two bits. */
  #room(index: number): number {
    return this.#free.has(this.#references[index] - 1) << 1 | this.#free.has(this.#references[index] + 1);
  }

  /** The bit length, up to 8, of the distance from a reference to the next one in a direction. */
  #gap(index: number, direction: number): number {
    let least = 255;
    for (let i = 0; i < this.#count; i++) {
      const gap = direction * (this.#ranks[i] - this.#ranks[index]);
      if (gap > 0 && gap < least) least = gap;
    }
    return bitLength(least);
  }
}
