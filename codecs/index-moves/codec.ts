import type { Codec } from "../../core/plugins/codec.ts";
import { bytesOfMoves, movesOf } from "../shared/moves/encoder/estimate.ts";
import { decodeIndexMoves } from "./decoder/decode.ts";

/** Runs only when it is named: `index-lz` is faster. */
export const indexMoves: Codec = {
  name: "index-moves",
  description: "indices in any order, as copies of and steps from earlier ones",
  levels: [],
  blocks: true,
  accepts: ({ kind }) => kind === "indices" || kind === "corner-indices",
  estimate: bytesOfMoves,
  encode: (values, { components }) => ({ data: movesOf(values, components).finish() }),
  decode: decodeIndexMoves,
};
