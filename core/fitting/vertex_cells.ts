// A group of nodes has two forms: a set of points (Gambit, Medit), or a set of vertex cells (Gmsh).

import { sequence } from "../arrays/arrays.ts";
import { CellType } from "../mesh/cell_types.ts";
import { uniformCells } from "../mesh/cells.ts";
import { joinCells } from "../mesh/create_mesh.ts";
import type { Reporter } from "../errors.ts";
import { List } from "../arrays/list.ts";
import { cellCount, type Mesh, type MeshSet, pointCount } from "../mesh/mesh.ts";
import { keepCells, takeRows } from "../geometry/renumber.ts";

/** The mesh with each set of points as a set of new vertex cells, after the others. Their field values are 0. */
export function pointSetsToVertices(mesh: Mesh, context: Pick<Reporter, "warn">): Mesh {
  if (!mesh.sets.some((set) => set.kind === "point")) return mesh;
  context.warn("sets of points are written as sets of vertex cells");
  const points = new List("uint32"), added = new Uint32Array(pointCount(mesh)), first = cellCount(mesh);
  const vertexAt = (point: number): number => {
    if (added[point] === 0) points.push(point);
    return first + (added[point] ||= points.length) - 1;
  };
  const sets = mesh.sets.map((set): MeshSet =>
    set.kind === "point" ? { ...set, kind: "cell", members: set.members.map(vertexAt) } : set
  );
  const cells = joinCells([mesh.cells, uniformCells(CellType.vertex, points.finish())]);
  const rows = { cell: sequence(cells.types.length), corner: sequence(cells.indices.length) };
  const fields = mesh.fields.map((field) =>
    field.location === "cell" || field.location === "corner" ? takeRows(field, rows[field.location]) : field
  );
  return { ...mesh, cells, fields, sets };
}

/** The mesh with each set that holds only vertex cells as a set of their points, and without those cells. */
export function verticesToPointSets(mesh: Mesh, context: Pick<Reporter, "warn">): Mesh {
  const { types, offsets, indices } = mesh.cells, isMoved = new Uint8Array(types.length);
  const sets = mesh.sets.map((set): MeshSet => {
    const { kind, members } = set;
    if (kind !== "cell" || members.length === 0 || members.some((cell) => types[cell] !== CellType.vertex)) return set;
    for (const cell of members) isMoved[cell] = 1;
    return { ...set, kind: "point", members: members.map((cell) => indices[offsets[cell]]) };
  });
  if (!isMoved.includes(1)) return mesh;
  context.warn("sets of vertex cells are written as sets of points");
  return keepCells({ ...mesh, sets }, (_, cell) => !isMoved[cell]);
}
