import { viewAs } from "../../core/arrays/arrays.ts";
import type { Codec } from "../../core/plugins/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { decodeCornerRows, RowModel } from "./decoder/decode.ts";

/** Stores the indices of a corner field, given those of the points. */
export const cornerRows: Codec = {
  name: "corner-rows",
  description: "the indices of a corner field, as OBJ's vt and vn, predicted from those of the points",
  levels: ["default", "max"],
  accepts: ({ kind }, { cells }) => kind === "corner-indices" && cells !== undefined,
  encode(values, _, { cells, pointCount }) {
    const coder = new RangeCoder();
    new RowModel(coder, pointCount).code(viewAs("int32", values), cells!);
    return { data: coder.finish(), uses: { cells: true } };
  },
  decode: decodeCornerRows,
};
