// What a polyhedron has in common with the cells around it.

import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";

/** A larger polyhedron counts as having no points, and a point of more cells as being in none. */
export const MAX_POINTS = 128, MAX_VALENCE = 64;
const MAX_NEIGHBOURS = 31;

/** The contacts of one polyhedron at a time. A _corner_ is a place in its list of points. */
export class Contacts {
  points: Uint32Array = new Uint32Array(0);
  /** The cells that share three or more of its points, in rising order. */
  neighbours: number[] = [];
  /** How many points each of these shares. */
  sizes: number[] = [];
  /** For each corner, a bit for each neighbour that has it. */
  readonly masks = new Int32Array(MAX_POINTS);
  /** For each corner, a bit for each cell that has it and exactly one other corner. */
  readonly edgeMasks = new Int32Array(MAX_POINTS);
  readonly #cells: Cells;
  readonly #incidence: Incidence;
  /** For each cell, the number of points that it shares, and then its bit. Zero between calls. */
  readonly #marks: Int32Array;

  constructor(cells: Cells, pointCount: number) {
    this.#cells = cells;
    this.#incidence = incidenceOf(cells, pointCount);
    this.#marks = new Int32Array(cells.types.length);
  }

  isPolyhedron(cell: number): boolean {
    return this.#cells.types[cell] === CellType.polyhedron;
  }

  moveTo(cell: number): void {
    const { offsets, indices } = this.#cells, marks = this.#marks, met: number[] = [];
    const start = offsets[cell], end = offsets[cell + 1];
    this.points = indices.subarray(start, end - start > MAX_POINTS ? start : end);
    this.#forEachContact(cell, (_, other) => marks[other]++ || met.push(other));
    const edgeCells = met.filter((other) => marks[other] === 2).slice(0, MAX_NEIGHBOURS);
    this.neighbours = met.filter((other) => marks[other] > 2).sort((a, b) => a - b).slice(0, MAX_NEIGHBOURS);
    this.sizes = this.neighbours.map((other) => marks[other]);
    for (const other of met) marks[other] = 0;
    this.#fill(this.masks, cell, this.neighbours);
    this.#fill(this.edgeMasks, cell, edgeCells);
  }

  #fill(masks: Int32Array, cell: number, others: number[]): void {
    const marks = this.#marks;
    masks.fill(0, 0, this.points.length);
    others.forEach((other, i) => marks[other] = 1 << i);
    this.#forEachContact(cell, (corner, other) => masks[corner] |= marks[other]);
    for (const other of others) marks[other] = 0;
  }

  #forEachContact(cell: number, visit: (corner: number, other: number) => void): void {
    const { starts, cells } = this.#incidence, { points } = this;
    for (let corner = 0; corner < points.length; corner++) {
      const start = starts[points[corner]], end = starts[points[corner] + 1];
      if (end - start > MAX_VALENCE) continue;
      for (let at = start; at < end; at++) if (cells[at] !== cell) visit(corner, cells[at]);
    }
  }
}
