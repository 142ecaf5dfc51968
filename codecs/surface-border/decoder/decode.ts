import { isPolygon } from "../../../core/mesh/cell_types.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { TraversalDecoder } from "../../shared/traversal/decode.ts";
import { SurfaceWalk } from "./walk.ts";

/** The decoding half of `surface-border`, for `decodeTraversal`. */
export const surfaceDecoder: TraversalDecoder = {
  takes: isPolygon,
  decode: (data, layout, { pointCount }) => new SurfaceWalk(new RangeCoder(data), layout, pointCount).run(),
};
