import { CellType } from "../../../core/mesh/cell_types.ts";
import { uniformCells } from "../../../core/mesh/cells.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { TraversalDecoder } from "../../shared/traversal/decode.ts";
import { HexWalk } from "./walk.ts";

/** The decoding half of `hex-front`. The data is one range-coded stream: the number of cells, then the walk. */
export const hexFrontDecoder: TraversalDecoder = {
  takes: (type) => type === CellType.hexahedron,
  decode(data, { types }, { pointCount }) {
    const coder = new RangeCoder(data), count = coder.uniform(types.length + 1, 0);
    return uniformCells(CellType.hexahedron, new HexWalk(coder, count, pointCount).run());
  },
};
