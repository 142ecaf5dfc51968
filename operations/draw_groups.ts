// Which triangles of a mesh are drawn together.

import { sequence } from "../core/arrays/arrays.ts";
import { CellType } from "../core/mesh/cell_types.ts";
import { firstEqualRows, membership } from "../core/geometry/equal_rows.ts";
import { incidenceOf } from "../core/geometry/incidence.ts";
import { cellCount, type Mesh } from "../core/mesh/mesh.ts";
import type { DrawRange } from "../gpu.ts";

/** The triangles of a mesh, in groups. */
export interface DrawGroups {
  /** The cells that are triangles, a group after another, each in its old order. */
  cells: Uint32Array;
  /** Their points. */
  indices: Uint32Array;
  /** Where each group lies in `indices`. */
  ranges: DrawRange[];
}

/**
 * Groups the triangles that lie in the same sets and have the same labels: one material of one object, or one glTF
 * primitive. Smoothing groups do not count, since they only say how normals are made.
 */
export function drawGroups(mesh: Mesh): DrawGroups {
  const count = cellCount(mesh), { types, offsets } = mesh.cells;
  const sets = mesh.sets.filter(({ kind, role }) => kind === "cell" && role !== "smoothing");
  const labels = mesh.fields.filter(({ location, role }) => location === "cell" && role === "label");
  const classes = membership(sets.map((set) => ({ ...set, values: undefined })), count);
  const firsts = firstEqualRows([types, ...classes, ...labels.map(({ values }) => values)], count);
  const grouped = incidenceOf({ offsets: sequence(count + 1), indices: firsts }, count).cells;
  const cells = grouped.filter((cell) => types[cell] === CellType.triangle);

  const indices = new Uint32Array(3 * cells.length), ranges: DrawRange[] = [];
  for (let i = 0; i < cells.length; i++) {
    for (let k = 0; k < 3; k++) indices[3 * i + k] = mesh.cells.indices[offsets[cells[i]] + k];
    if (firsts[cells[i]] === cells[i]) ranges.push({ start: 3 * i, count: 0 });
    ranges[ranges.length - 1].count += 3;
  }
  return { cells, indices, ranges };
}
