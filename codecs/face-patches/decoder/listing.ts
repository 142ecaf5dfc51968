// The order in which sets list their faces. Generators list a patch as they meshed it, so the next face tends to
// repeat the last step, to touch the last face, or to bring in the next point.

import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import { List } from "../../../core/arrays/list.ts";
import { Mixer } from "../../shared/entropy/mixer.ts";
import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { FreeSet } from "../../shared/traversal/free_set.ts";
import type { Faces } from "./faces.ts";

// Why a row is guessed.
const SAME_STEP = 0, NEXT_ROW = 1, NEXT_POINT = 2, BESIDE = 3, ESCAPED = 4;
/** The most faces that are guessed for one point. */
const LIMIT = 12;

/** Codes rows of `sorted`, which holds the faces of each set in rising order, one set after another. */
export class Listing {
  readonly #coder: RangeCoder;
  readonly #sorted: Int32Array;
  /** The points of each row. */
  readonly #offsets: Uint32Array;
  readonly #points: Uint32Array;
  readonly #incidence: Incidence;
  readonly #free: FreeSet;
  /**
   * A turn is the coding of one member. For each point the last turn that used it, and for each row the last turn that
   * guessed it.
   */
  readonly #listed: Uint32Array;
  readonly #guessed: Uint32Array;
  readonly #mixer = new Mixer([4 << 10, 4 << 10, 4 << 10], 4, 12);
  #turn = 2;
  /** The first turn of the set, and the end of its rows. */
  #firstTurn = 0;
  #end = 0;
  #last = 0;
  /** The reasons for the last two rows, three bits each. */
  #history = 0;

  constructor(coder: RangeCoder, faces: Faces, sorted: Int32Array, pointCount: number) {
    const offsets = new Uint32Array(sorted.length + 1), points = new List("uint32", 4 * sorted.length);
    sorted.forEach((face, row) => {
      for (let k = 0; k < faces.size(face); k++) points.push(faces.point(face, k));
      offsets[row + 1] = points.length;
    });
    this.#coder = coder;
    this.#sorted = sorted;
    this.#offsets = offsets;
    this.#points = points.finish();
    this.#incidence = incidenceOf({ offsets, indices: this.#points }, pointCount);
    this.#free = new FreeSet(sorted.length);
    this.#listed = new Uint32Array(pointCount);
    this.#guessed = new Uint32Array(sorted.length);
  }

  /** Codes the entries of `rows` from `start` to `end`, which are those same numbers in some order. */
  code(rows: Uint32Array, start: number, end: number): void {
    const coder = this.#coder, free = this.#free, offsets = this.#offsets, points = this.#points, listed = this.#listed;
    const passed = free.rank(start);
    this.#firstTurn = this.#turn;
    this.#end = end;
    this.#last = start;
    for (let at = start, step = 0, fresh = -1; at < end; at++, this.#turn++) {
      const last = this.#last, wanted = rows[at];
      let row = this.#guess(SAME_STEP, last + step, start, wanted);
      if (row < 0) row = this.#guess(NEXT_ROW, last + 1, start, wanted);
      if (row < 0) row = this.#guessAt(NEXT_POINT, fresh + 1, start, wanted);
      for (let k = offsets[last]; row < 0 && k < offsets[last + 1]; k++) {
        row = this.#guessAt(BESIDE, points[k], start, wanted);
      }
      if (row < 0) {
        row = free.select(passed + coder.uniform(end - at, coder.decoding ? 0 : free.rank(wanted) - passed));
        this.#history = (this.#history << 3 | ESCAPED) & 63;
      }
      free.take(this.#last = rows[at] = row);
      step = row - last;
      for (let k = offsets[row], highest = -1; k < offsets[row + 1]; k++) {
        if (listed[points[k]] < this.#firstTurn && points[k] > highest) fresh = highest = points[k];
        listed[points[k]] = this.#turn;
      }
    }
  }

  #guessAt(reason: number, point: number, start: number, wanted: number): number {
    const { starts, cells } = this.#incidence;
    if (point >= this.#listed.length) return -1;
    for (let i = starts[point]; i < starts[point + 1] && i < starts[point] + LIMIT; i++) {
      if (this.#guess(reason, cells[i], start, wanted) >= 0) return cells[i];
    }
    return -1;
  }

  /** Asks whether `row` is next, if it can be, and returns it or -1. */
  #guess(reason: number, row: number, start: number, wanted: number): number {
    if (row < start || row >= this.#end || !this.#free.has(row) || this.#guessed[row] === this.#turn) return -1;
    this.#guessed[row] = this.#turn;
    let fresh = 0, shared = 0, recent = 0;
    for (let k = this.#offsets[row]; k < this.#offsets[row + 1]; k++) {
      const turn = this.#listed[this.#points[k]];
      if (turn < this.#firstTurn) fresh++;
      else if (turn === this.#turn - 1) shared++;
      else if (turn > this.#turn - 5) recent++;
    }
    const { contexts } = this.#mixer, shape = Math.min(3, fresh) << 2 | Math.min(3, shared);
    const distance = Math.min(15, 32 - Math.clz32(Math.abs(this.#sorted[row] - this.#sorted[this.#last]) >> 2));
    contexts[0] = shape << 6 | this.#history;
    contexts[1] = shape << 2 | Math.min(3, recent);
    contexts[2] = (distance << 1 | (row > this.#last ? 1 : 0)) << 3 | this.#history & 7;
    if (!this.#mixer.bit(this.#coder, reason, reason << 10, row === wanted ? 1 : 0)) return -1;
    this.#history = (this.#history << 3 | reason) & 63;
    return row;
  }
}
