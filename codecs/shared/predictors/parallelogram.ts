// The parallelogram rule of Touma and Gotsman, as Isenburg, Lindstrom and Snoeyink use it in "Lossless Compression of
// Floating-Point Geometry" (CAD '04): within a polygon where it can be, else across an edge. A tetrahedron's last point
// is predicted across the opposite face.

import { CellType, isPolygon, shapeOf } from "../../../core/mesh/cell_types.ts";
import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { Stencil } from "./predictor.ts";

/**
 * The search for the cell across a face gives up after this many cells or corners, which keeps the time linear where
 * very many cells meet at a point.
 */
const MAX_SEARCH = 64;

/**
 * Predicts across the edges of triangles, within polygons, and across the faces of tetrahedra. It grows a region from
 * cell to cell, so the order of the cells in the file does not matter.
 */
export function parallelogram(cells: Cells, count: number, visit: (stencil: Stencil) => void): void {
  new Growth(cells, count, new Stencil(count, visit)).run();
}

class Growth {
  readonly #cells: Cells;
  readonly #around: Incidence;
  readonly #stencil: Stencil;
  /** How many more known nodes each cell needs to have a known face. It joins the queue when that reaches 0. */
  readonly #missing: Uint8Array;
  readonly #queue: Uint32Array;
  #queued = 0;

  constructor(cells: Cells, count: number, stencil: Stencil) {
    this.#cells = cells;
    this.#around = incidenceOf(cells, count);
    this.#stencil = stencil;
    this.#missing = cells.types.map((type) => Math.max(1, shapeOf(type)?.dimension ?? 1));
    this.#queue = new Uint32Array(cells.types.length);
  }

  run(): void {
    for (let seed = 0, next = 0; seed < this.#missing.length; seed++) {
      if (this.#missing[seed] > 0) this.#complete(seed);
      while (next < this.#queued) this.#complete(this.#queue[next++]);
    }
    this.#stencil.emitRest();
  }

  /** Visits the unknown nodes of a cell. */
  #complete(cell: number): void {
    const { types, offsets, indices } = this.#cells, stencil = this.#stencil, { known } = stencil;
    const start = offsets[cell], size = offsets[cell + 1] - start, type = shapeOf(types[cell])?.linear;
    const isRing = isPolygon(types[cell]) && size >= 3;
    let first = 0;
    // A polygon is walked from the end of a known edge.
    while (isRing && first < size && !(known[indices[start + first]] && known[indices[start + (first + 1) % size]])) {
      first++;
    }
    for (let step = 0; step < size; step++) {
      const node = (first + step) % size, point = indices[start + node];
      if (known[point]) continue;
      if (isRing) this.#inPolygon(start, size, node);
      else if (type === CellType.tetra && node < 4 && size >= 4) this.#inTetrahedron(start, node);
      else if (node > 0) stencil.add(indices[start + node - 1], 1);
      this.#emit(point);
    }
  }

  #inPolygon(start: number, size: number, node: number): void {
    const { indices } = this.#cells, stencil = this.#stencil, { known } = stencil;
    const a = indices[start + (node + size - 1) % size], b = indices[start + (node + size - 2) % size];
    if (!known[a]) return;
    stencil.add(a, 1);
    if (!known[b]) return;
    const third = indices[start + (node + size - 3) % size];
    if (size > 3 && known[third]) {
      stencil.add(third, 1);
      stencil.add(b, -1);
      return;
    }
    const opposite = this.#across(a, b, b);
    if (opposite < 0) return;
    stencil.add(size === 3 ? b : a, 1);
    stencil.add(opposite, -1);
  }

  #inTetrahedron(start: number, node: number): void {
    const { indices } = this.#cells, stencil = this.#stencil;
    for (let k = 1; k < 4; k++) {
      if (stencil.known[indices[start + (node ^ k)]]) stencil.add(indices[start + (node ^ k)], 2);
    }
    const opposite = stencil.size === 3 ? this.#across(stencil.points[0], stencil.points[1], stencil.points[2]) : -1;
    // The mirror image of the opposite point in the face's centre.
    if (opposite >= 0) stencil.add(opposite, -3);
  }

  /** A known corner of a cell that has the points `a`, `b` and `c`, other than those, or -1. In a polygon it is next to `a`. */
  #across(a: number, b: number, c: number): number {
    const { types, offsets, indices } = this.#cells, { starts, cells } = this.#around, { known } = this.#stencil;
    for (let at = starts[a], end = Math.min(starts[a + 1], at + MAX_SEARCH); at < end; at++) {
      const start = offsets[cells[at]], size = shapeOf(types[cells[at]])?.corners || offsets[cells[at] + 1] - start;
      if (size > MAX_SEARCH || start + size > offsets[cells[at] + 1]) continue;
      let found = 0, other = -1;
      for (let k = 0; k < size; k++) {
        const point = indices[start + k];
        if (point === b || point === c) found++;
        else if (point !== a && known[point]) {
          const isNext = indices[start + (k + 1) % size] === a || indices[start + (k + size - 1) % size] === a;
          if (isNext || b !== c) other = point;
        }
      }
      if (other >= 0 && found === (b === c ? 1 : 2)) return other;
    }
    return -1;
  }

  #emit(point: number): void {
    const { starts, cells } = this.#around, missing = this.#missing;
    this.#stencil.emit(point);
    for (let at = starts[point]; at < starts[point + 1]; at++) {
      if (missing[cells[at]] > 0 && --missing[cells[at]] === 0) this.#queue[this.#queued++] = cells[at];
    }
  }
}
