// Greedy alphabet partitioning, for the two-layer code of section 3.4. Neighbouring intervals are merged, the best pair
// first, for as long as that saves more in the table than it costs in offsets.

import { log2 } from "../../shared/numbers/powers.ts";
import { sortWhole } from "./sorting.ts";
import type { Alphabet } from "../decoder/two_layer.ts";

/** A number seen fewer times than this cannot pay for an interval of its own. */
const RARE = 3;
/** Rare numbers start out pooled in about this many intervals, which spares most of the merging. */
const POOLS = 512, MIN_POOL = 16;
/** An interval also lengthens the search and thins out the contexts, which counts as this many bits of each number. */
const TOLL = 1 / 4096;

interface Interval {
  start: number;
  last: number;
  count: number;
  /** What it costs: its share of both layers, and its entry in the table. */
  bits: number;
  before?: Interval;
  after?: Interval;
}

/** A possible merge of two neighbouring intervals. It is stale if either has been merged with another since. */
interface Offer {
  gain: number;
  left: Interval;
  right: Interval;
  merged: Interval;
}

/** The alphabet for these numbers, which it sorts, and about how many bits they take with it. */
export function partitionAlphabet(numbers: Float64Array): Alphabet & { bits: number } {
  const totalBits = lg(numbers.length || 1), toll = TOLL * numbers.length, offers: Offer[] = [];
  const interval = (start: number, last: number, count: number, before?: Interval): Interval => {
    const widthBits = lg(last - start + 1), countBits = lg(count);
    const tableBits = toll + 10 + 8 / 7 * (widthBits + lg(start - (before?.last ?? -1))) + countBits / 2;
    return {
      start,
      last,
      count,
      bits: count * (totalBits - countBits + widthBits) + tableBits,
      before,
      after: undefined,
    };
  };
  const offer = (left?: Interval, right?: Interval): void => {
    if (!left || !right) return;
    const merged = interval(left.start, right.last, left.count + right.count, left.before);
    const gain = left.bits + right.bits - merged.bits;
    if (gain > 0) push(offers, { gain, left, right, merged });
  };
  let tail: Interval | undefined;
  const link = (left?: Interval, right?: Interval): void => {
    if (left) left.after = right;
    if (right) right.before = left;
    else tail = left;
    offer(left, right);
  };

  forEachSeed(sortWhole(numbers), (from, to) => {
    const seed = interval(numbers[from], numbers[to - 1], to - from, tail);
    link(tail, seed);
    tail = seed;
  });
  while (offers.length > 0) {
    const { left, right, merged } = pop(offers);
    if (left.count === 0 || right.count === 0) continue;
    left.count = right.count = 0;
    link(left.before, merged);
    link(merged, right.after);
  }

  const kept: Interval[] = [];
  for (; tail; tail = tail.before) kept.push(tail);
  kept.reverse();
  return {
    starts: kept.map(({ start }) => start),
    widths: kept.map(({ start, last }) => last - start + 1),
    bits: kept.reduce((sum, { bits }) => sum + bits, 0),
  };
}

/** The logarithm to base 2, to five places on any engine. Merging weighs small differences between large costs. */
function lg(number: number): number {
  const rough = log2(number), whole = Math.floor(rough), t = (rough - whole) / (rough - whole + 2), square = t * t;
  return whole + 2 * Math.LOG2E * t * (1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square / 9))));
}

/** Visits the first intervals: a run of one common number, or a pool of rare ones. */
function forEachSeed(sorted: Float64Array, visit: (from: number, to: number) => void): void {
  const poolSize = Math.max(MIN_POOL, sorted.length / POOLS);
  for (let from = 0, at = 0, end = 0; at < sorted.length; at = end) {
    while (end < sorted.length && sorted[end] === sorted[at]) end++;
    // Where numbers lie close, chance repeats them: one must stand out from those around it.
    const isCommon = end - at >= RARE && (end - at > poolSize || !isCrowded(sorted, at, end));
    if (isCommon && from < at) visit(from, from = at);
    if (isCommon || end - from >= poolSize || end === sorted.length) visit(from, from = end);
  }
}

/** Whether the run from `at` to `end` has eight times its length in numbers within 64 on either side. */
function isCrowded(sorted: Float64Array, at: number, end: number): boolean {
  const reach = 4 * (end - at);
  return at >= reach && end + reach < sorted.length && sorted[end + reach] - sorted[at - reach] < 128;
}

/** Adds to a binary heap that has the greatest gain on top. */
function push(heap: Offer[], offer: Offer): void {
  let at = heap.length;
  for (; at > 0 && heap[at - 1 >> 1].gain < offer.gain; at = at - 1 >> 1) heap[at] = heap[at - 1 >> 1];
  heap[at] = offer;
}

function pop(heap: Offer[]): Offer {
  const top = heap[0], last = heap.pop()!;
  let at = 0;
  for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].gain > heap[child].gain) child++;
    if (heap[child].gain <= last.gain) break;
    heap[at] = heap[child];
  }
  if (heap.length > 0) heap[at] = last;
  return top;
}
