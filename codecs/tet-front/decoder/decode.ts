// The decoder of `tet-front`.

import { ByteReader } from "../../../core/bytes/bytes.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import { type CellLayout, uniformCells } from "../../../core/mesh/cells.ts";
import type { Codec, Context } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { damaged } from "../../shared/traversal/arrange.ts";
import { decodeTraversal } from "../../shared/traversal/decode.ts";
import { advanceFront } from "./advance.ts";
import { codeMidNodes, codeTypes } from "./mid_nodes.ts";
import { LEAF_SIZE, PointTree } from "./point_tree.ts";
import { Reached } from "./reached.ts";
import { finiteCopy, sortSpatially } from "../../shared/spatial_order.ts";
import { Mode, Streams } from "./streams.ts";

export function isTetrahedron(type: number): boolean {
  return type === CellType.tetra || type === CellType.tetra10;
}

/** Decodes the indices that `tet-front` stored. */
export const decodeTetFront: Codec["decode"] = (encoding, values, _, context) =>
  decodeTraversal({ takes: isTetrahedron, decode: decodeWalk }, encoding, values, context);

/** The cells in the order of the walk. */
export function decodeWalk(data: Uint8Array, layout: CellLayout, { points, pointCount }: Context): Cells {
  const reader = new ByteReader(data), mode = reader.byte(), count = reader.varint(), streams = new Streams(reader);
  if (mode > (Mode.geometry | Mode.renumbered) || count > layout.types.length) throw damaged();
  if (mode & Mode.geometry && !points?.length) throw damaged();
  const xyz = mode & Mode.geometry ? finiteCopy(points!) : undefined;
  const order = xyz && !(mode & Mode.renumbered) ? sortSpatially(xyz, LEAF_SIZE) : undefined;
  const reached = new Reached(streams.global, pointCount, mode === Mode.renumbered);
  const indices = new Uint32Array(4 * count);
  advanceFront(streams, reached, xyz && new PointTree(xyz), count, undefined, indices);
  if (order) { for (let i = 0; i < indices.length; i++) indices[i] = order[indices[i]]; }
  const corners = uniformCells(CellType.tetra, indices);
  return layout.types.includes(CellType.tetra10) ? withMidNodes(streams, corners, pointCount) : corners;
}

function withMidNodes({ control, global }: Streams, corners: Cells, pointCount: number): Cells {
  const { types } = corners, offsets = new Uint32Array(types.length + 1);
  codeTypes(control, types);
  types.forEach((type, cell) => offsets[cell + 1] = offsets[cell] + (type === CellType.tetra ? 4 : 10));
  const cells = { types, offsets, indices: new Uint32Array(offsets[types.length]) };
  for (let i = 0; i < corners.indices.length; i++) cells.indices[offsets[i >>> 2] + (i & 3)] = corners.indices[i];
  codeMidNodes(global, cells, corners, pointCount);
  return cells;
}
