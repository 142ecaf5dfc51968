// Gambit has groups of elements and boundary sets of nodes or faces. Labels and boundary cells become those.

import {
  labelsForSets,
  type Mesh,
  setsOfLabels,
  toElements,
  verticesToPointSets,
  withoutLabels,
  type WriteContext,
} from "../../plugin.ts";
import { absorbBoundaryCells } from "../shared/regions.ts";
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
