// Lindstrom and Isenburg, "Lossless compression of hexahedral meshes" (2008), section 3.

import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec } from "../../core/plugins/codec.ts";
import { deflateSync } from "../../core/bytes/deflate.ts";
import { EFFORTS } from "../shared/encoder/deflate_efforts.ts";
import { hasCubeCorners, spectral } from "../shared/predictors/spectral.ts";
import { writeOrdinal } from "./decoder/ordinals.ts";
import { forEachPrediction, isPredictable } from "../shared/predictors/predictions.ts";
import { decodeHexSpectral, GROUP } from "./decoder/decode.ts";

/** The geometry coder of Lindstrom and Isenburg. */
export const hexSpectral: Codec = {
  name: "hex-spectral",
  description: "points and point fields of hexahedra or quads: spectral prediction, byte codes, deflate",
  levels: [],
  accepts: (part, { cells }) => isPredictable(part) && part.location === "point" && !!cells?.types.some(hasCubeCorners),
  encode(values, part, { cells, level }) {
    const stream = new ByteWriter(values.byteLength >> 1),
      ordinals = new ByteWriter(),
      isFloat = part.type !== "uint32";
    let count = 0, misses = 0;
    forEachPrediction(spectral, cells!, values, part, (words, at, predicted) => {
      const last = predicted.length - 1;
      if (words[at] !== predicted[0] || words[at + last] !== predicted[last]) {
        misses |= 1 << count % GROUP;
        writeOrdinal(ordinals, words, at, predicted, isFloat);
      }
      if (++count % GROUP !== 0 && count < values.length) return;
      stream.byte(misses);
      stream.bytes(ordinals.finish());
      misses = ordinals.length = 0;
    });
    const writer = new ByteWriter();
    writer.varint(stream.length);
    writer.bytes(deflateSync(stream.finish(), { level: EFFORTS[level] }));
    return { data: writer.finish(), uses: { cells: true } };
  },
  decode: decodeHexSpectral,
};
