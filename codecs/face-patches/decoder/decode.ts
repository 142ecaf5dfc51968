// The boundary labels of Sukov, "A compression method for a topology of tetrahedral meshes" (2018). The paper stores
// a label for each triangle that is left on the front. Growing patches serves any cells, inner faces too, and needs
// no front.

import { sequence } from "../../../core/arrays/arrays.ts";
import type { Codec, Context, Part } from "../../../core/plugins/codec.ts";
import { BitModel, RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged } from "../../shared/traversal/arrange.ts";
import { FACE_BITS, FACE_MASK, Faces } from "./faces.ts";
import { Listing } from "./listing.ts";
import { Patches } from "./patches.ts";

/** Decodes the members that `face-patches` stored. */
export const decodeFacePatches: Codec["decode"] = ({ data }, values, part, context) => {
  const sorted = new Int32Array(part.length / 2), rows = sequence(sorted.length);
  codeSets(new RangeCoder(data), sorted, rows, part, context);
  rows.forEach((row, at) => {
    values[2 * at] = sorted[row] >> FACE_BITS;
    values[2 * at + 1] = sorted[row] & FACE_MASK;
  });
};

export function forEachSet({ runs }: Part, visit: (start: number, end: number) => void): void {
  let end = 0;
  for (const run of runs!) if (run > 0) visit(end, end += run);
}

/** `sorted` has the faces of each set in rising order, and `rows` the place there of each member. */
export function codeSets(coder: RangeCoder, sorted: Int32Array, rows: Uint32Array, part: Part, context: Context): void {
  const { cells, points, pointCount } = context;
  if (!cells) throw damaged();
  const faces = new Faces(cells, pointCount), patches = new Patches(coder, faces, cells.types.length, points);
  forEachSet(part, (start, end) => patches.code(sorted.subarray(start, end)));
  const isSorted = new BitModel(1);
  let listing: Listing | undefined;
  forEachSet(part, (start, end) => {
    if (coder.bit(isSorted, 0, rows.subarray(start, end).every((row, i) => row === start + i) ? 1 : 0)) return;
    (listing ??= new Listing(coder, faces, sorted, pointCount)).code(rows, start, end);
  });
}
