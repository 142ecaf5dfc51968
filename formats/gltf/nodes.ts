// Where the nodes of a scene put their meshes: section 3.5 of the glTF 2.0 specification.

import { asList, MeshError, type Value, type ValueRecord } from "../../plugin.ts";
import { type Asset, entry, records } from "./asset.ts";

/** Four by four, a column after another. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** A mesh, as one node shows it. */
export interface Placement {
  mesh: number;
  node: ValueRecord;
  matrix: Matrix;
}

/** What the default scene shows. Without a scene that is every node, and if none has a mesh, every mesh. */
export function placementsOf(asset: Asset): Placement[] {
  const nodes = records(asset.nodes), children = new Set(nodes.flatMap((node) => asList(node.children)));
  const roots = asList(asset.scenes).length > 0
    ? asList(entry(asset, "scenes", asset.scene ?? 0).nodes)
    : nodes.map((_, index) => index).filter((index) => !children.has(index));
  const placements: Placement[] = [], seen = new Set<Value>();
  const stack = roots.map((index) => ({ index, parent: IDENTITY })).reverse();
  while (stack.length > 0) {
    const { index, parent } = stack.pop()!, node = entry(asset, "nodes", index);
    if (seen.has(index)) throw new MeshError(`node ${index} has two parents, or is its own ancestor`);
    seen.add(index);
    const matrix = multiply(parent, localMatrix(node, `node ${index}`));
    if (node.mesh !== undefined) {
      entry(asset, "meshes", node.mesh);
      // Only its joints move a skinned mesh.
      placements.push({ mesh: node.mesh as number, node, matrix: node.skin === undefined ? matrix : IDENTITY });
    }
    for (const child of asList(node.children).toReversed()) stack.push({ index: child, parent: matrix });
  }
  if (placements.length > 0) return placements;
  return records(asset.meshes).map((_, mesh) => ({ mesh, node: {}, matrix: IDENTITY }));
}

/** The matrix that a node's own properties give. */
export function localMatrix(node: ValueRecord, what: string): Matrix {
  const numbers = (name: string, fallback: Matrix): Matrix => {
    const list = node[name] === undefined ? fallback : asList(node[name]);
    if (list.length === fallback.length && list.every(Number.isFinite)) return list as number[];
    throw new MeshError(`the ${name} of ${what} must be ${fallback.length} numbers`);
  };
  if (node.matrix !== undefined) return numbers("matrix", IDENTITY);
  const [x, y, z, w] = numbers("rotation", [0, 0, 0, 1]), scale = numbers("scale", [1, 1, 1]);
  const axes = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
  ];
  return [...axes.flatMap((axis, i) => [...axis.map((v) => v * scale[i]), 0]), ...numbers("translation", [0, 0, 0]), 1];
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  return a.map((_, at) => [0, 1, 2, 3].reduce((sum, k) => sum + a[4 * k + (at & 3)] * b[(at & 12) + k], 0));
}

/** The cofactors of the linear part: its inverse transpose times its determinant. */
function cofactors(m: Matrix): Matrix {
  const cell = (column: number, row: number): number => m[4 * (column % 3) + row % 3];
  return m.map((_, at) => {
    const c = at >> 2, r = at & 3;
    return c === 3 || r === 3 ? 0 : cell(c + 1, r + 1) * cell(c + 2, r + 2) - cell(c + 1, r + 2) * cell(c + 2, r + 1);
  });
}

/** Whether the matrix turns a right hand into a left. */
export function mirrors(m: Matrix): boolean {
  const [a, b, c] = cofactors(m);
  return m[0] * a + m[1] * b + m[2] * c < 0;
}

/** The matrix that moves normals, but for their length, as `m` moves points. */
export function normalMatrix(m: Matrix): Matrix {
  const sign = mirrors(m) ? -1 : 1;
  return cofactors(m).map((value) => sign * value);
}

/** Moves x, y and z of each row, in place: as a point if `w` is 1, or as a direction if it is 0. */
export function transform(values: Float32Array, components: number, m: Matrix, w: 0 | 1): void {
  for (let at = 0; at < values.length; at += components) {
    const x = values[at], y = values[at + 1], z = values[at + 2];
    for (let k = 0; k < 3; k++) values[at + k] = m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k] * w;
  }
}
