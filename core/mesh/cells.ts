import { sameBits } from "../arrays/arrays.ts";
import { CellType, shapeOf } from "./cell_types.ts";
import { unread } from "./deferred.ts";
import { List } from "../arrays/list.ts";
import type { Cells, Grid } from "./mesh.ts";

/** The types and sizes of cells, without their points. */
export type CellLayout = Pick<Cells, "types" | "offsets">;

/** The layout of `count` cells of one type and size. */
export function uniformLayout(type: number, count: number, size: number): CellLayout {
  const offsets = new Uint32Array(count + 1);
  for (let cell = 0; cell <= count; cell++) offsets[cell] = cell * size;
  return { types: new Uint8Array(count).fill(type), offsets };
}

/** Cells of one type over `indices`. A type whose size varies needs `size`. */
export function uniformCells(type: number, indices: Uint32Array, size: number = shapeOf(type)!.size): Cells {
  return { ...uniformLayout(type, Math.floor(indices.length / size), size), indices };
}

/** How many cells there are of each type, indexed by type. */
export function countTypes(types: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256);
  for (let cell = 0; cell < types.length;) {
    const type = types[cell], start = cell++;
    while (cell < types.length && types[cell] === type) cell++;
    counts[type] += cell - start;
  }
  return counts;
}

/** Whether the cells, if there are any, join no points: the mesh is a point cloud. */
export function hasOnlyVertices({ types }: CellLayout): boolean {
  return types.every((type) => type === CellType.vertex);
}

/** How many faces of a cell a set can name. Those of a surface cell are its edges. */
export function faceCount({ types, offsets }: CellLayout, cell: number): number {
  return types[cell] === CellType.polygon ? offsets[cell + 1] - offsets[cell] : shapeOf(types[cell])?.faces.length ?? 0;
}

/** Each type that occurs, and how often. */
export function censusOf(cells: CellLayout): [type: number, count: number][] {
  const outline = unread(cells);
  const counts: [number, number][] = outline ? [[outline.type, outline.cell]] : [...countTypes(cells.types).entries()];
  return counts.filter(([, count]) => count > 0);
}

/** Collects cells one at a time: `node` for each of a cell's points, then `close`. */
export class CellBuilder {
  readonly #types = new List("uint8");
  readonly #offsets = new List("uint32");
  readonly #indices = new List("uint32");

  /** Starts with no cells. */
  constructor() {
    this.#offsets.push(0);
  }

  /** The number of cells closed so far. */
  get count(): number {
    return this.#types.length;
  }

  /** The number of nodes added so far, over all cells. */
  get corners(): number {
    return this.#indices.length;
  }

  /** Adds a point to the open cell. */
  node(point: number): void {
    this.#indices.push(point);
  }

  /** Ends the open cell. */
  close(type: number): void {
    this.#types.push(type);
    this.#offsets.push(this.#indices.length);
  }

  /** The cells. */
  finish(): Cells {
    return { types: this.#types.finish(), offsets: this.#offsets.finish(), indices: this.#indices.finish() };
  }
}

/** Where the face list of the polyhedron that starts at `at` in `Cells.faces` ends. */
export function polyhedronEnd(faces: Uint32Array, at: number): number {
  for (let count = faces[at++]; count > 0 && at <= faces.length; count--) at += 1 + (faces[at] ?? 0);
  return at;
}

/** Where each cell's face list starts in `cells.faces`, and where the last ends. Other cells have empty lists. */
export function polyhedronOffsets({ types, faces }: Cells): Uint32Array {
  const offsets = new Uint32Array(types.length + 1);
  for (let cell = 0; faces && cell < types.length; cell++) {
    offsets[cell + 1] = types[cell] === CellType.polyhedron ? polyhedronEnd(faces, offsets[cell]) : offsets[cell];
  }
  return offsets;
}

/** A copy of `Cells.faces` with every point passed through `map`. */
export function mapFacePoints(faces: Uint32Array, map: (point: number) => number): Uint32Array {
  const result = faces.slice();
  for (let at = 0; at < faces.length;) {
    for (let count = faces[at++]; count > 0; count--) {
      for (let size = faces[at++]; size > 0; size--, at++) result[at] = map(faces[at]);
    }
  }
  return result;
}

/** How many cells a grid has, and their type and size. As in VTK, an axis with one point adds no dimension. */
export function gridCellShape({ kind, dimensions }: Grid): { count: number; type: number; size: number } {
  const { vertex, line, quad, pixel, hexahedron, voxel } = CellType;
  const rank = dimensions.filter((n) => n > 1).length;
  return {
    count: dimensions.reduce((product, n) => product * (n > 1 ? n - 1 : n), 1),
    type: (kind === "curvilinear" ? [vertex, line, quad, hexahedron] : [vertex, line, pixel, voxel])[rank],
    size: 1 << rank,
  };
}

/** The cells of a structured grid, as VTK lists them. */
export function gridCells(grid: Grid): Cells {
  const [nx, ny, nz] = grid.dimensions, { count, type, size } = gridCellShape(grid);
  const strides = [1, nx, nx * ny].filter((_, axis) => grid.dimensions[axis] > 1);
  const corners = grid.kind === "curvilinear" ? [0, 1, 3, 2, 4, 5, 7, 6] : [0, 1, 2, 3, 4, 5, 6, 7];
  const steps = corners.map((bits) => strides.reduce((sum, stride, axis) => sum + (bits >> axis & 1) * stride, 0));
  const indices = new Uint32Array(count * size);
  for (let z = 0, at = 0; at < indices.length && z < Math.max(1, nz - 1); z++) {
    for (let y = 0; y < Math.max(1, ny - 1); y++) {
      for (let x = 0; x < Math.max(1, nx - 1); x++) {
        for (let k = 0; k < size; k++) indices[at++] = x + nx * (y + ny * z) + steps[k];
      }
    }
  }
  return uniformCells(type, indices, size);
}

/** Whether the cells are those that {@linkcode gridCells} gives. */
export function areGridCells(cells: Cells, grid: Grid): boolean {
  const outline = unread(cells);
  if (
    outline?.type === gridCellShape(grid).type && outline.axes.every(({ length }, i) => length === grid.dimensions[i])
  ) {
    return true;
  }
  const implied = gridCells(grid);
  return sameBits(implied.types, cells.types) && sameBits(implied.indices, cells.indices);
}
