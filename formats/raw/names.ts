// The names that people give the arrays of a mesh, in a .npz file or a JSON description.

import { CellType, countAt, isFloat, type Location, type Mesh, shapeOf } from "../../plugin.ts";
import type { NdArray } from "./nd_array.ts";
import { cellTypeNamed } from "./options.ts";

/** An array, its name, and what a description adds to it. */
export interface NamedArray extends NdArray {
  name: string;
  cellType?: number;
  indexBase?: number;
}

/** The names of the points, the likeliest first. `np.savez` gives the last to its first unnamed array. */
export const POINT_NAMES: readonly string[] = "points vertices verts nodes coordinates coords positions xyz pos v arr_0"
  .split(" ");

/** The arrays that spell out cells of several types. Each has our name first. */
export const LAYOUT_NAMES = {
  types: ["cell_types", "celltypes", "cell_type", "types"],
  offsets: ["cell_offsets", "offsets"],
  faces: ["cell_faces"],
} as const;

/** What comes before the name of a field whose number of rows does not tell where it lies. */
export const PREFIXES: Readonly<Record<Location, string>> = {
  point: "point_data/",
  cell: "cell_data/",
  corner: "corner_data/",
  mesh: "field_data/",
};

/** What comes before the name of a corner field, for the array of the rows that the corners use. */
export const INDICES_PREFIX = "corner_indices/";

/** Whether an array lists the points of cells. */
export function holdsCells({ name, values, shape, cellType }: NamedArray): boolean {
  if (cellType !== undefined) return true;
  if (Array.isArray(values)) return false;
  if (/^(cells|elements|connectivity|simplices|faces|indices)$/i.test(name)) {
    return !isFloat(values) || shape.length === 2;
  }
  if (isFloat(values) || shape.length !== 2) return false;
  return /^(f|arr_1)$/i.test(name) || typeInName(name) !== undefined;
}

/** The cell type that an array's name tells: `triangles`, `cells_tetra`, or polygons for `faces`. */
export function typeInName(name: string): number | undefined {
  const type = /^(faces|f)$/i.test(name) ? CellType.polygon : cellTypeNamed(name.replace(/^cells?[_/]/i, ""));
  return type !== undefined && shapeOf(type) ? type : undefined;
}

/** Where a field lies that has no prefix. */
export function locationOf({ shape }: NdArray, mesh: Pick<Mesh, "points" | "cells">): Location {
  return (["point", "cell"] as const).find((location) => countAt(mesh, location) === shape[0]) ?? "mesh";
}
