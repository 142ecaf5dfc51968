import { CellType } from "../mesh/cell_types.ts";
import { DerivedCells, MovedSet } from "./child_cells.ts";
import { clipEars } from "./ear_clipping.ts";
import type { Cells, Mesh, MeshSet } from "../mesh/mesh.ts";

const { triangle, triangleStrip, polygon, pixel, quad } = CellType;

/** The place of each corner of a pixel, going round it. */
const PIXEL_RING = [0, 1, 3, 2];

/**
 * Cuts each polygon, quad, pixel and strip of n corners into n - 2 triangles with its winding, in its place among the
 * cells. Fields and sets follow. Other cells stay, and so do those with fewer than three corners.
 * A mesh with nothing to cut is returned as it is.
 */
export function triangulate(mesh: Mesh): Mesh {
  return cutCells(mesh, quad);
}

/** As {@linkcode triangulate}, but cuts the strips alone. */
export function cutStrips(mesh: Mesh): Mesh {
  return cutCells(mesh, triangleStrip);
}

/** As {@linkcode triangulate}, but leaves quads and pixels. */
export function cutPolygons(mesh: Mesh): Mesh {
  return cutCells(mesh, polygon);
}

/** Cuts the cells whose type number lies from that of a strip to `lastType`. */
function cutCells(mesh: Mesh, lastType: number): Mesh {
  const { types, offsets, faces } = mesh.cells;
  if (!types.some((_, cell) => isCut(mesh.cells, cell, lastType))) return mesh;
  const cutter = new Cutter(mesh, lastType), firstChildren = new Uint32Array(types.length);
  for (let cell = 0; cell < types.length; cell++) {
    firstChildren[cell] = cutter.cells.count;
    cutter.cut(cell, offsets[cell], offsets[cell + 1] - offsets[cell]);
  }
  const result = cutter.cells.applyTo(mesh);
  const moveFaces = (set: MeshSet): MeshSet => {
    const moved = new MovedSet(set, "face");
    for (let row = 0; 2 * row < set.members.length; row++) {
      const cell = set.members[2 * row], face = set.members[2 * row + 1];
      const edge = isCut(mesh.cells, cell, lastType) ? cutter.edges![offsets[cell] + face] : -1;
      if (edge < 0) moved.add(row, firstChildren[cell], face);
      else moved.add(row, Math.floor(edge / 3), edge % 3);
    }
    return moved.finish();
  };
  return {
    ...result,
    cells: { ...result.cells, ...faces && { faces } },
    sets: result.sets.map((set) => set.kind === "face" ? moveFaces(set) : set),
  };
}

function isCut({ types, offsets }: Cells, cell: number, lastType: number): boolean {
  return types[cell] >= triangleStrip && types[cell] <= lastType && offsets[cell + 1] - offsets[cell] >= 3;
}

class Cutter {
  readonly cells = new DerivedCells();
  /** If there are face sets: where the edge that starts at each old corner went, as 3 × triangle + edge. */
  readonly edges?: Uint32Array;
  readonly #mesh: Mesh;
  readonly #lastType: number;
  #cell = 0;
  #start = 0;
  #size = 0;

  constructor(mesh: Mesh, lastType: number) {
    this.#mesh = mesh;
    this.#lastType = lastType;
    if (mesh.sets.some((set) => set.kind === "face")) this.edges = new Uint32Array(mesh.cells.indices.length);
  }

  cut(cell: number, start: number, size: number): void {
    const type = this.#mesh.cells.types[cell];
    this.#cell = cell;
    this.#start = start;
    this.#size = size;
    if (!isCut(this.#mesh.cells, cell, this.#lastType)) {
      for (let k = 0; k < size; k++) this.cells.node(start + k);
      this.cells.closeFrom(cell, type);
    } else if (type === triangleStrip) {
      for (let k = 0; k + 2 < size; k++) this.#emit(k + (k & 1), k + 1 - (k & 1), k + 2);
    } else if (type === polygon && size > 4) this.#cutPolygon();
    else if (type === pixel || size === 3 || this.#fold(0) > 0 || !(this.#fold(1) > this.#fold(0))) this.#fan(0);
    else this.#fan(1);
  }

  #emit(a: number, b: number, c: number): void {
    this.#corner(a, b, 0);
    this.#corner(b, c, 1);
    this.#corner(c, a, 2);
    this.cells.closeFrom(this.#cell, triangle);
  }

  #corner(k: number, next: number, edge: number): void {
    this.cells.node(this.#start + (this.#mesh.cells.types[this.#cell] === pixel ? PIXEL_RING[k] : k));
    if (this.edges && next === (k + 1) % this.#size) this.edges[this.#start + k] = 3 * this.cells.count + edge;
  }

  #fan(hub: number): void {
    for (let k = hub + 1; k < hub + this.#size - 1; k++) this.#emit(hub, k, (k + 1) % this.#size);
  }

  /** One coordinate of corner `k`, measured from corner `origin`. */
  #offset(origin: number, k: number, axis: number): number {
    const { points, cells: { indices } } = this.#mesh;
    return points[3 * indices[this.#start + k % this.#size] + axis] - points[3 * indices[this.#start + origin] + axis];
  }

  /** One component of the normal of the triangle `hub`, `k`, `k + 1`, as long as twice its area. */
  #normal(hub: number, k: number, axis: number): number {
    const u = (axis + 1) % 3, v = (axis + 2) % 3;
    return this.#offset(hub, k, u) * this.#offset(hub, k + 1, v) -
      this.#offset(hub, k, v) * this.#offset(hub, k + 1, u);
  }

  /** Positive if the halves of a quad, cut from corner `hub`, face the same way. */
  #fold(hub: number): number {
    let dot = 0;
    for (let axis = 0; axis < 3; axis++) dot += this.#normal(hub, hub + 1, axis) * this.#normal(hub, hub + 2, axis);
    return dot;
  }

  #cutPolygon(): void {
    const size = this.#size;
    let axis = 0, area = 0;
    for (let candidate = 0; candidate < 3; candidate++) {
      let sum = 0;
      for (let k = 1; k < size - 1; k++) sum += this.#normal(0, k, candidate);
      if (Math.abs(sum) > Math.abs(area)) [axis, area] = [candidate, sum];
    }
    // A fan serves if all of its triangles face one way, and where there is no plane to work in.
    let isFan = true;
    for (let k = 1; isFan && k < size - 1; k++) isFan = this.#normal(0, k, axis) * area > 0;
    if (isFan || area === 0 || !Number.isFinite(area)) return this.#fan(0);
    const x = new Float64Array(size), y = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      x[k] = this.#offset(0, k, (axis + 1) % 3);
      y[k] = this.#offset(0, k, (axis + 2) % 3) * Math.sign(area);
    }
    clipEars(x, y, (a, b, c) => this.#emit(a, b, c));
  }
}
