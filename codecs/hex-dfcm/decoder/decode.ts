// Takes the cells of a mixed mesh through one predictor for each size.

import type { CellLayout } from "../../../core/mesh/cells.ts";
import type { Codec } from "../../../core/plugins/codec.ts";
import { inflateChunks } from "../../../core/bytes/deflate.ts";
import { concat } from "../../../core/arrays/arrays.ts";
import { forEachRun, MAX_RUN } from "../../shared/runs.ts";
import { Dfcm, maxCellBytes } from "./dfcm.ts";

/** Larger cells are taken an index at a time. */
export const MAX_SIZE = 32;

/** Calls `visit` for each run of cells from `first` up to `last`. No run has more than MAX_RUN indices. */
export function forEachDfcmRun(
  layout: CellLayout,
  first: number,
  last: number,
  visit: (predictor: Dfcm, from: number, to: number) => void,
): void {
  const predictors: Dfcm[] = [];
  forEachRun(layout, first, last, (from, to, size) => {
    const width = size > MAX_SIZE ? 1 : size, predictor = predictors[width] ??= new Dfcm(width);
    for (let at = from; at < to; at += MAX_RUN) visit(predictor, at, Math.min(to, at + MAX_RUN));
  });
}

/** The data is the bytes of each cell in turn, in raw deflate. */
export const decodeDfcm: Codec["decode"] = ({ data }, values, _, { layout }) => {
  const bytes = concat("uint8", inflateChunks(data, maxCellBytes(1) * values.length));
  let at = 0;
  forEachDfcmRun(layout!, 0, layout!.types.length, (predictor, from, to) => {
    predictor.decode(values as Uint32Array, from, to, bytes, at);
    at = predictor.end;
  });
};
