// The finite-element formats each have a fixed list of element types, with their own numbers and node orders.

import { shapeOf } from "../mesh/cell_types.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { matchPlaces, type Place, placesOfNodes, typesOfShape } from "../mesh/node_places.ts";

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

/**
 * Describes an element type by its `toVtk`, or by its number of nodes if their order is VTK's. With 0 nodes it stands
 * for cells of any size, such as polygons.
 */
export function elementType<Code>(code: Code, type: number, nodes: readonly number[] | number): ElementType<Code> {
  const toVtk = typeof nodes === "number" ? Array.from({ length: nodes }, (_, k) => k) : nodes;
  return { code, type, toVtk, toFile: toVtk.map((_, k) => toVtk.indexOf(k)) };
}

/**
 * Describes an element type by where its nodes lie in the `linear` shape, in steps of 1 / `order`. Undefined if no cell
 * type has those nodes.
 */
export function elementOfPlaces<Code>(
  code: Code,
  linear: number,
  order: number,
  lattice: readonly Place[],
): ElementType<Code> | undefined {
  const places = lattice.map((place) => place.map((x) => x / order));
  for (const size of [places.length, places.length + 1]) {
    for (const type of typesOfShape(linear, size)) {
      const own = placesOfNodes(type, size), toVtk = matchPlaces(own, places), toFile = matchPlaces(places, own);
      if (own.length === size && toVtk && toFile) return { code, type, toVtk, toFile };
    }
  }
  return undefined;
}

/** The element that is a cell of this type and size. */
export function findElement<E extends ElementType<unknown>>(
  all: readonly E[],
  type: number,
  size: number,
): E | undefined {
  for (let i = 0; i < all.length; i++) {
    if (all[i].type === type && (all[i].toVtk.length || size) === size) return all[i];
  }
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
export function isFlat({ points }: Pick<Mesh, "points">): boolean {
  for (let at = 2; at < points.length; at += 3) if (!Object.is(points[at], 0)) return false;
  return true;
}
