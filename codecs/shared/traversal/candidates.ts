// Codes which cell comes next, among those that share a point with the cell at an earlier place in the file, or that
// have a given point. progress.ts defines the terms.

import type { RangeCoder } from "../entropy/range_coder.ts";
import { sizeOf } from "./arrange.ts";
import { Chooser, fold, MAX_CANDIDATES } from "./chooser.ts";
import { Decisions } from "./decisions.ts";
import { bitCount, bitLength } from "./free_set.ts";
import { cornerCount, MAX_CORNERS, MAX_OPEN, NONE, type Progress } from "./progress.ts";

/** The choice of a cell from a short list. */
export class Candidates {
  /** The corners of the earlier place that the last pick shares, a bit for each. */
  mask = 0;
  /** Set by `survey`: the last place that touches the cell, and its lowest and highest number so far; or NONE. */
  parent = 0;
  lowest = 0;
  highest = 0;
  /** Set by `survey`: how many unplaced cells are around its corners. */
  crowd = 0;
  readonly #progress: Progress;
  readonly #chooser: Chooser;
  readonly #shares: Decisions;
  readonly #cells = new Int32Array(MAX_CANDIDATES);
  readonly #masks = new Uint8Array(MAX_CANDIDATES);
  /** For each cell, zero except while its mask is collected. */
  readonly #marks: Uint8Array;

  constructor(progress: Progress) {
    const count = progress.cells.types.length;
    this.#progress = progress;
    this.#chooser = new Chooser(6, count);
    this.#shares = new Decisions(4, MAX_CORNERS + 1, count);
    this.#marks = new Uint8Array(count);
  }

  /** Sets `parent`, `lowest` and `highest` for a cell. */
  survey(cell: number): void {
    const { cells: { types, offsets, indices }, numbers, lastPlaces, open } = this.#progress, start = offsets[cell];
    let parent = NONE, lowest = NONE, highest = NONE, crowd = 0;
    for (let at = start + cornerCount(types[cell], offsets[cell + 1] - start) - 1; at >= start; at--) {
      const point = indices[at], number = numbers[point];
      if (open[point] > MAX_OPEN) continue;
      crowd += open[point];
      parent = Math.max(parent, lastPlaces[point]);
      highest = Math.max(highest, number);
      if (number >>> 0 < lowest >>> 0) lowest = number;
    }
    this.parent = parent;
    this.crowd = crowd;
    this.lowest = lowest;
    this.highest = highest;
  }

  /**
   * Codes a cell that has a corner last used at `parent`: first how many such corners, then which of those cells it is.
   * If `isLatest`, it has none that was used since.
   */
  touching(coder: RangeCoder, parent: number, isLatest: boolean, wanted: number): number {
    const progress = this.#progress, { recent, around, open, lastPlaces } = progress, row = progress.row(parent);
    const cells = this.#cells, masks = this.#masks, marks = this.#marks, isPrevious = parent === progress.place - 1;
    let found = 0, count = 0, shares = 0;
    for (let k = 0; k < MAX_CORNERS && recent[row + k] !== NONE; k++) {
      const point = recent[row + k];
      if (open[point] > MAX_OPEN || lastPlaces[point] !== parent) continue;
      for (let at = progress.gather(point), end = at + open[point]; at < end; at++) {
        if (marks[around[at]] === 0) cells[found++] = around[at];
        marks[around[at]] |= 1 << k;
      }
    }
    const wantedShare = coder.decoding ? 0 : bitCount(marks[wanted]);
    for (let i = 0; i < found; i++) {
      const cell = cells[i], mask = marks[cell];
      marks[cell] = 0;
      if (isLatest && !isPrevious) {
        this.survey(cell);
        if (this.parent !== parent) continue;
      }
      shares |= 1 << bitCount(mask);
      masks[count] = mask;
      cells[count++] = cell;
    }
    const share = this.#codeShare(coder, shares, parent, wantedShare);
    found = 0;
    for (let i = 0; i < count; i++) {
      if (bitCount(masks[i]) !== share) continue;
      masks[found] = masks[i];
      cells[found++] = cells[i];
    }
    return this.#pick(coder, found, parent, wanted);
  }

  /** Codes a cell whose `highest` or `lowest` number is given. */
  having(coder: RangeCoder, number: number, isHighest: boolean, wanted: number): number {
    const progress = this.#progress, { around, open } = progress, point = progress.pointOfNumber[number];
    let count = 0;
    if (point !== NONE && open[point] <= MAX_OPEN) {
      for (let at = progress.gather(point), end = at + open[point]; at < end; at++) {
        this.survey(around[at]);
        if ((isHighest ? this.highest : this.lowest) !== number) continue;
        this.#masks[count] = 0;
        this.#cells[count++] = around[at];
      }
    }
    return this.#pick(coder, count, NONE, wanted);
  }

  /** Codes one of the numbers whose bits are set in `shares`, from the highest down. */
  #codeShare(coder: RangeCoder, shares: number, parent: number, wanted: number): number {
    const progress = this.#progress, model = this.#shares;
    const situation = shares << 2 | Math.min(3, bitLength(progress.place - 1 - parent));
    model.context(0, fold(progress.move, situation));
    model.context(1, situation);
    model.context(2, fold(progress.fourMoves, situation));
    model.context(3, fold(progress.moveAt(parent), situation));
    for (;;) {
      const share = 31 - Math.clz32(shares);
      shares &= ~(1 << share);
      if (shares === 0 || model.holds(coder, share, share === wanted)) return share;
    }
  }

  #pick(coder: RangeCoder, count: number, parent: number, wanted: number): number {
    let index = 0;
    if (count !== 1) {
      for (let i = 0; i < count; i++) {
        if (this.#cells[i] === wanted) index = i;
        this.#describe(this.#cells[i], this.#masks[i], parent);
      }
      index = this.#chooser.choose(coder, index);
    }
    this.mask = this.#masks[index];
    return this.#cells[index];
  }

  #describe(cell: number, mask: number, parent: number): void {
    const progress = this.#progress, { cells, place, lastPlaces, open, numbers } = progress, chooser = this.#chooser;
    const start = cells.offsets[cell], corners = cornerCount(cells.types[cell], sizeOf(cells, cell));
    // Of the corners that it does not share: how many are unused, and the latest use and lowest number of the others.
    let unused = 0, latest = NONE, lowest = NONE, closes = 0, opens = 0, roles = 0;
    for (let at = start; at < start + corners; at++) {
      const point = cells.indices[at], last = lastPlaces[point];
      if (open[point] === 1) closes++;
      opens += 1 << 3 * Math.min(open[point], 7);
      if (last === NONE) unused++;
      else if (last === parent) continue;
      else {
        latest = Math.max(latest, last);
        roles += 1 << 3 * progress.lastCorners[point];
      }
      if (numbers[point] >>> 0 < lowest >>> 0) lowest = numbers[point];
    }
    const age = latest === NONE ? 0 : bitLength(place - latest), way = mask << 1 | (parent === place - 1 ? 1 : 0);
    const state = ((age << 4 | unused) << 4 | closes) << 4 | bitCount(way);
    chooser.feature(0, fold(progress.move, way << 4 | unused));
    chooser.feature(1, state);
    const reference = progress.recent[progress.row(parent === NONE ? place - 1 : parent)];
    const gap = lowest === NONE || reference === NONE ? 0 : lowest - numbers[reference];
    chooser.feature(2, fold(progress.fourMoves, way));
    chooser.feature(3, fold(fold(progress.moveAt(parent), way), roles));
    chooser.feature(4, (way << 6 | bitLength(gap)) << 1 | gap >>> 31);
    chooser.feature(5, fold(fold(progress.twoMoves, opens), way));
  }
}
