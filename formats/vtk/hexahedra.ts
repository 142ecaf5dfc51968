// VTK 9 exchanged the last two edges of its hexahedra of any order. Legacy files before version 5.1 and XML files
// before 2.1 have the old numbering, and a Mesh has the new one.

import { CellType, type Mesh, unread } from "../../plugin.ts";

/** VTK_HIGHER_ORDER_HEXAHEDRON has no name in a Mesh. */
const TYPES: readonly number[] = [67, CellType.lagrangeHexahedron, CellType.bezierHexahedron];

/** The mesh in the other numbering, or the same mesh if it has no such cell. */
export function swapHexahedronEdges<T extends Pick<Mesh, "cells" | "fields">>(mesh: T): T {
  if (unread(mesh.cells)) return mesh;
  const { types, offsets } = mesh.cells;
  if (!TYPES.some((type) => types.includes(type))) return mesh;
  const indices = mesh.cells.indices.slice();
  const degrees = mesh.fields.find(({ name, location, components }) =>
    name === "HigherOrderDegrees" && location === "cell" && components === 3
  )?.values;
  for (let cell = 0; cell < types.length; cell++) {
    if (!TYPES.includes(types[cell])) continue;
    const size = offsets[cell + 1] - offsets[cell], even = Math.round(Math.cbrt(size)) - 1;
    // The nodes inside one edge along each axis.
    const x = Number(degrees?.[3 * cell] ?? even) - 1, y = Number(degrees?.[3 * cell + 1] ?? even) - 1;
    const z = Number(degrees?.[3 * cell + 2] ?? even) - 1, first = offsets[cell] + 8 + 4 * (x + y) + 2 * z;
    if (!(x >= 0 && y >= 0 && Number.isInteger(z + first) && first + 2 * z <= offsets[cell + 1])) continue;
    for (let at = first; at < first + z; at++) {
      indices[at] = mesh.cells.indices[at + z];
      indices[at + z] = mesh.cells.indices[at];
    }
  }
  return { ...mesh, cells: { ...mesh.cells, indices } };
}
