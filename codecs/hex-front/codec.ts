import type { Codec, EncodeContext } from "../../core/plugins/codec.ts";
import type { Cells } from "../../core/mesh/mesh.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { valenceBytes } from "../shared/traversal/encoder/estimate.ts";
import { traversalCodec, type Walk } from "../shared/traversal/encoder/codec.ts";
import { hexFrontDecoder } from "./decoder/decode.ts";
import { Guide } from "./encoder/guide.ts";
import { MAX_CELLS } from "./decoder/hull.ts";
import { HexWalk } from "./decoder/walk.ts";

/**
 * Irregular points form lines and sheets, which are predictable, so the walk costs about this share of the entropy of
 * the valences.
 */
const VALENCE_SHARE = 0.5;

/** Stores hexahedra by growing the volume from face to face. */
export const hexFront: Codec = /* @__PURE__ */ traversalCodec({
  ...hexFrontDecoder,
  name: "hex-front",
  description: "hexahedra in any order, by a traversal from face to face",
  levels: ["default", "max"],
  estimate: (cells, { pointCount }) => 8 + VALENCE_SHARE * valenceBytes(cells, pointCount),
  encode,
});

function encode(cells: Cells, { pointCount }: EncodeContext): Walk | undefined {
  if (cells.types.length >= MAX_CELLS) return undefined;
  const coder = new RangeCoder(), guide = new Guide(cells, pointCount);
  const walk = new HexWalk(coder, coder.uniform(cells.types.length + 1, guide.cells.length), pointCount, guide);
  walk.run();
  const points = guide.points.subarray(0, walk.pointCount);
  return { data: coder.finish(), cells: guide.cells, rotations: guide.rotations, points };
}
