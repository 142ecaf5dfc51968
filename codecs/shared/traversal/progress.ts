// The state that the models of the `order` section share, as the file is rebuilt cell by cell. Cells and points are
// identified by the traversal's numbering. A cell's position in the file is called its place, and a point's index in
// the file is called its number. A point is open while some of its cells have no place yet.

import { sequence } from "../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import { incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { rotatedNode } from "../../../core/geometry/rotations.ts";
import { fold } from "./chooser.ts";
import { bitLength, FreeSet } from "./free_set.ts";

/** A point's number before it is known, and its place before it is used. */
export const NONE = -1;
/** The models see no more of a cell than this many corners. */
export const MAX_CORNERS = 8;
/** A point with more cells left than this is not searched, which keeps the work linear. */
export const MAX_OPEN = 128;

/** How many of a cell's first nodes the models see. */
export function cornerCount(type: number, size: number): number {
  return Math.min(size, shapeOf(type)?.corners || MAX_CORNERS, MAX_CORNERS);
}

/** The state that the encoder and the decoder share. */
export class Progress {
  /** The place that is being filled. */
  place = 0;
  /** The place that its cell was found from, or else the previous one. */
  parent = 0;
  /** The part of this place's move that has been coded so far. */
  current = 0;
  /** The points of its cell, in the file's order, and how many they are. */
  nodes: Uint32Array = new Uint32Array(32);
  size = 0;
  /** Hashes of the last one, two and four moves. A move is how a cell was found and turned. */
  move = 0;
  twoMoves = 0;
  fourMoves = 0;
  /** The cells that have no place yet. */
  readonly unplaced: FreeSet;
  /** The numbers of the points that are still open, or not yet met. */
  readonly openNumbers: FreeSet;
  /** The places that are to come, or that were the last to use a point which is still open. */
  readonly livePlaces: FreeSet;
  readonly numbers: Int32Array;
  readonly pointOfNumber: Int32Array;
  /** For each point, the last place that has it as a corner, and as which. */
  readonly lastPlaces: Int32Array;
  readonly lastCorners: Uint8Array;
  /** For each point, how many of its cells have no place yet. */
  readonly open: Int32Array;
  /** How many places back `recent` goes: a power of two. */
  readonly window: number;
  /** The corners of the latest places, in the file's order, each padded with NONE; see `row`. */
  readonly recent: Int32Array;
  readonly #moves: Int32Array;
  /** For each place, how many open points were last used there. At 0 it leaves `livePlaces`. */
  readonly #holds: Uint8Array;
  readonly #starts: Uint32Array;
  /** The cells around each point. */
  readonly around: Uint32Array;

  constructor(readonly cells: Cells, pointCount: number, isNumbered: boolean) {
    const { starts, cells: around } = incidenceOf(cells, pointCount);
    this.#starts = starts;
    this.around = around;
    this.unplaced = new FreeSet(cells.types.length);
    this.livePlaces = new FreeSet(cells.types.length);
    this.#holds = new Uint8Array(cells.types.length);
    this.openNumbers = new FreeSet(pointCount);
    this.numbers = isNumbered ? new Int32Array(sequence(pointCount).buffer) : new Int32Array(pointCount).fill(NONE);
    this.pointOfNumber = isNumbered ? this.numbers : this.numbers.slice();
    this.lastPlaces = new Int32Array(pointCount).fill(NONE);
    this.lastCorners = new Uint8Array(pointCount);
    this.open = new Int32Array(pointCount);
    for (let point = 0; point < pointCount; point++) this.open[point] = starts[point + 1] - starts[point];
    this.window = 1 << Math.min(16, bitLength(cells.types.length));
    this.recent = new Int32Array(this.window * MAX_CORNERS).fill(NONE);
    this.#moves = new Int32Array(this.window);
  }

  /** Where the corners of a place start in `recent`. */
  row(place: number): number {
    return (place & this.window - 1) * MAX_CORNERS;
  }

  /** The move that filled a recent place. */
  moveAt(place: number): number {
    return this.#moves[place & this.window - 1];
  }

  /** Where in `around` the `open[point]` unplaced cells of a point start, once they are moved to the front. */
  gather(point: number): number {
    const { around, unplaced } = this, start = this.#starts[point], end = start + this.open[point];
    for (let from = start, to = start; to < end; from++) to += unplaced.has(around[to] = around[from]);
    return start;
  }

  /** Sets `nodes` to those of a cell, and returns them. */
  hold(cell: number, rotation: number): Uint32Array {
    const { types, offsets, indices } = this.cells, start = offsets[cell], size = this.size = offsets[cell + 1] - start;
    if (size > this.nodes.length) this.nodes = new Uint32Array(2 * size);
    for (let k = 0; k < size; k++) this.nodes[k] = indices[start + rotatedNode(types[cell], size, rotation, k)];
    return this.nodes;
  }

  /** Fills the place with the cell that is held. */
  advance(cell: number): void {
    const { place, recent, nodes, size, current: move } = this, corners = cornerCount(this.cells.types[cell], size);
    const row = this.row(place), holds = this.#holds;
    this.unplaced.take(cell);
    for (let k = 0; k < size; k++) {
      const point = nodes[k];
      if (--this.open[point] === 0 && this.numbers[point] !== NONE) this.openNumbers.take(this.numbers[point]);
    }
    for (let k = 0; k < corners; k++) {
      const point = recent[row + k] = nodes[k], last = this.lastPlaces[point];
      if (last === place) continue;
      if (last !== NONE && --holds[last] === 0) this.livePlaces.take(last);
      if (this.open[point] > 0) holds[place]++;
      this.lastPlaces[point] = place;
      this.lastCorners[point] = k;
    }
    if (holds[place] === 0) this.livePlaces.take(place);
    for (let k = corners; k < MAX_CORNERS; k++) recent[row + k] = NONE;
    this.twoMoves = fold(this.move, move);
    this.fourMoves = fold(fold(this.twoMoves, this.moveAt(place - 2)), this.moveAt(place - 3));
    this.move = this.#moves[place & this.window - 1] = move;
    this.place++;
  }
}
