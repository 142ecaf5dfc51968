// The mid-side nodes of quadratic tetrahedra, once their corners are known. Edges are taken in the order of their
// ends. Some generators number the nodes that way, and a walk that may renumber them does too.

import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";
import { incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";

/**
 * Calls `visit` with the place in `cells.indices` of each mid-side node, and the place of the last one before it on
 * the same edge, or -1. `corners` has the corners of the same cells.
 */
export function forEachMidNode(
  { types, offsets }: Cells,
  corners: Pick<Cells, "offsets" | "indices">,
  pointCount: number,
  visit: (at: number, twin: number) => void,
): void {
  const { starts, cells } = incidenceOf(corners, pointCount), ends = shapeOf(CellType.tetra10)!.between.flat();
  // Each key is the far end of an edge, then the number of the entry in `places`.
  let keys = new Float64Array(0), places = new Uint32Array(0);
  for (let point = 0; point < pointCount; point++) {
    const most = 6 * (starts[point + 1] - starts[point]);
    if (most === 0) continue;
    if (keys.length < most) [keys, places] = [new Float64Array(2 * most), new Uint32Array(2 * most)];
    let count = 0;
    for (let i = starts[point]; i < starts[point + 1]; i++) {
      const cell = cells[i];
      for (let edge = 0; edge < 6 && types[cell] === CellType.tetra10; edge++) {
        const a = corners.indices[4 * cell + ends[2 * edge]], b = corners.indices[4 * cell + ends[2 * edge + 1]];
        if (Math.min(a, b) !== point) continue;
        keys[count] = Math.max(a, b) * most + count;
        places[count++] = offsets[cell] + 4 + edge;
      }
    }
    keys.subarray(0, count).sort();
    for (let i = 0, lastEnd = -1, last = -1; i < count; i++) {
      const end = Math.floor(keys[i] / most), at = places[keys[i] - end * most];
      visit(at, end === lastEnd ? last : -1);
      lastEnd = end;
      last = at;
    }
  }
}

/** Codes the mid-side nodes in `cells.indices`, where a decoder stores them. */
export function codeMidNodes(
  coder: RangeCoder,
  cells: Cells,
  corners: Pick<Cells, "offsets" | "indices">,
  pointCount: number,
): void {
  const { indices } = cells, isShared = new BitModel(1, 1023), steps = new IntegerModel(2);
  let next = 0, context = 0;
  forEachMidNode(cells, corners, pointCount, (at, twin) => {
    if (twin >= 0 && coder.bit(isShared, 0, indices[at] === indices[twin] ? 1 : 0)) indices[at] = indices[twin];
    else {
      const step = steps.signed(coder, context, indices[at] - next);
      indices[at] = next + step;
      next = indices[at] + 1;
      context = step === 0 ? 0 : 1;
    }
  });
}

/** Codes which of the cells are quadratic. A decoder gets `types` filled. */
export function codeTypes(coder: RangeCoder, types: Uint8Array): void {
  const model = new BitModel(2, 1023);
  for (let cell = 0, last = 0; cell < types.length; cell++) {
    last = coder.bit(model, last, types[cell] === CellType.tetra10 ? 1 : 0);
    types[cell] = last ? CellType.tetra10 : CellType.tetra;
  }
}
