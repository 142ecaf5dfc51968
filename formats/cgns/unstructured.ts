// The cells and sets of an unstructured zone.

import {
  type Cells,
  createMesh,
  joinCells,
  keepCells,
  type MeshSet,
  NO_INDEX,
  sameBits,
  sequence,
  shapeOf,
} from "../../plugin.ts";
import { readPatches } from "./patches.ts";
import { readSections, type Section } from "./sections.ts";
import type { Node } from "./tree.ts";

/**
 * Every element is a cell, but for the faces of polyhedra that no patch names. Each patch is a set, and so is each
 * section, unless a patch has the same cells.
 */
export function readUnstructured(
  zone: Node,
  [pointCount, cellCount]: number[],
  dimension: number,
  version: number,
): { cells: Cells; sets: MeshSet[] } {
  const sections = readSections(zone, dimension, cellCount, version), starts = [0];
  for (const { cells } of sections) starts.push(starts.at(-1)! + cells.types.length);
  const cells = joinCells(sections.map(({ cells }) => cells)), isKept = new Uint8Array(cells.types.length);
  const bound = sections.reduce((most, { first, cells }) => Math.max(most, first + cells.types.length), pointCount);
  const patches = readPatches(zone, [bound]).map(({ node, name, role, location, indices }): MeshSet => {
    const members = location === "Vertex" ? indices : indices.map((index) => placeOf(index + 1, sections, starts));
    if (members.includes(NO_INDEX)) throw node.error("names an element that is in no section");
    if (location !== "Vertex") { for (const cell of members) isKept[cell] = 1; }
    // Gmsh writes its regions as boundary conditions too.
    const isRegion = location !== "Vertex" && members.length > 0 &&
      members.every((cell) => shapeOf(cells.types[cell])!.dimension >= dimension);
    return { name, kind: location === "Vertex" ? "point" : "cell", members, ...role && !isRegion && { role } };
  });
  const listed = sections.flatMap(({ name, cells: { types }, areFaces }, i): MeshSet[] => {
    if (areFaces) return [];
    isKept.fill(1, starts[i], starts[i + 1]);
    const members = sequence(types.length).map((cell) => starts[i] + cell);
    const isRepeat = patches.some((patch) =>
      patch.kind === "cell" && patch.members.length === members.length && sameBits(patch.members.toSorted(), members)
    );
    const isBoundary = types.length > 0 && types.every((type) => shapeOf(type)!.dimension < dimension);
    return isRepeat ? [] : [{ name, kind: "cell", members, ...isBoundary && { role: "boundary" } }];
  });
  const whole = { ...createMesh({ points: [] }), cells, sets: [...listed, ...patches] };
  return keepCells(whole, (_, cell) => isKept[cell] === 1);
}

/** The place among all elements of the one with a number. */
function placeOf(number: number, sections: Section[], starts: number[]): number {
  let low = 0;
  for (let high = sections.length; high - low > 1;) {
    const middle = low + high >>> 1;
    if (sections[middle].first <= number) low = middle;
    else high = middle;
  }
  const place = starts[low] + number - sections[low]?.first;
  return place >= starts[low] && place < starts[low + 1] ? place : NO_INDEX;
}
