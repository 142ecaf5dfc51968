import { viewAs } from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { RansDecoder } from "../../shared/entropy/rans.ts";
import { forEachRun } from "../../shared/runs.ts";
import { MoveDecoder } from "../../shared/moves/decode.ts";
import { Links } from "../../shared/moves/links.ts";
import { CONTEXTS, STREAM_LENGTH } from "../../shared/moves/tokens.ts";

/** The data is a series of rANS streams, each after its length. */
export const decodeIndexLinks: Codec["decode"] = ({ data }, values, _, { layout, pointCount }) => {
  const indices = viewAs("int32", values), links = new Links(indices, layout!.types, pointCount);
  const decoder = new MoveDecoder(indices, links), reader = new ByteReader(data);
  let coder: RansDecoder, end = 0;
  forEachRun(layout!, 0, layout!.types.length, (from, to, size, type) => {
    if (from >= end) [coder, end] = [new RansDecoder(reader.block(), CONTEXTS), from + STREAM_LENGTH];
    links.start(type, size);
    decoder.decode(coder, from, to, size);
  });
};
