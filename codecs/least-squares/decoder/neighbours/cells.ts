// Neighbours for rows on cells and on corners: the earlier ones that share a point.

import type { Cells } from "../../../../core/mesh/mesh.ts";
import { MAX_TAPS, type Neighbourhood, type Taps } from "./neighbourhood.ts";

/** Only this many of a cell's corners are looked at. */
const MAX_CORNERS = 8;

/** For each point, the last few rows that touched it. */
class Visitors {
  /** Point `p` has the `depth` entries from `p * depth`, the latest first. An entry is a row plus 1, or 0 if unused. */
  readonly rows: Int32Array;
  readonly depth: number;

  constructor(pointCount: number, depth: number) {
    this.rows = new Int32Array(pointCount * depth);
    this.depth = depth;
  }

  note(point: number, row: number): void {
    const { rows } = this, first = point * this.depth;
    for (let at = first + this.depth - 1; at > first; at--) rows[at] = rows[at - 1];
    rows[first] = row + 1;
  }
}

/** Groups the earlier cells by how many corners they share with a cell. The two cells before it have groups too. */
export class CellNeighbourhood implements Neighbourhood {
  readonly #cells: Cells;
  readonly #visitors: Visitors;
  /** All 0 between calls. */
  readonly #shared: Uint8Array;
  readonly #found: Uint32Array;
  /** The cells that `#visitors` knows of. */
  #noted = 0;

  constructor(cells: Cells, pointCount: number, isWide: boolean) {
    this.#cells = cells;
    this.#visitors = new Visitors(pointCount, isWide ? 16 : 4);
    this.#shared = new Uint8Array(cells.types.length);
    this.#found = new Uint32Array(MAX_CORNERS * this.#visitors.depth);
  }

  gather(row: number, taps: Taps): void {
    const { offsets, indices } = this.#cells, visitors = this.#visitors, { rows, depth } = visitors;
    const shared = this.#shared, found = this.#found, start = offsets[row];
    for (let cell = this.#noted; cell < row; cell++) {
      for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) visitors.note(indices[corner], cell);
    }
    this.#noted = row;
    let count = 0, most = 0;
    for (let corner = start; corner < Math.min(start + MAX_CORNERS, offsets[row + 1]); corner++) {
      for (let at = indices[corner] * depth, end = at + depth; at < end && rows[at] > 0; at++) {
        const cell = rows[at] - 1;
        if (shared[cell]++ === 0) found[count++] = cell;
        most = Math.max(most, shared[cell]);
      }
    }
    taps.clear(5);
    for (let i = 0; i < count; i++) if (shared[found[i]] === most) taps.add(found[i], 0);
    if (count === 0 && row > 0) taps.add(row - 1, 0);
    taps.nearCount = taps.count;
    taps.priors[0] = 1;
    for (let back = 1; back <= 2 && back <= row; back++) taps.add(row - back, 2 + back);
    const lastShares = row > 0 && shared[row - 1] === most ? 1 : 0;
    for (let i = 0; i < count; i++) {
      const fewer = most - shared[found[i]];
      if (fewer > 0 && taps.count < MAX_TAPS / 2) taps.add(found[i], 2 * fewer <= most ? 1 : 2);
      shared[found[i]] = 0;
    }
    taps.kind = (Math.min(most, 4) * 4 + Math.min(taps.nearCount, 3)) * 2 + lastShares;
    taps.weigh();
  }
}

/** Predicts a corner from earlier corners at its point, and from how the corner before it differed from its own. */
export class CornerNeighbourhood implements Neighbourhood {
  readonly #indices: Uint32Array;
  readonly #visitors: Visitors;
  /** The corners that `#visitors` knows of. */
  #noted = 0;

  constructor({ indices }: Cells, pointCount: number) {
    this.#indices = indices;
    this.#visitors = new Visitors(pointCount, 3);
  }

  gather(row: number, taps: Taps): void {
    const indices = this.#indices, visitors = this.#visitors, { rows, depth } = visitors;
    for (; this.#noted < row; this.#noted++) visitors.note(indices[this.#noted], this.#noted);
    taps.clear(5);
    for (let at = indices[row] * depth; taps.count < depth && rows[at] > 0; at++) {
      taps.add(rows[at] - 1, taps.count > 0 ? 1 : 0);
    }
    taps.kind = taps.count;
    taps.priors[taps.count > 0 ? 0 : 2] = 1;
    if (row > 0) taps.add(row - 1, 2);
    taps.nearCount = taps.count;
    if (row > 1) taps.add(row - 2, 3);
    const before = row > 0 ? rows[indices[row - 1] * depth + 1] : 0;
    if (before > 0) taps.add(before - 1, 4);
    taps.weigh();
  }
}
