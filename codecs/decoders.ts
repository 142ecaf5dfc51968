// The decoding half of every built-in codec. A bundle of this list has no encoder.

import type { Decoder } from "../core/plugins/jobs.ts";
import { decodeByteMix } from "./byte-mix/decoder/decode.ts";
import { decodeCircumcentres } from "./circumcentres/decoder/decode.ts";
import { decodeHexSpectral } from "./hex-spectral/decoder/decode.ts";
import { decodeFloatSplit } from "./float-split/decoder/decode.ts";
import { triPairsDecoder } from "./tri-pairs/decoder/decode.ts";
import { hexFrontDecoder } from "./hex-front/decoder/decode.ts";
import { LITE_DECODERS } from "./lite_decoders.ts";
import { decodeTraversal, type TraversalDecoder } from "./shared/traversal/decode.ts";
import { decodeTour } from "./tour/decoder/decode.ts";
import { decodeSurfaceBorder } from "./surface-border/decoder/decode.ts";
import { decodeTetFront } from "./tet-front/decoder/decode.ts";

function traversing(traversal: TraversalDecoder): Decoder["decode"] {
  return (encoding, values, _, context) => decodeTraversal(traversal, encoding, values, context);
}

export const DECODERS: readonly Decoder[] = [
  ...LITE_DECODERS,
  { name: "byte-mix", decode: decodeByteMix },
  { name: "circumcentres", decode: decodeCircumcentres },
  { name: "float-split", decode: decodeFloatSplit },
  { name: "hex-front", decode: traversing(hexFrontDecoder) },
  { name: "hex-spectral", decode: decodeHexSpectral },
  { name: "surface-border", decode: decodeSurfaceBorder },
  { name: "tet-front", decode: decodeTetFront },
  { name: "tour", decode: decodeTour },
  { name: "tri-pairs", decode: traversing(triPairsDecoder) },
];
