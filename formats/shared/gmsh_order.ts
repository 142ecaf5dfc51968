// Gmsh writes its own node order into Gambit and Nastran files: for all elements in some releases, and for some in
// others. Nothing but the coordinates tells which.

import { type Cells, type ElementType, findElement, sequence, shapeOf } from "../../plugin.ts";
import { GMSH_ELEMENTS } from "./gmsh_elements.ts";

/** For each type of cell that is the better shaped for it, takes the file's node order as Gmsh's. Works in place. */
export function mendGmshOrder(
  { types, offsets, indices }: Cells,
  points: Float64Array,
  elements: readonly ElementType<unknown>[],
): void {
  for (const { type, toVtk: { length: size }, toFile } of elements) {
    const other = findElement(GMSH_ELEMENTS, type, size)?.toVtk.map((place) => toFile[place]);
    if (!other || !types.includes(type)) continue;
    const starts = sequence(types.length).filter((cell) => types[cell] === type).map((cell) => offsets[cell]);
    const misfit = (order: ArrayLike<number>): number =>
      balancesOf(type).reduce((sum, balance) => sum + imbalance(balance, order, starts, indices, points), 0);
    if (!(misfit(other) < misfit(sequence(size)))) continue;
    const nodes = new Uint32Array(size);
    for (const start of starts) {
      for (let k = 0; k < size; k++) nodes[k] = indices[start + other[k]];
      indices.set(nodes, start);
    }
  }
}

/** Two lists of nodes that have the same centre in a regular cell. */
type Balance = [readonly number[], readonly number[]];

/** Each inner node against its corners, and in each quadrilateral one diagonal against the other. */
function balancesOf(type: number): Balance[] {
  const { between, corners, faces } = shapeOf(type)!;
  return [
    ...between.map((nodes, k): Balance => [[corners + k], nodes]),
    ...faces.filter((ring) => ring.length === 4).map(([a, b, c, d]): Balance => [[a, c], [b, d]]),
  ];
}

function imbalance(
  [left, right]: Balance,
  order: ArrayLike<number>,
  starts: Uint32Array,
  indices: Uint32Array,
  points: Float64Array,
): number {
  let sum = 0;
  for (const start of starts) {
    for (let axis = 0; axis < 3; axis++) {
      let gap = 0;
      for (const node of left) gap += points[3 * indices[start + order[node]] + axis] / left.length;
      for (const node of right) gap -= points[3 * indices[start + order[node]] + axis] / right.length;
      sum += gap * gap;
    }
  }
  return sum;
}
