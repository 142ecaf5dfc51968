// The faces of cells, each named by one number, and the way from a face to those beside it.

import { shapeOf } from "../../../core/mesh/cell_types.ts";
import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";

/** Face `f` of cell `c` has the number `c << FACE_BITS | f`. No cell of a fixed shape has more faces. */
export const FACE_BITS = 3;
export const FACE_MASK = (1 << FACE_BITS) - 1;
/** No more cells than this are looked at around a point, and no more faces found around a hinge. */
const LIMIT = 64;
const NO_RING: readonly number[] = [];

/** Faces meet at hinges: edges in a volume mesh, and points in a plane one, whose faces are edges. */
export class Faces {
  /** What `around` found. */
  readonly found = new Int32Array(LIMIT);
  /** For each face found, 1 if its winding is consistent with the face asked about, and it is not that face's back. */
  readonly agrees = new Uint8Array(LIMIT);
  /** For each face found, 1 if it is on the boundary: no other face has the same points. */
  readonly isOuter = new Uint8Array(LIMIT);
  readonly #sums = new Int32Array(LIMIT);
  readonly #cells: Cells;
  readonly #incidence: Incidence;

  constructor(cells: Cells, pointCount: number) {
    this.#cells = cells;
    this.#incidence = incidenceOf(cells, pointCount);
  }

  /** The number of corners of a face; 0 if its cell has no fixed shape, or no such face. */
  size(face: number): number {
    return this.#ring(face).length;
  }

  /** The point at corner `k` of a face. `k` wraps around. */
  point(face: number, k: number): number {
    const ring = this.#ring(face), { offsets, indices } = this.#cells;
    return indices[offsets[face >> FACE_BITS] + ring[k % ring.length]];
  }

  /** Finds the faces at hinge `k` of a face, itself among them, and returns their number. */
  around(face: number, k: number): number {
    const { starts, cells } = this.#incidence, isEdge = this.size(face) === 2;
    const from = this.point(face, k), to = isEdge ? from : this.point(face, k + 1);
    const end = Math.min(starts[from + 1], starts[from] + LIMIT), stop = Math.min(starts[to + 1], starts[to] + LIMIT);
    let count = 0;
    for (let i = starts[from], j = starts[to]; i < end && j < stop;) {
      const cell = cells[i];
      if (cell < cells[j]) i++;
      else if (cell > cells[j]) j++;
      else {
        while (i < end && cells[i] === cell) i++;
        for (let side = 0; side <= FACE_MASK && count < LIMIT; side++) {
          if (this.#match(cell << FACE_BITS | side, from, to, isEdge ? k : -1, count)) count++;
        }
      }
    }
    for (let i = 0; i < count; i++) {
      this.isOuter[i] = 1;
      for (let j = 0; j < i; j++) {
        if (this.#sums[j] !== this.#sums[i]) continue;
        this.isOuter[i] = this.isOuter[j] = 0;
        if (this.found[i] === face || this.found[j] === face) this.agrees[i] = this.agrees[j] = 0;
      }
    }
    return count;
  }

  /** Records a face at `slot` if it has the hinge. `end` is the end of an edge that the hinge is, or -1. */
  #match(face: number, from: number, to: number, end: number, slot: number): boolean {
    const ring = this.#ring(face), size = ring.length, { offsets, indices } = this.#cells;
    if (size < 2 || size === 2 !== end >= 0) return false;
    const start = offsets[face >> FACE_BITS];
    let agrees = -1, sum = 0;
    for (let k = 0, last = indices[start + ring[size - 1]]; k < size; k++) {
      const point = indices[start + ring[k]];
      if (point === from && (end >= 0 || last === to)) agrees = k === end ? 0 : 1;
      else if (point === to && last === from && end < 0) agrees = 0;
      sum = sum + Math.imul(point + 1, point + 0x9e3779b1) | 0;
      last = point;
    }
    this.found[slot] = face;
    this.agrees[slot] = agrees;
    this.#sums[slot] = sum;
    return agrees >= 0;
  }

  #ring(face: number): readonly number[] {
    const { types, offsets } = this.#cells, cell = face >> FACE_BITS, shape = shapeOf(types[cell]);
    if (!shape || offsets[cell + 1] - offsets[cell] < shape.corners) return NO_RING;
    return shape.faces[face & FACE_MASK] ?? NO_RING;
  }
}

/** How sharply two faces meet: from 0, for flat, to 7, for a right angle or more. NaN gives 0. */
export function crease(faces: Faces, xyz: Float32Array | Float64Array, one: number, other: number): number {
  let product = 0, first = 0, second = 0;
  for (let axis = 0; axis < 3; axis++) {
    const a = direction(faces, xyz, one, axis), b = direction(faces, xyz, other, axis);
    product += a * b;
    first += a * a;
    second += b * b;
  }
  const bend = 1 - product / Math.sqrt(first * second);
  return bend > 0.9 ? 7 : bend > 1e-6 ? Math.min(6, 1 + (32 - Math.clz32(bend * 512) >> 1)) : 0;
}

/** One component of an edge, or of the normal of a face. */
function direction(faces: Faces, xyz: Float32Array | Float64Array, face: number, axis: number): number {
  const a = 3 * faces.point(face, 0), b = 3 * faces.point(face, 1);
  if (faces.size(face) === 2) return xyz[b + axis] - xyz[a + axis];
  const c = 3 * faces.point(face, 2), d = 3 * faces.point(face, 3), y = (axis + 1) % 3, z = (axis + 2) % 3;
  return (xyz[c + y] - xyz[a + y]) * (xyz[d + z] - xyz[b + z]) - (xyz[c + z] - xyz[a + z]) * (xyz[d + y] - xyz[b + y]);
}
