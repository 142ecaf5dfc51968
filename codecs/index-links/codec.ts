import { type NumberArray, viewAs } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Part } from "../../core/plugins/codec.ts";
import { RansEncoder } from "../shared/entropy/rans.ts";
import { forEachRun } from "../shared/runs.ts";
import { bytesOfMoves } from "../shared/moves/encoder/estimate.ts";
import { decodeIndexLinks } from "./decoder/decode.ts";
import { MoveEncoder } from "../shared/moves/encoder/encode.ts";
import { Links } from "../shared/moves/links.ts";
import { CONTEXTS, STREAM_LENGTH } from "../shared/moves/tokens.ts";

/**
 * A sample is too short to contain many links, so the estimate is that of `index-moves`, less this share of what it
 * costs above one bit an index.
 */
const LINK_SAVING = 0.3;

/** Places in the lists of links must fit in 31 bits. */
const MAX_LINKED = 1 << 27;

/** Runs only when it is named: `index-lz` is faster. */
export const indexLinks: Codec = {
  name: "index-links",
  description: "cells in any order, each node by the edges that earlier cells have at the nodes before it",
  levels: [],
  accepts: ({ kind }, { pointCount }) => kind === "indices" && pointCount < MAX_LINKED,
  estimate(values, part): number {
    const bytes = bytesOfMoves(values, part);
    return bytes - LINK_SAVING * Math.max(0, bytes - part.length / 8);
  },
  encode: encodeLinks,
  decode: decodeIndexLinks,
};

function encodeLinks(values: NumberArray, _: Part, { layout, pointCount }: EncodeContext): Encoding {
  const indices = viewAs("int32", values), links = new Links(indices, layout!.types, pointCount);
  const encoder = new MoveEncoder(indices, links), writer = new ByteWriter();
  let end = STREAM_LENGTH;
  forEachRun(layout!, 0, layout!.types.length, (from, to, size, type) => {
    if (from >= end) {
      writer.block(encoder.coder.finish());
      [encoder.coder, end] = [new RansEncoder(CONTEXTS), from + STREAM_LENGTH];
    }
    links.start(type, size);
    encoder.encode(from, to, size);
  });
  writer.block(encoder.coder.finish());
  return { data: writer.finish() };
}
