// The cells that a traversal leaves: first those that lie on faces of its own cells, then the others.

import { concat, gather } from "../../../core/arrays/arrays.ts";
import { CellBuilder, type CellLayout } from "../../../core/mesh/cells.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { RangeCoder } from "../entropy/range_coder.ts";
import { arrange, type Arrangement, damaged } from "./arrange.ts";
import { codeListed } from "./listed.ts";
import { codeSkin, SkinFinder } from "./skin.ts";

/** Stores the cells of `arrangement` from `first` on. It changes their order and their rotations there. */
export function encodeRest(
  file: Cells,
  { cells, rotations, places }: Required<Pick<Arrangement, "cells" | "rotations">> & Arrangement,
  first: number,
  pointCount: number,
): Uint8Array {
  const coder = new RangeCoder(), builder = new CellBuilder(), count = cells.length - first;
  const rest = arrange(file, { cells: cells.subarray(first), places }), finder = new SkinFinder(rest, pointCount);
  if (coder.bits(1, finder.hasSurfaces ? 1 : 0)) {
    const walked = arrange(file, { cells: cells.subarray(0, first), rotations, places });
    codeSkin(coder, walked, pointCount, count, builder, finder);
  }
  const others = finder.others(), order = concat("uint32", [Uint32Array.from(finder.cells), others]);
  codeListed(coder, pointCount, count, rest.indices.length, builder, arrange(rest, { cells: others }));
  cells.set(gather(cells.subarray(first), order), first);
  rotations.set(gather(finder.rotations, order), first);
  return coder.finish();
}

/** The cells of `layout` that are not among the `walked`. */
export function decodeRest(bytes: Uint8Array, walked: Cells, layout: CellLayout, pointCount: number): Cells {
  const coder = new RangeCoder(bytes), builder = new CellBuilder(), count = layout.types.length - walked.types.length;
  const corners = layout.offsets[layout.types.length] - walked.indices.length;
  if (coder.bits(1, 0)) codeSkin(coder, walked, pointCount, count, builder);
  if (builder.corners > corners) throw damaged();
  codeListed(coder, pointCount, count, corners, builder);
  return builder.finish();
}
