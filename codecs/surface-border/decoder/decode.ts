import { isPolygon } from "../../../core/mesh/cell_types.ts";
import type { Decoder } from "../../../core/plugins/jobs.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { decodeTraversal, type TraversalDecoder } from "../../shared/traversal/decode.ts";
import { SurfaceWalk } from "./walk.ts";

/** The decoding half of `surface-border`, for `decodeTraversal`. */
export const surfaceDecoder: TraversalDecoder = {
  takes: isPolygon,
  decode: (data, layout, { pointCount }) => new SurfaceWalk(new RangeCoder(data), layout, pointCount).run(),
};

export const decodeSurfaceBorder: Decoder["decode"] = (encoding, values, _, context) =>
  decodeTraversal(surfaceDecoder, encoding, values, context);
