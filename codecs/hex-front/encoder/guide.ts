// The encoder's side of the walk: it finds the cells in the file, and notes the order in which they are met.

import { CellType } from "../../../core/mesh/cell_types.ts";
import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { rotationsOf } from "../../../core/geometry/rotations.ts";
import { type Answers, UNMET } from "../decoder/answers.ts";
import { SEARCH_LIMIT } from "../decoder/hull.ts";

/** Answers the questions that the decoder reads the answers to. */
export class Guide implements Answers {
  /** The file's cell for each cell of the walk, and how it is turned. Cells that repeat a point are left out. */
  readonly cells: Uint32Array;
  readonly rotations: Uint32Array;
  /** The file's number for each point of the walk. */
  readonly points: Uint32Array;
  flipped = 0;
  readonly #indices: Uint32Array;
  readonly #incidence: Incidence;
  readonly #places: Int32Array;
  readonly #isTaken: Uint8Array;
  /** The nodes of each rotation, and the rotation that starts with each two corners, or -1. */
  readonly #turns = Uint8Array.from(rotationsOf(CellType.hexahedron).flat());
  readonly #rotationAt = new Int8Array(64).fill(-1);
  /** The file's points of the current cell, in the walk's order. */
  readonly #corners = new Uint32Array(8);
  #count = 0;
  #seed = 0;

  constructor(file: Cells, pointCount: number) {
    const { types, indices } = file, lastCells = this.#places = new Int32Array(pointCount).fill(UNMET);
    this.#indices = indices;
    this.#incidence = incidenceOf(file, pointCount);
    this.#isTaken = new Uint8Array(types.length);
    for (let at = 0; at < indices.length; at++) {
      if (lastCells[indices[at]] === at >>> 3) this.#isTaken[at >>> 3] = 1;
      lastCells[indices[at]] = at >>> 3;
    }
    this.#places.fill(UNMET);
    this.cells = new Uint32Array(this.#isTaken.reduce((count, isTaken) => count - isTaken, types.length));
    this.rotations = new Uint32Array(this.cells.length);
    this.points = new Uint32Array(pointCount);
    rotationsOf(CellType.hexahedron).forEach(([a, b], rotation) => this.#rotationAt[a << 3 | b] = rotation);
  }

  start(): void {
    this.#enter(this.#seed = this.#isTaken.indexOf(0, this.#seed), 0, 0);
  }

  cross(base: Uint32Array, at: number): boolean {
    const { starts, cells } = this.#incidence, { points } = this, indices = this.#indices, turns = this.#turns;
    const a = points[base[at]], b = points[base[at + 1]], c = points[base[at + 2]], d = points[base[at + 3]];
    for (let i = starts[a], end = Math.min(starts[a + 1], i + SEARCH_LIMIT); i < end; i++) {
      const cell = cells[i], first = this.#isTaken[cell] ? -1 : this.#cornerOf(cell, a);
      for (let flipped = 0; flipped < 2 && first >= 0; flipped++) {
        const second = this.#cornerOf(cell, flipped ? d : b);
        const rotation = second < 0 ? -1 : this.#rotationAt[first << 3 | second];
        if (rotation < 0) break;
        if (indices[8 * cell + turns[8 * rotation + 2]] !== c) continue;
        if (indices[8 * cell + turns[8 * rotation + 3]] !== (flipped ? b : d)) continue;
        this.#enter(cell, rotation, flipped);
        return true;
      }
    }
    return false;
  }

  point(k: number): number {
    return this.#places[this.#corners[k]];
  }

  meet(k: number, number: number): void {
    this.#places[this.points[number] = this.#corners[k]] = number;
  }

  #cornerOf(cell: number, point: number): number {
    let corner = 7;
    while (corner >= 0 && this.#indices[8 * cell + corner] !== point) corner--;
    return corner;
  }

  #enter(cell: number, rotation: number, flipped: number): void {
    this.flipped = flipped;
    this.#isTaken[cell] = 1;
    this.cells[this.#count] = cell;
    this.rotations[this.#count++] = rotation;
    for (let k = 0; k < 8; k++) {
      this.#corners[k ^ (k & flipped) << 1] = this.#indices[8 * cell + this.#turns[8 * rotation + k]];
    }
  }
}
