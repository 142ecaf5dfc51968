import type { CellLayout } from "../../core/mesh/cells.ts";

/** The most indices in a run of more than one cell. */
export const MAX_RUN = 1 << 13;

/**
 * Calls `visit` for each run of cells of one type and size, from the cell `first` up to `last`, with the places in the
 * indices where it starts and ends. Cells without nodes are passed over.
 */
export function forEachRun(
  { types, offsets }: CellLayout,
  first: number,
  last: number,
  visit: (from: number, to: number, size: number, type: number) => void,
): void {
  for (let cell = first; cell < last;) {
    const from = offsets[cell], type = types[cell], size = offsets[++cell] - from;
    const end = Math.min(last, cell - 1 + Math.floor(MAX_RUN / Math.max(1, size)));
    while (cell < end && types[cell] === type && offsets[cell + 1] - offsets[cell] === size) cell++;
    if (size > 0) visit(from, offsets[cell], size, type);
  }
}
