// The finite-element formats each have a fixed list of element types, with their own numbers and node orders.

import { CellType, cellTypeName, shapeOf } from "../mesh/cell_types.ts";
import { DerivedCells, MovedSet } from "../geometry/child_cells.ts";
import { quote, type Reporter } from "../errors.ts";
import { cellCount, memberCount, type Mesh, type MeshSet, NO_INDEX } from "../mesh/mesh.ts";
import { cutPolygons } from "../geometry/triangulate.ts";

/** An element type of a format. */
export interface ElementType<Code = number> {
  /** What the file calls it. */
  code: Code;
  /** VTK's number for it. */
  type: number;
  /** For each node in VTK's order, its place in the file. */
  toVtk: readonly number[];
  /** For each node in the file's order, its place in VTK's. */
  toFile: readonly number[];
}

/** Describes an element type by its `toVtk`, or by its number of nodes if their order is VTK's. */
export function elementType<Code>(code: Code, type: number, nodes: readonly number[] | number): ElementType<Code> {
  const toVtk = typeof nodes === "number" ? Array.from({ length: nodes }, (_, k) => k) : nodes;
  return { code, type, toVtk, toFile: toVtk.map((_, k) => toVtk.indexOf(k)) };
}

/** The element that is a cell of this type and size. */
export function findElement<E extends ElementType<unknown>>(
  all: readonly E[],
  type: number,
  size: number,
): E | undefined {
  for (let i = 0; i < all.length; i++) if (all[i].type === type && all[i].toVtk.length === size) return all[i];
  return undefined;
}

/** The element that a cell is. After {@linkcode toElements} there always is one. */
export function elementAt<E extends ElementType<unknown>>(
  all: readonly E[],
  { cells }: Pick<Mesh, "cells">,
  cell: number,
): E {
  return findElement(all, cells.types[cell], cells.offsets[cell + 1] - cells.offsets[cell])!;
}

/** The highest dimension among the cells, or 0. */
export function topDimension({ cells: { types } }: Pick<Mesh, "cells">): number {
  let top = 0;
  for (let cell = 0; cell < types.length && top < 3; cell++) top = Math.max(top, shapeOf(types[cell])?.dimension ?? 0);
  return top;
}

/** Whether every z is +0, so that a file can leave it out. */
export function isFlat({ points }: Mesh): boolean {
  for (let at = 2; at < points.length; at += 3) if (!Object.is(points[at], 0)) return false;
  return true;
}

/**
 * The mesh with only cells that are among `elements`. Pixels and voxels become quads and hexahedra; polygons, strips
 * and polylines are cut up; a curved cell keeps as many nodes as it can; other cells go. Fields and sets follow.
 */
export function toElements(
  mesh: Mesh,
  elements: readonly ElementType<unknown>[],
  context: Pick<Reporter, "lose">,
): Mesh {
  if (mesh.cells.types.every((_, cell) => elementAt(elements, mesh, cell))) return mesh;
  const cut = cutPolygons(withQuads(mesh)), { types, offsets } = cut.cells, cells = new DerivedCells();
  if (cellCount(cut) > cellCount(mesh)) context.lose("polygons and strips are cut into triangles");
  const children = new Uint32Array(types.length).fill(NO_INDEX), plans = new Map<number, Plan | undefined>();
  for (let cell = 0; cell < types.length; cell++) {
    const size = offsets[cell + 1] - offsets[cell], key = 256 * size + types[cell];
    if (!plans.has(key)) plans.set(key, planFor(types[cell], size, elements, context));
    const plan = plans.get(key);
    if (!plan) continue;
    children[cell] = cells.count;
    for (let piece = 0; piece < plan.pieces; piece++) {
      for (const node of plan.nodes) cells.node(offsets[cell] + piece + node);
      cells.closeFrom(cell, plan.type);
    }
  }
  const result = cells.applyTo(cut);
  return { ...result, sets: result.sets.map((set) => set.kind === "face" ? moveFaces(set, children, context) : set) };
}

/** The mesh with each polygon of four corners as a quad. */
function withQuads(mesh: Mesh): Mesh {
  const { offsets } = mesh.cells;
  const types = mesh.cells.types.map((type, cell) =>
    type === CellType.polygon && offsets[cell + 1] - offsets[cell] === 4 ? CellType.quad : type
  );
  return { ...mesh, cells: { ...mesh.cells, types } };
}

/** A cell becomes `pieces` cells of `type`. The first has these of its nodes, and each next starts one further on. */
interface Plan {
  type: number;
  nodes: readonly number[];
  pieces: number;
}

const AXIS_ORDER_TO_RING = [0, 1, 3, 2, 4, 5, 7, 6];

function planFor(
  type: number,
  size: number,
  all: readonly ElementType<unknown>[],
  context: Pick<Reporter, "lose">,
): Plan | undefined {
  const first = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
  const { pixel, voxel, polyLine, polyVertex, quad, hexahedron, line, vertex } = CellType;
  const name = cellTypeName(type), shape = shapeOf(type);
  if (findElement(all, type, size)) return { type, nodes: first(size), pieces: 1 };
  if (type === pixel || type === voxel) {
    return { type: type === pixel ? quad : hexahedron, nodes: AXIS_ORDER_TO_RING.slice(0, size), pieces: 1 };
  }
  const [part, partSize] = type === polyLine ? [line, 2] : [vertex, 1];
  if ((type === polyLine || type === polyVertex) && size >= partSize && findElement(all, part, partSize)) {
    if (size > partSize) context.lose(`cells of the type ${name} are cut into pieces`);
    return { type: part, nodes: first(partSize), pieces: size - partSize + 1 };
  }
  // An element can stand in if its nodes are the first of the cell's.
  const fits = all.filter((other) => {
    const { linear, between, size: nodes } = shapeOf(other.type)!;
    return linear === shape?.linear && nodes > 0 && nodes <= size &&
      between.every((corners, k) => String(corners) === String(shape.between[k]));
  });
  const best = fits.sort((a, b) => b.toVtk.length - a.toVtk.length)[0];
  context.lose(`cells of the type ${name} ${best ? `are written as ${cellTypeName(best.type)}` : "are left out"}`);
  return best && { type: best.type, nodes: first(best.toVtk.length), pieces: 1 };
}

function moveFaces(set: MeshSet, children: Uint32Array, context: Pick<Reporter, "lose">): MeshSet {
  const moved = new MovedSet(set, "face");
  for (let row = 0; row < memberCount(set); row++) {
    const child = children[set.members[2 * row]];
    if (child !== NO_INDEX) moved.add(row, child, set.members[2 * row + 1]);
    else context.lose(`set ${quote(set.name)} loses the faces of the cells that are left out`);
  }
  return moved.finish();
}
