// The data of `hex-spectral`: a count of bytes, then those bytes deflated. For each group of scalars they have a byte
// with a bit for each one that is mispredicted, then the ordinals of those.

import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { inflateExact } from "../../../core/bytes/deflate.ts";
import { spectral } from "../../shared/predictors/spectral.ts";
import { addOrdinal } from "./ordinals.ts";
import { forEachPrediction } from "../../shared/predictors/predictions.ts";

export const GROUP = 8;

export const decodeHexSpectral: Codec["decode"] = ({ data }, values, part, { cells }) => {
  // No scalar takes twice its own size.
  const head = new ByteReader(data), size = Math.min(head.varint(), 2 * values.byteLength);
  const reader = new ByteReader(inflateExact(head.bytes(), size)), isFloat = part.type !== "uint32";
  let count = 0, misses = 0;
  forEachPrediction(spectral, cells!, values, part, (words, at, predicted) => {
    misses = count++ % GROUP ? misses >> 1 : reader.byte();
    for (let k = 0; k < predicted.length; k++) words[at + k] = predicted[k];
    if (misses & 1) addOrdinal(reader, words, at, predicted.length, isFloat);
  });
};
