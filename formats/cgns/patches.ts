// The parts of a zone that have names: its boundary conditions and subregions.

import { checkSize, type MeshSet, quote, toIndices } from "../../plugin.ts";
import { sizeOf } from "../shared/stored_arrays.ts";
import type { Node } from "./tree.ts";

/** Some points, faces or elements of a zone. */
export interface Patch extends Pick<MeshSet, "name" | "role"> {
  node: Node;
  /** Its `GridLocation`. */
  location: string;
  /** The indices of each member in turn, counted from 0. A structured zone has one for each axis. */
  indices: Uint32Array;
  /** The first and the last index along each axis, if it is a range. */
  range?: [number, number][];
}

/** The patches of a zone whose indices lie below `bounds`. A boundary condition goes by its family, if it has one. */
export function readPatches(zone: Node, bounds: number[]): Patch[] {
  const rank = bounds.length, groups = gmshGroups(zone.tree.root);
  const conditions = zone.labelled("ZoneBC_t").flatMap((list) => list.take().labelled("BC_t"));
  return [...conditions, ...zone.labelled("ZoneSubRegion_t")].flatMap((node) => {
    const isCondition = node.label === "BC_t";
    const given = node.children.find(({ name }) => /^(Point|Element)(Range|List)$/.test(name))?.take();
    if (!given) return [];
    const family = isCondition ? familyOf(node) : undefined, names = groups.get(family) ?? [family || node.name];
    const location = node.take().named("GridLocation")?.text() ?? "Vertex";
    const patches = names.map((name) => ({ node, name, ...isCondition && { role: "boundary" as const } }));
    const where = given.name.startsWith("Element") && location === "Vertex" ? "FaceCenter" : location;
    const numbers = toIndices(given.values(), given.error("is damaged").reason, 1);
    if (given.name.endsWith("List") ? numbers.length % rank : numbers.length !== 2 * rank) {
      throw given.error(`does not have ${rank} indices for each member`);
    }
    const beyond = numbers.find((index, i) => index >= bounds[i % rank]);
    if (beyond !== undefined) throw given.error(`has the index ${beyond + 1}, which is outside the zone`);
    if (given.name.endsWith("List")) return patches.map((patch) => ({ ...patch, location: where, indices: numbers }));
    const range = Array.from({ length: rank }, (_, axis): [number, number] => {
      const ends = [numbers[axis], numbers[rank + axis]];
      return [Math.min(...ends), Math.max(...ends)];
    });
    return patches.map((patch) => ({ ...patch, location: where, range, indices: spellRange(range, node) }));
  });
}

/** Gmsh makes a family such as `S_12` for each of its entities, and lists the names of the user's groups in it. */
function gmshGroups(root: Node): Map<string | undefined, string[]> {
  const families = root.labelled("CGNSBase_t").flatMap((base) => base.labelled("Family_t"));
  const named = families.filter((family) => /^[PLSV]_\d+$/.test(family.name) && family.labelled("FamilyName_t")[0]);
  return new Map(named.map((family) => [family.name, family.labelled("FamilyName_t").map((group) => group.text())]));
}

/** The name of a node's family. Pointwise writes `Unspecified` for none. */
export function familyOf(node: Node): string | undefined {
  const name = node.labelled("FamilyName_t")[0]?.take().text();
  return name === "Unspecified" ? undefined : name;
}

/** The indices of all that lies in a range, with the first axis running fastest. */
export function spellRange(range: [number, number][], node: Node): Uint32Array {
  const lengths = range.map(([first, last]) => Math.max(0, last - first + 1)), count = sizeOf(lengths);
  checkSize(4 * count * range.length, `the range of ${quote(node.name)}`, node.tree.context);
  const indices = new Uint32Array(count * range.length);
  for (let axis = 0, run = 1; axis < range.length; run *= lengths[axis++]) {
    for (let i = 0; i < count; i++) {
      indices[i * range.length + axis] = range[axis][0] + Math.floor(i / run) % lengths[axis];
    }
  }
  return indices;
}
