// EXT_mesh_gpu_instancing: a node shows its mesh once for each element of up to three accessors.

import { asRecord, MeshError } from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf } from "./asset.ts";
import { localMatrix, type Matrix, multiply, type Placement } from "./nodes.ts";

export const INSTANCING = "EXT_mesh_gpu_instancing";

const SIZES = { translation: 3, rotation: 4, scale: 3 };

/** The copies of a mesh that one node shows. There may be millions, so each matrix is made on demand. */
export interface Instances {
  count: number;
  matrixAt(instance: number): Matrix;
}

/** A node without the extension has one instance. */
export function instancesOf(asset: Asset, { node, matrix }: Placement): Instances {
  const attributes = asRecord(asRecord(asRecord(node.extensions)[INSTANCING]).attributes);
  const [first] = Object.values(attributes);
  if (first === undefined) return { count: 1, matrixAt: () => matrix };
  const count = Number(entry(asset, "accessors", first).count);
  const parts = Object.entries(SIZES).flatMap(([name, size]) => {
    const index = attributes[name.toUpperCase()];
    if (index === undefined) return [];
    const accessor = entry(asset, "accessors", index);
    if (accessor.count !== count || elementOf(accessor).components !== size) {
      throw new MeshError(`the ${name} of a node's ${count} instances must be ${size} numbers for each`);
    }
    return [{ name, size, values: floatsOf(accessor) }];
  });
  return {
    count,
    matrixAt(i): Matrix {
      const own = parts.map(({ name, size, values }) => [name, [...values.subarray(i * size, (i + 1) * size)]]);
      return multiply(matrix, localMatrix(Object.fromEntries(own), `instance ${i}`));
    },
  };
}

/** Whether a node gives its instances other values than their places. */
export function hasInstanceValues({ node }: Placement): boolean {
  const names = Object.keys(asRecord(asRecord(asRecord(node.extensions)[INSTANCING]).attributes));
  return names.some((name) => !Object.hasOwn(SIZES, name.toLowerCase()));
}
