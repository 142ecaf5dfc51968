// The nodes that are not part of the mesh: reference states, units, families, connections between zones and the like.

import { type Attachment, bytesOf, groupBy, type MeshSet, type ValueRecord } from "../../plugin.ts";
import { NODES } from "./kinds.ts";
import { type Node, TYPES } from "./tree.ts";

/**
 * An attachment for each label of the nodes that were not taken, with all that lies below them. A boundary condition is
 * a set, but its own name and its type are kept here too, and so is the name of a section that gave no set.
 */
export function keepOthers(root: Node, sets: MeshSet[]): Attachment[] {
  const found: { label: string; record: ValueRecord; isPositional: boolean }[] = [];
  const names = new Set(sets.map(({ name }) => name));
  const visit = (parent: Node): void => {
    for (const node of parent.children.filter(({ isOfOtherStep }) => !isOfOtherStep)) {
      const { label, path, isTaken } = node;
      if (!isTaken) found.push({ label, record: { path, ...withChildren(node) }, isPositional: hasIndices(node) });
      else if (label === "BC_t" || (label === "Elements_t" && !names.has(node.name))) {
        found.push({ label, record: { path, ...recordOf(node) }, isPositional: false });
      }
      if (isTaken) visit(node);
    }
  };
  visit(root);
  return Array.from(groupBy(found, ({ label }) => label), ([name, all]) => {
    const positional = all.some(({ isPositional }) => isPositional);
    return { kind: NODES, name, data: all.map(({ record }) => record), ...positional && { positional } };
  });
}

/** Arrays are little-endian bytes. */
function recordOf(node: Node): ValueRecord {
  const { name, label, type, dimensions } = node;
  if (!TYPES.has(type) && type !== "MT") {
    node.tree.context.lose(node.error("has a type of array that is left out").reason);
  }
  return { name, label, type, ...TYPES.has(type) && { dimensions, bytes: bytesOf(node.values()) } };
}

function withChildren(node: Node): ValueRecord {
  return { ...recordOf(node), ...node.children.length > 0 && { children: node.children.map(withChildren) } };
}

/** Whether a node refers to points or cells by their places. */
function hasIndices(node: Node): boolean {
  return /^(Index(Range|Array)|FlowSolution|GridCoordinates)_t$/.test(node.label) || /^Parent/.test(node.name) ||
    node.children.some(hasIndices);
}
