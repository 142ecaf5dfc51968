import type { Codec, EncodeContext } from "../../core/plugins/codec.ts";
import type { Cells } from "../../core/mesh/mesh.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { valenceBytes } from "../shared/traversal/encoder/estimate.ts";
import { traversalCodec, type Walk } from "../shared/traversal/encoder/codec.ts";
import { surfaceDecoder } from "./decoder/decode.ts";
import { Guide } from "./encoder/guide.ts";
import { census, SurfaceWalk } from "./decoder/walk.ts";

/** Stores triangles, quads and polygons by growing the surface across its border, at about two bits a point. */
export const surfaceBorder: Codec = /* @__PURE__ */ traversalCodec({
  ...surfaceDecoder,
  name: "surface-border",
  description: "triangles and polygons, by a traversal that is driven by valence",
  levels: ["default", "max"],
  estimate: (cells, { pointCount }) => 8 + valenceBytes(cells, pointCount),
  encode,
});

function encode(cells: Cells, { pointCount, level }: EncodeContext): Walk | undefined {
  const { faces } = census(cells);
  if (faces === 0) return undefined;
  const coder = new RangeCoder(), guide = new Guide(cells, faces, pointCount);
  const walk = new SurfaceWalk(coder, cells, pointCount, guide, level === "max");
  walk.run();
  const points = guide.points.subarray(0, walk.pointCount);
  return { data: coder.finish(), cells: guide.cells, rotations: guide.rotations, points };
}
