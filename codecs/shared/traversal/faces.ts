// The faces of volume cells, as the surface cells that a file would list for them.

import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";
import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { MAX_OPEN } from "./progress.ts";

/** A face, from one of its corners on, in both windings. */
export interface Face {
  type: number;
  corners: number;
  /** Its nodes, by their place in the volume cell: wound outward, and wound inward. */
  windings: readonly [number[], number[]];
}

const SURFACE_TYPES = [CellType.quad9, CellType.quad8, CellType.quad, CellType.triangle6, CellType.triangle];
const known: (Face[] | undefined)[] = [];

/** Every face of a type, from each of its corners. */
function facesOf(type: number): Face[] {
  const shape = shapeOf(type);
  if (shape?.dimension !== 3 || shape.size === 0) return [];
  const keys = shape.between.map((corners) => corners.toSorted().join());
  const nodesOf = (ring: number[], surface: number): number[] | undefined => {
    const { corners, between } = shapeOf(surface)!;
    const extra = between.map((list) => keys.indexOf(list.map((k) => ring[k]).sort().join()));
    return corners !== ring.length || extra.includes(-1)
      ? undefined
      : [...ring, ...extra.map((i) => shape.corners + i)];
  };
  return shape.faces.flatMap((face) =>
    face.flatMap((_, start): Face[] => {
      const ring = [...face.slice(start), ...face.slice(0, start)], back = [ring[0], ...ring.slice(1).reverse()];
      const type = SURFACE_TYPES.find((surface) => nodesOf(ring, surface));
      return type ? [{ type, corners: ring.length, windings: [nodesOf(ring, type)!, nodesOf(back, type)!] }] : [];
    })
  );
}

/** The different faces whose lowest corner is one point. */
export class FacesAtPoint {
  count = 0;
  readonly faces: Face[] = [];
  /** For each: 1 if two cells have it, else 0. */
  readonly areInner: number[] = [];
  /** For each: where its cell starts in the indices. */
  readonly #starts: number[] = [];
  readonly #cells: Cells;
  readonly #incidence: Incidence;

  constructor(cells: Cells, pointCount: number) {
    this.#cells = cells;
    this.#incidence = incidenceOf(cells, pointCount);
  }

  /** Finds the faces at a point. One with very many cells is taken to have none. */
  load(point: number): void {
    const { types, offsets, indices } = this.#cells, { starts, cells } = this.#incidence;
    this.count = 0;
    if (starts[point + 1] - starts[point] > MAX_OPEN) return;
    for (let at = starts[point]; at < starts[point + 1]; at++) {
      const start = offsets[cells[at]], type = types[cells[at]];
      for (const face of known[type] ??= facesOf(type)) {
        const ring = face.windings[0];
        if (indices[start + ring[0]] !== point) continue;
        let k = 1;
        while (k < face.corners && indices[start + ring[k]] > point) k++;
        if (k === face.corners) this.#add(face, start);
      }
    }
  }

  /** The point at node `k` of a face. */
  node(index: number, winding: number, k: number): number {
    return this.#cells.indices[this.#starts[index] + this.faces[index].windings[winding][k]];
  }

  #add(face: Face, start: number): void {
    const added = this.count;
    this.faces[added] = face;
    this.#starts[added] = start;
    this.areInner[added] = 0;
    const second = this.node(added, 0, 1), last = this.node(added, 1, 1);
    let twin = 0;
    while (twin < added && (this.node(twin, 1, 1) !== second || this.node(twin, 0, 1) !== last)) twin++;
    if (twin < added) this.areInner[twin] = 1;
    else this.count++;
  }
}
