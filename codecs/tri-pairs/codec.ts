// The container codec for Fabian Giesen, "Simple lossless(*) index buffer compression", 2013.
//
// It stores the paired triangles, then the quads, each of which is a pair in four indices as it stands.

import { concat, gather, invert, sequence } from "../../core/arrays/arrays.ts";
import { ByteWriter, zigzag } from "../../core/bytes/bytes.ts";
import { CellType } from "../../core/mesh/cell_types.ts";
import type { Codec, Context } from "../../core/plugins/codec.ts";
import { deflateSync } from "../../core/bytes/deflate.ts";
import type { Cells } from "../../core/mesh/mesh.ts";
import { arrange } from "../shared/traversal/arrange.ts";
import { traversalCodec, type Walk } from "../shared/traversal/encoder/codec.ts";
import { pairingOrder, pairTriangles } from "../gpu/pairing.ts";
import { triPairsDecoder } from "./decoder/decode.ts";
import { cacheOrder } from "../gpu/ordering/vertex_cache.ts";
import { fetchOrder } from "../gpu/ordering/vertex_fetch.ts";

const { triangle, quad } = CellType;

/** About what an index of a connected mesh takes, once it is paired and deflated. */
const BYTES_PER_INDEX = 0.47;

const traversal = traversalCodec({
  ...triPairsDecoder,
  name: "tri-pairs",
  description: "triangles and quads in the GPU's cache order, two triangles in four indices; needs --reorder",
  levels: [],
  estimate: ({ indices }) => BYTES_PER_INDEX * indices.length,
  encode,
});

/** Leaves a surface in cache order and fetch order, and stores it as pairs. It is used only when it is named. */
export const triPairs: Codec = {
  ...traversal,
  accepts: (part, context) => Boolean(context.reorder) && traversal.accepts(part, context),
};

function encode(cells: Cells, { pointCount }: Context): Walk {
  const triangles = inCacheOrder(cells, triangle, pointCount), quads = inCacheOrder(cells, quad, pointCount);
  const { indices } = arrange(cells, { cells: concat("uint32", [triangles, quads]) });
  // Pairing compares the numbers of vertices, so those are settled first.
  const { remap, indices: renumbered } = fetchOrder(indices, pointCount);
  const list = renumbered.subarray(0, 3 * triangles.length), pairing = pairingOrder(list);
  return {
    data: packIndices(concat("uint32", [pairTriangles(list), renumbered.subarray(list.length)])),
    points: invert(remap),
    cells: concat("uint32", [gather(triangles, pairing.cells), quads]),
    rotations: concat("uint32", [pairing.rotations, new Uint32Array(quads.length)]),
  };
}

/** The cells of one type. A quad is ordered as two triangles, and takes the place of the first half. */
function inCacheOrder(cells: Cells, type: number, pointCount: number): Uint32Array {
  const chosen = sequence(cells.types.length).filter((cell) => cells.types[cell] === type);
  const corners = type === quad ? [0, 1, 2, 0, 2, 3] : [0, 1, 2], halves = corners.length / 3;
  const indices = new Uint32Array(corners.length * chosen.length);
  for (let i = 0, at = 0; i < chosen.length; i++) {
    for (let k = 0; k < corners.length; k++) indices[at++] = cells.indices[cells.offsets[chosen[i]] + corners[k]];
  }
  const order = cacheOrder(indices, pointCount, { pairs: true });
  return order.filter((half) => half % halves === 0).map((half) => chosen[half / halves]);
}

/** Stores how far each index lies below the next new vertex: a small number, in cache order and fetch order. */
function packIndices(indices: Uint32Array): Uint8Array {
  const distances = new ByteWriter(indices.length), writer = new ByteWriter();
  for (let at = 0, fresh = 0; at < indices.length; at++) {
    distances.varint(zigzag(fresh - indices[at]));
    fresh = Math.max(fresh, indices[at] + 1);
  }
  writer.varint(distances.length);
  writer.bytes(deflateSync(distances.finish()));
  return writer.finish();
}
