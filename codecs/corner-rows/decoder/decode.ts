// The row of each corner in a field with shared rows, as OBJ's vt and vn, predicted from the corner's point. Away from
// seams a point has one row, so only the first corner at each point costs anything.

import { viewAs } from "../../../core/arrays/arrays.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, RangeCoder } from "../../shared/entropy/range_coder.ts";
import { bitLength } from "../../shared/traversal/free_set.ts";

/** The rows that are kept for each point, the latest first. */
const KEPT = 4;
/**
 * The guesses for a row that its point has not had: the row after the highest; the row as far from its point as the
 * last such row was; and the row of the corner before, as where a face is flat. Or it is a step from one of them.
 */
const FRESH = 0, PARALLEL = 1, BEFORE = 2, GUESSES = 3;
/** How a row was coded, as later contexts see it: as its point's latest row, as another kept row, or from a guess. */
const LATEST = 0, OTHER = 1, GUESSED = 2;

/** The data is one range-coded stream. */
export const decodeCornerRows: Codec["decode"] = ({ data }, values, _, { cells, pointCount }) =>
  new RowModel(new RangeCoder(data), pointCount).code(viewAs("int32", values), cells!);

/** The model that the encoder and the decoder share. */
export class RowModel {
  readonly #coder: RangeCoder;
  readonly #kept: Int32Array;
  readonly #counts: Uint8Array;
  readonly #isKept = new BitModel(1 << 14, 1023);
  readonly #isGuessed = new BitModel(GUESSES << 9, 1023);
  readonly #origins = new BitModel(4 << 6);
  readonly #steps = new IntegerModel(GUESSES);
  readonly #guesses = new Int32Array(GUESSES);
  /** How the last rows were coded, three bits each: for all corners, and for those whose row was not a kept one. */
  #ways = 0;
  #newWays = 0;
  #offset = 0;

  constructor(coder: RangeCoder, pointCount: number) {
    this.#coder = coder;
    this.#kept = new Int32Array(KEPT * pointCount);
    this.#counts = new Uint8Array(pointCount);
  }

  /** Codes the rows of all corners. A decoder gets them filled in. */
  code(rows: Int32Array, { offsets, indices }: Cells): void {
    const kept = this.#kept, counts = this.#counts;
    for (let cell = 0, corner = 0; corner < rows.length; corner++) {
      while (offsets[cell + 1] <= corner) cell++;
      const point = indices[corner], first = KEPT * point, place = Math.min(3, corner - offsets[cell]);
      let rank = this.#codeRank(point, place, rows[corner]);
      const row = rank < counts[point] ? kept[first + rank] : this.#codeNew(point, place, rows[corner]);
      if (rank === KEPT) rank--;
      else if (rank === counts[point]) counts[point]++;
      for (; rank > 0; rank--) kept[first + rank] = kept[first + rank - 1];
      this.#guesses[BEFORE] = kept[first] = row;
      if (this.#coder.decoding) rows[corner] = row;
    }
  }

  /** Codes which of the point's kept rows it is, and returns that rank, or the count of kept rows if it is none. */
  #codeRank(point: number, place: number, wanted: number): number {
    const count = this.#counts[point],
      before = this.#guesses[BEFORE],
      state = (this.#ways & 63) << 1 | Math.min(1, place);
    for (let rank = 0; rank < count; rank++) {
      // The rows of one texture chart tend to have close numbers.
      const row = this.#kept[KEPT * point + rank], gap = Math.min(7, bitLength(row - before) + 1 >> 1);
      const context = ((state << 3 | gap) << 2 | rank) << 2 | count - 1;
      if (!this.#coder.bit(this.#isKept, context, row === wanted ? 1 : 0)) continue;
      this.#ways = this.#ways << 3 | (rank === 0 ? LATEST : OTHER);
      return rank;
    }
    return count;
  }

  #codeNew(point: number, place: number, wanted: number): number {
    const coder = this.#coder, guesses = this.#guesses, history = this.#newWays & 63;
    const context = (history << 2 | place) << 1 | Math.min(1, this.#counts[point]);
    guesses[PARALLEL] = point + this.#offset;
    let guess = 0, row: number;
    while (guess < GUESSES && !coder.bit(this.#isGuessed, guess << 9 | context, guesses[guess] === wanted ? 1 : 0)) {
      guess++;
    }
    if (guess < GUESSES) row = guesses[guess];
    else {
      let origin = 0;
      for (let i = 1; i < GUESSES; i++) {
        if (Math.abs(wanted - guesses[i]) < Math.abs(wanted - guesses[origin])) origin = i;
      }
      origin = Math.min(GUESSES - 1, coder.symbol(this.#origins, history, 2, origin));
      row = guesses[origin] + this.#steps.signed(coder, origin, wanted - guesses[origin] | 0) | 0;
      guess += origin;
    }
    if (row >= guesses[FRESH]) guesses[FRESH] = row + 1;
    this.#offset = row - point | 0;
    this.#ways = this.#ways << 3 | GUESSED + guess;
    this.#newWays = this.#newWays << 3 | GUESSED + guess;
    return row;
  }
}
