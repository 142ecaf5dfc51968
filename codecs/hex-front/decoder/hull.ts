// The faces between the hexahedra that are coded and those that are not, after Isenburg and Alliez, "Compressing
// hexahedral volume meshes" (2003). The hull is used only to predict, so if it fails to match (glue) two faces, that
// costs bits but never correctness.
//
// A dart is a directed edge of a face of a cell: `32 * cell + 4 * face + edge`. A face is named by its first dart.

import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";

/** Searches give up after this many steps. */
export const SEARCH_LIMIT = 48;
/** The cells around an edge are counted up to this. */
export const MAX_AROUND = 7;
/** Darts must fit in 31 bits. */
export const MAX_CELLS = 1 << 26;

/** The corner that each dart of a cell starts at, and the dart of the same cell that leads back. */
const CORNERS = Int32Array.from(shapeOf(CellType.hexahedron)!.faces.flat());
const BACKS = CORNERS.map((corner, dart) =>
  CORNERS.findIndex((start, back) => start === CORNERS[turn(dart, 1)] && CORNERS[turn(back, 1)] === corner)
);

/** The dart some edges further round the same face. */
export function turn(dart: number, edges: number): number {
  return dart & ~3 | dart + edges & 3;
}

export class Hull {
  /** The points of the cells. The walk fills them in. */
  readonly points: Uint32Array;
  /** Set by `wing`: the number of cells so far around the edge. */
  around = 0;
  /**
   * For a glued face, the dart opposite to its first dart. For any other, the bitwise complement of the next entry in
   * its list.
   */
  readonly #twins: Int32Array;
  /** The faces that are not glued, in lists by their lowest point. An entry is a face plus 1, and 0 ends a list. */
  readonly #lists: Int32Array;
  /** For each cell, a bit for each face that has no cell beyond it. */
  readonly #walls: Uint8Array;

  constructor(cellCount: number, pointCount: number) {
    this.points = new Uint32Array(8 * cellCount);
    this.#twins = new Int32Array(8 * cellCount);
    this.#lists = new Int32Array(pointCount);
    this.#walls = new Uint8Array(cellCount);
  }

  /** The point that a dart starts at. */
  point(dart: number): number {
    return this.points[dart >> 5 << 3 | CORNERS[dart & 31]];
  }

  isGlued(dart: number): boolean {
    return this.#twins[dart >> 2] >= 0;
  }

  /** 1 if the dart's face has no cell beyond it, else 0. */
  isWall(dart: number): number {
    return this.#walls[dart >> 5] >> (dart >> 2 & 7) & 1;
  }

  wall(face: number): void {
    this.#walls[face >> 5] |= 1 << (face >> 2 & 7);
  }

  /** The dart that runs against this one on the next face of the hull, found by going round the edge. */
  wing(dart: number): number {
    for (let around = 1;; around++) {
      dart = dart & ~31 | BACKS[dart & 31];
      const twin = this.#twins[dart >> 2];
      if (twin < 0 || around === MAX_AROUND) {
        this.around = around;
        return dart;
      }
      dart = turn(twin, -dart);
    }
  }

  /** Glues a face of a new cell to one with the same points, or else adds it to the hull. */
  add(face: number): void {
    const twins = this.#twins, lists = this.#lists, first = this.#lowest(face), point = this.point(first);
    const next = this.point(turn(first, 1)), last = this.point(turn(first, 3));
    for (let entry = lists[point], before = 0, left = SEARCH_LIMIT; entry && left--;) {
      const other = this.#lowest(entry - 1), following = ~twins[other >> 2];
      if (this.point(turn(other, 1)) === last && this.point(turn(other, 3)) === next) {
        if (before) twins[before >> 2] = ~following;
        else lists[point] = following;
        twins[face >> 2] = turn(other, first - 1);
        twins[other >> 2] = turn(first, other - 1);
        return;
      }
      before = entry;
      entry = following;
    }
    twins[face >> 2] = ~lists[point];
    lists[point] = face + 1;
  }

  /** The dart of a face that starts at its lowest point. */
  #lowest(face: number): number {
    let lowest = face;
    for (let dart = face + 1; dart < face + 4; dart++) if (this.point(dart) < this.point(lowest)) lowest = dart;
    return lowest;
  }
}
