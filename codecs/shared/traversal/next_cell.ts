// Which cell comes next in the file. There are several ways to name it, and the encoder takes the cheapest.

import { IntegerModel } from "../entropy/integer_model.ts";
import type { RangeCoder } from "../entropy/range_coder.ts";
import { damaged } from "./arrange.ts";
import { Candidates } from "./candidates.ts";
import { fold } from "./chooser.ts";
import { Decisions } from "./decisions.ts";
import { bitLength, type FreeSet } from "./free_set.ts";
import { Prices } from "./prices.ts";
import { cornerCount, MAX_CORNERS, MAX_OPEN, NONE, type Progress } from "./progress.ts";

/** It touches the previous cell. */
const PREVIOUS = 0;
/** It touches the cell some places back, and none since. */
const EARLIER = 1;
/** It touches the cell at a place near a cursor, as when the file lists a new layer of cells along an earlier one. */
const ECHO = 2;
/** Any of the unplaced cells is as likely. */
const ANYWHERE = 3;
/** Its highest or lowest point number is near a cursor, as where cells are made or sorted point by point. */
const HIGHEST = 4, LOWEST = 5;
/** The traversal has it near the previous cell. */
export const ONWARD = 6;
const WAYS = 7;
/** The decision whether an EARLIER cell is as far back as the last one was. */
const AS_FAR = WAYS;
/**
 * A jump is a cell that does not touch the previous one. After this many that did not use the ECHO cursor, the cursor
 * moves to the oldest place that the cell touches.
 */
const PATIENCE = 4;

/** The model of the order of the cells. */
export class NextCell {
  readonly #progress: Progress;
  readonly #candidates: Candidates;
  readonly #ways: Decisions;
  readonly #steps = new IntegerModel(WAYS << 5);
  readonly #prices = new Prices(WAYS);
  /** For each way, the last step and the last number or cell that it led to. */
  readonly #lastSteps = new Int32Array(WAYS);
  readonly #cursors = new Int32Array(WAYS);
  /** The last ways, three bits each. */
  #history = 0;
  #lastHighest = 0;
  /** How far back the last EARLIER cell was. */
  #distance = 0;
  #silence = 0;
  /** Encoding: the share of the recent jumps that went ANYWHERE. */
  #jumps = 0;
  /** Encoding: the place that ECHO would name. */
  #echo = 0;

  constructor(progress: Progress) {
    this.#progress = progress;
    this.#candidates = new Candidates(progress);
    this.#ways = new Decisions(5, WAYS + 1, progress.cells.types.length);
  }

  /** Codes the cell for the next place. */
  code(coder: RangeCoder, wanted: number): number {
    const progress = this.#progress, { place, unplaced, openNumbers } = progress, candidates = this.#candidates;
    const way = this.#codeWay(coder, coder.decoding ? 0 : this.#cheapestWay(wanted)), cursors = this.#cursors;
    let cell: number;
    progress.parent = place - 1;
    candidates.mask = 0;
    if (way <= ECHO) {
      if (way === EARLIER) progress.parent = this.#codeEarlier(coder, candidates.parent);
      if (way === ECHO) progress.parent = this.#codeStep(coder, way, progress.livePlaces, this.#echo);
      if (progress.parent < 0 || place - progress.parent > progress.window) throw damaged();
      cell = candidates.touching(coder, progress.parent, way === EARLIER, wanted);
    } else if (way === ANYWHERE) {
      cell = unplaced.select(coder.uniform(unplaced.size, coder.decoding ? 0 : unplaced.rank(wanted)));
    } else {
      const target = way === ONWARD ? wanted : way === HIGHEST ? candidates.highest : candidates.lowest;
      this.#codeStep(coder, way, way === ONWARD ? unplaced : openNumbers, target);
      cell = way === ONWARD ? cursors[way] : candidates.having(coder, cursors[way], way === HIGHEST, wanted);
    }
    cursors[ONWARD] = cell;
    progress.current = candidates.mask << 3 | way;
    if (way > ECHO) this.#followHighest(cell);
    if (way === ECHO) this.#silence = 0;
    else if (way !== PREVIOUS && ++this.#silence > PATIENCE) cursors[ECHO] = Math.max(0, this.#useNearest(cell, 0));
    return cell;
  }

  /** The last use of one of the cell's corners that is nearest to a place, or NONE. */
  #useNearest(cell: number, place: number): number {
    const { cells: { types, offsets, indices }, lastPlaces, open, window } = this.#progress, start = offsets[cell];
    const oldest = Math.max(0, this.#progress.place - window);
    let nearest = NONE;
    for (let at = start + cornerCount(types[cell], offsets[cell + 1] - start) - 1; at >= start; at--) {
      const last = lastPlaces[indices[at]];
      if (last < oldest || open[indices[at]] > MAX_OPEN) continue;
      if (nearest === NONE || Math.abs(last - place) < Math.abs(nearest - place)) nearest = last;
    }
    return nearest;
  }

  /** Moves a way's cursor to a member of the set. */
  #codeStep(coder: RangeCoder, way: number, set: FreeSet, wanted: number): number {
    const from = set.rank(this.#cursors[way]);
    const step = this.#steps.signed(coder, this.#stepContext(way), coder.decoding ? 0 : set.rank(wanted) - from);
    this.#lastSteps[way] = step;
    return this.#cursors[way] = set.select(from + step);
  }

  /** If two successive cells have successive highest point numbers, the HIGHEST cursor moves there. */
  #followHighest(cell: number): void {
    this.#candidates.survey(cell);
    const { highest } = this.#candidates;
    if (highest === this.#lastHighest + 1) this.#cursors[HIGHEST] = highest;
    this.#lastHighest = highest;
  }

  #codeWay(coder: RangeCoder, wanted: number): number {
    const progress = this.#progress, ways = this.#ways, history = this.#history;
    ways.context(0, fold(progress.move, history & 0x1ff));
    const { recent, open } = progress, row = progress.row(progress.place - 1);
    let left = 0;
    for (let k = 0; k < MAX_CORNERS && recent[row + k] !== NONE; k++) {
      left = left << 2 | Math.min(3, open[recent[row + k]]);
    }
    ways.context(1, history & 7);
    ways.context(2, progress.fourMoves);
    ways.context(3, history & 0xffffff);
    ways.context(4, fold(progress.move, left));
    let way = 0;
    while (way < WAYS - 1 && !ways.holds(coder, way, way === wanted)) way++;
    this.#history = history << 3 | way;
    return way;
  }

  #codeEarlier(coder: RangeCoder, wanted: number): number {
    const { place, livePlaces } = this.#progress;
    if (this.#ways.holds(coder, AS_FAR, wanted === place - this.#distance)) return place - this.#distance;
    const from = livePlaces.rank(Math.max(0, place - 1)) - 1;
    const step = this.#steps.unsigned(
      coder,
      this.#stepContext(EARLIER),
      coder.decoding ? 0 : from - livePlaces.rank(wanted),
    );
    const parent = livePlaces.select(from - step);
    this.#lastSteps[EARLIER] = step;
    this.#distance = place - parent;
    return parent;
  }

  #stepContext(way: number): number {
    return way << 5 | Math.min(15, bitLength(this.#lastSteps[way])) << 1 | ((this.#history >> 3 & 7) === way ? 1 : 0);
  }

  /**
   * Encoding: the way that names the cell in the fewest bits. It leaves the results of `survey` for the cell in
   * `#candidates`.
   */
  #cheapestWay(cell: number): number {
    const { place, window, unplaced, livePlaces } = this.#progress, cursors = this.#cursors, prices = this.#prices;
    this.#candidates.survey(cell);
    const { parent, lowest, highest } = this.#candidates, crowd = bitLength(this.#candidates.crowd);
    if (parent !== NONE && parent === place - 1) return PREVIOUS;
    // The last term of each offer is about what it takes to pick the cell, once the step is known.
    prices.offer(ANYWHERE, unplaced.size, -1);
    // Even in a random order, some neighbour was placed fairly recently. That is chance, and mixing EARLIER with
    // ANYWHERE there would only waste bits.
    const isChance = this.#jumps > 0.8 && (place - parent) * this.#candidates.crowd * 64 > place + unplaced.size;
    if (parent !== NONE && place - parent <= window && !isChance) {
      const step = place - parent === this.#distance ? 0 : livePlaces.rank(place - 1) - livePlaces.rank(parent);
      prices.offer(EARLIER, step, crowd - 2);
      this.#echo = this.#useNearest(cell, cursors[ECHO]);
      prices.offer(ECHO, livePlaces.rank(this.#echo) - livePlaces.rank(cursors[ECHO]), crowd);
    }
    if (highest !== NONE) {
      prices.offer(HIGHEST, highest - cursors[HIGHEST], crowd - 1);
      prices.offer(LOWEST, lowest - cursors[LOWEST], crowd - 1);
    }
    prices.offer(ONWARD, cell - cursors[ONWARD], 1);
    const way = prices.accept();
    this.#jumps += ((way === ANYWHERE ? 1 : 0) - this.#jumps) / 64;
    return way;
  }
}
