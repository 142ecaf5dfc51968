// Gambit has groups of elements and boundary sets of nodes or faces. Labels and boundary cells become those.

import {
  cellCount,
  cellsToFaces,
  keepCells,
  labelsForSets,
  type Mesh,
  setsOfLabels,
  toElements,
  verticesToPointSets,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { ELEMENTS } from "./syntax.ts";

/** A field of whole numbers that does not say it holds labels makes groups only if its values are below this. */
const MAX_PLAIN_LABEL = 1000;

/** The mesh with only Gambit's elements, and with as much as can be in its sets. */
export function gatherSets(input: Mesh, context: WriteContext): Mesh {
  let mesh = input, mayBeBoundary = input.extras.gambit === undefined;
  for (const kind of ["cell", "point"] as const) {
    const labels = labelsForSets(mesh, kind);
    if (!labels) continue;
    if (!labels.isDeclared) {
      if (kind === "point" || labels.values.some((label) => Math.abs(label) >= MAX_PLAIN_LABEL)) continue;
      mayBeBoundary = false;
    }
    const sets = setsOfLabels(labels).filter(({ name }) => kind === "cell" || name !== "0");
    mesh = { ...withoutLabels(mesh, labels, context), sets: [...mesh.sets, ...sets] };
  }
  mesh = toElements(verticesToPointSets(mesh, context), ELEMENTS, context, "gambit");
  return mayBeBoundary ? absorbBoundaryCells(mesh, context) : mesh;
}

/** The cells of a set that lie on faces of the cells of the highest dimension give way to a set of those faces. */
function absorbBoundaryCells(mesh: Mesh, context: WriteContext): Mesh {
  const groups = mesh.sets.filter((set) => set.kind === "cell"), parts = cellsToFaces(mesh, groups);
  if (parts.every(({ faces }) => faces.members.length === 0)) return mesh;
  context.warn("the cells that mark a boundary are written as sets of faces");
  const isAbsorbed = new Uint8Array(cellCount(mesh)), sets = mesh.sets.filter((set) => set.kind !== "cell");
  parts.forEach(({ faces, rest }, i) => {
    for (const cell of groups[i].members) isAbsorbed[cell] = 1;
    for (const cell of rest.members) isAbsorbed[cell] = 0;
    if (faces.members.length > 0) sets.push(faces);
    if (faces.members.length === 0 || rest.members.length > 0) sets.push(rest);
  });
  return keepCells({ ...mesh, sets }, (_, cell) => !isAbsorbed[cell]);
}
