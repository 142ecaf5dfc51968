// The surface cells that lie on faces of the walked cells, as a mesher lists its boundaries and interfaces.
// Point by point, each face says whether it has one.

import { sequence } from "../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import type { CellBuilder } from "../../../core/mesh/cells.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { rotatedNode, rotationCount } from "../../../core/geometry/rotations.ts";
import { BitModel, type RangeCoder } from "../entropy/range_coder.ts";
import { damaged } from "./arrange.ts";
import { FacesAtPoint } from "./faces.ts";
import { MAX_OPEN, NONE } from "./progress.ts";

const BARE = 0;

/** The encoder's side: finds the cells that lie on the faces at a point. */
export class SkinFinder {
  /** The cells that were found, in the order that the decoder yields them, and how each of `rest` is turned. */
  readonly cells: number[] = [];
  readonly rotations: Uint32Array;
  /** For each face at the point: BARE, or 1 plus the winding of its cell. */
  readonly covers: number[] = [];
  /** Whether any cell could lie on a face. */
  hasSurfaces = false;
  readonly #rest: Cells;
  /** The surface cells, in linked lists by their lowest corner. */
  readonly #heads: Int32Array;
  readonly #links: Int32Array;
  readonly #isFound: Uint8Array;

  constructor(rest: Cells, pointCount: number) {
    const { types, offsets, indices } = this.#rest = rest;
    this.rotations = new Uint32Array(types.length);
    this.#heads = new Int32Array(pointCount).fill(NONE);
    this.#links = new Int32Array(types.length);
    this.#isFound = new Uint8Array(types.length);
    for (let cell = 0; cell < types.length; cell++) {
      const shape = shapeOf(types[cell]);
      if (shape?.dimension !== 2 || shape.size === 0) continue;
      let lowest = indices[offsets[cell]];
      for (let k = 1; k < shape.corners; k++) lowest = Math.min(lowest, indices[offsets[cell] + k]);
      this.#links[cell] = this.#heads[lowest];
      this.#heads[lowest] = cell;
      this.hasSurfaces = true;
    }
  }

  /** The cells that lie on no face. */
  others(): Uint32Array {
    return sequence(this.#isFound.length).filter((cell) => !this.#isFound[cell]);
  }

  /** Sets `covers`. Returns 1 if any face at the point has a cell, else 0. */
  find(point: number, faces: FacesAtPoint): number {
    if (this.#heads[point] === NONE) return 0;
    const before = this.cells.length;
    faces.load(point);
    for (let face = 0; face < faces.count; face++) {
      let cover = BARE;
      for (
        let cell = this.#heads[point], i = 0;
        cell !== NONE && i < MAX_OPEN && !cover;
        cell = this.#links[cell], i++
      ) {
        if (this.#isFound[cell] || this.#rest.types[cell] !== faces.faces[face].type) continue;
        cover = this.#take(cell, faces, face, 0) ? 1 : this.#take(cell, faces, face, 1) ? 2 : BARE;
      }
      this.covers[face] = cover;
    }
    return this.cells.length > before ? 1 : 0;
  }

  /** Takes a cell if some rotation of it is the face in this winding. */
  #take(cell: number, faces: FacesAtPoint, face: number, winding: number): boolean {
    const { types, offsets, indices } = this.#rest, type = types[cell], start = offsets[cell];
    const size = offsets[cell + 1] - start;
    for (let rotation = rotationCount(type, size) - 1; rotation >= 0; rotation--) {
      let k = 0;
      while (k < size && indices[start + rotatedNode(type, size, rotation, k)] === faces.node(face, winding, k)) k++;
      if (k < size) continue;
      this.cells.push(cell);
      this.rotations[cell] = rotation;
      this.#isFound[cell] = 1;
      return true;
    }
    return false;
  }
}

/** Codes the cells on the faces of `walked`, which are at most `limit`, and adds them to `builder`. */
export function codeSkin(
  coder: RangeCoder,
  walked: Cells,
  pointCount: number,
  limit: number,
  builder: CellBuilder,
  finder?: SkinFinder,
): void {
  const faces = new FacesAtPoint(walked, pointCount), anchors = new BitModel(8), covers = new BitModel(256);
  /** For each point, how many of the cells so far have it, up to 7. */
  const uses = new Uint8Array(pointCount);
  for (let point = 0, winding = 0; point < pointCount && builder.count < limit; point++) {
    if (!coder.bit(anchors, uses[point], finder ? finder.find(point, faces) : 0)) continue;
    if (!finder) faces.load(point);
    for (let face = 0; face < faces.count; face++) {
      const { type, windings } = faces.faces[face], cover = finder ? finder.covers[face] : BARE;
      const met = Math.min(3, uses[faces.node(face, 0, 1)]) << 2 | Math.min(3, uses[faces.node(face, 1, 1)]);
      const context = ((met << 1 | faces.areInner[face]) << 1 | winding) << 2;
      if (!coder.bit(covers, context, cover === BARE ? 0 : 1)) continue;
      if (builder.count === limit) throw damaged();
      winding = coder.bit(covers, (context & 15) + 1, cover - 1);
      for (let k = 0; k < windings[winding].length; k++) {
        const node = faces.node(face, winding, k);
        builder.node(node);
        uses[node] = Math.min(7, uses[node] + 1);
      }
      builder.close(type);
    }
  }
}
