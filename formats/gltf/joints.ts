// Where the joints of a skin put its vertices, before any animation.

import { asList, asRecord, type ValueRecord } from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records } from "./asset.ts";
import { IDENTITY, localMatrix, type Matrix, multiply, type Placement } from "./nodes.ts";

/** Gives the matrix of any node. */
export function worldMatrices(asset: Asset): (node: number) => Matrix {
  const parents = new Map(
    records(asset.nodes).flatMap(({ children }, i) => asList(children).map((child) => [child, i])),
  );
  const known = new Map<number | undefined, Matrix>([[undefined, IDENTITY]]);
  return (node) => {
    const line = new Set<number>();
    for (let at: number | undefined = node; !known.has(at) && !line.has(at!); at = parents.get(at!)) line.add(at!);
    for (const at of [...line].reverse()) {
      const own = localMatrix(entry(asset, "nodes", at), `node ${at}`);
      known.set(at, multiply(known.get(parents.get(at)) ?? IDENTITY, own));
    }
    return known.get(node)!;
  };
}

/** The matrix by which each joint moves a vertex. */
export function jointsOf(
  asset: Asset,
  { joints, inverseBindMatrices }: ValueRecord,
  worldOf: (node: number) => Matrix,
): Matrix[] {
  const binds = inverseBindMatrices === undefined
    ? undefined
    : floatsOf(entry(asset, "accessors", inverseBindMatrices));
  return asList(joints).map((node, i) =>
    multiply(worldOf(node as number), binds ? [...binds.subarray(16 * i, 16 * i + 16)] : IDENTITY)
  );
}

/** Integer positions of a skinned mesh have their scale in the skin, so such a mesh goes where its first joint puts it. */
export function withSkinScales(asset: Asset, placements: Placement[]): Placement[] {
  const worldOf = worldMatrices(asset);
  const hasIntegers = ({ attributes }: ValueRecord): boolean => {
    const index = asRecord(attributes).POSITION;
    return index !== undefined && elementOf(entry(asset, "accessors", index)).type !== "float32";
  };
  return placements.map((placement) => {
    const { mesh, node: { skin } } = placement;
    if (skin === undefined || !records(entry(asset, "meshes", mesh).primitives).some(hasIntegers)) return placement;
    return { ...placement, matrix: jointsOf(asset, entry(asset, "skins", skin), worldOf)[0] ?? IDENTITY };
  });
}
