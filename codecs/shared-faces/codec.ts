import type { Codec } from "../../core/plugins/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { codeFaces, decodeSharedFaces } from "./decoder/decode.ts";

/** Stores the faces of polyhedra, given the points of every cell. */
export const sharedFaces: Codec = {
  name: "shared-faces",
  description: "the faces of polyhedra, from the points that their cells share",
  levels: ["default", "max"],
  slow: true,
  // Of the plain arrays, only the faces are told of the cells.
  accepts: ({ kind }, { cells }) => kind === "other" && cells !== undefined,
  encode(values, _, context) {
    const coder = new RangeCoder();
    codeFaces(coder, values as Uint32Array, context);
    return { data: coder.finish(), uses: { cells: true } };
  },
  decode: decodeSharedFaces,
};
