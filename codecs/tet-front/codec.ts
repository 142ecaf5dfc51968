// Sukov, "A compression method for a topology of tetrahedral meshes", Keldysh Institute preprint 134 (2018).

import type { Codec } from "../../core/plugins/codec.ts";
import { traversalCodec } from "../shared/traversal/encoder/codec.ts";
import { decodeWalk, isTetrahedron } from "./decoder/decode.ts";
import { encodeWalk, estimateWalk, prefersGeometry } from "./encoder/encode.ts";

/** Stores linear and quadratic tetrahedra as the steps of an advancing front. */
export const tetFront: Codec = /* @__PURE__ */ traversalCodec({
  name: "tet-front",
  description: "tetrahedra by an advancing front; at max, predicted from the coordinates",
  levels: ["default", "max"],
  takes: isTetrahedron,
  keepsPoints: prefersGeometry,
  estimate: estimateWalk,
  encode: encodeWalk,
  decode: decodeWalk,
});
