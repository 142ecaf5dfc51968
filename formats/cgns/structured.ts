// The sets of a structured zone, whose members are given by their indices along each axis.

import { gather, interleave, type MeshSet, type NumberArray } from "../../plugin.ts";
import { sizeOf } from "../shared/stored_arrays.ts";
import { type Patch, spellRange } from "./patches.ts";
import type { Node } from "./tree.ts";

/** For a line, a quad and a hexahedron, the face at the low and at the high end of each axis. */
const SIDES = [[[0, 1]], [[3, 1], [0, 2]], [[0, 1], [2, 3], [4, 5]]];

/** The set for a patch of a zone with `points` along each axis. A range of points that is a sheet gives its faces. */
export function structuredSet(patch: Patch, points: number[]): MeshSet {
  const { node, name, role, location, range } = patch, rank = points.length, cells = points.map((count) => count - 1);
  const common = { name, ...role && { role } };
  const flat = range?.flatMap(([first, last], axis) => first === last ? axis : []) ?? [];
  if (location === "Vertex" && flat.length !== 1) {
    return { ...common, kind: "point", members: placesOf(patch.indices, points, node) };
  }
  if (location === "CellCenter") return { ...common, kind: "cell", members: placesOf(patch.indices, cells, node) };
  const indices = location !== "Vertex"
    ? patch.indices.slice()
    : spellRange(range!.map(([first, last]) => [first, Math.max(first, last - 1)]), node);
  const axis = location === "Vertex" ? flat[0] : normalOf(patch, points);
  // A face has the index of its points along its normal, and that of its cell along the other axes.
  const faces = new Uint32Array(indices.length / rank).map((_, i) => {
    const isHigh = indices[i * rank + axis] === cells[axis];
    if (isHigh) indices[i * rank + axis]--;
    return SIDES[rank - 1][axis][isHigh ? 1 : 0];
  });
  return { ...common, kind: "face", members: interleave([placesOf(indices, cells, node), faces]) };
}

/** `FaceCenter` does not name the axis. It is one along which all faces lie at the high end, or else at the low. */
function normalOf({ node, location, indices }: Patch, points: number[]): number {
  const rank = points.length, named = /^[IJK]FaceCenter$/.test(location) ? "IJK".indexOf(location[0]) : -1;
  const lieAt = (axis: number, end: number): boolean => indices.every((index, i) => i % rank !== axis || index === end);
  const axis = [
    named,
    points.findIndex((count, axis) => lieAt(axis, count - 1)),
    points.findIndex((_, axis) => lieAt(axis, 0)),
  ]
    .find((axis) => axis >= 0);
  if (axis === undefined || axis >= rank) throw node.error("does not say along which axis its faces lie");
  return axis;
}

/** The place of each tuple of indices in an array of this shape. */
function placesOf(indices: Uint32Array, shape: number[], node: Node): Uint32Array {
  const rank = shape.length, places = new Uint32Array(indices.length / rank);
  for (let i = 0; i < places.length; i++) {
    for (let axis = rank - 1; axis >= 0; axis--) {
      if (indices[i * rank + axis] >= shape[axis]) throw node.error("has an index outside the zone");
      places[i] = places[i] * shape[axis] + indices[i * rank + axis];
    }
  }
  return places;
}

/** The values of an array that has one for each place of a `shape`, without the ghost layers that `parent` declares. */
export function coreOf(array: Node, parent: Node, shape: number[]): NumberArray {
  const rind = parent.named("Rind")?.numbers(2 * shape.length), values = array.take().values();
  const whole = shape.map((length, axis) => length + (rind ? rind[2 * axis] + rind[2 * axis + 1] : 0));
  if (values.length !== sizeOf(whole) || rind?.some((layers) => !(layers >= 0))) {
    throw array.error(`has ${values.length} values, where the zone needs ${whole.join(" x ")}`);
  }
  if (!rind?.some(Boolean)) return values;
  array.tree.context.lose("the ghost layers (rind) of coordinates and solutions are left out");
  const core = spellRange(shape.map((length, axis) => [rind[2 * axis], rind[2 * axis] + length - 1]), array);
  return gather(values, placesOf(core, whole, array));
}
