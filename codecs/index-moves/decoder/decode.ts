import { viewAs } from "../../../core/arrays/arrays.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { RansDecoder } from "../../shared/entropy/rans.ts";
import { MoveDecoder } from "../../shared/moves/decode.ts";
import { CONTEXTS } from "../../shared/moves/tokens.ts";

/** The data is one rANS stream. */
export const decodeIndexMoves: Codec["decode"] = ({ data }, values, { components }) =>
  new MoveDecoder(viewAs("int32", values)).decode(new RansDecoder(data, CONTEXTS), 0, values.length, components);
