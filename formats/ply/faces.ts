// VTK crashes on a face of fewer than three corners, and on faces that follow another element of cells.

import { type Cells, isPolygon } from "../../plugin.ts";

/** Whether a cell is a face without an area. */
export function isSmallFace(type: number, size: number): boolean {
  return size < 3 && isPolygon(type);
}

/** Whether the cells of a file have a small face, or do not start with their faces. */
export function hasUnusualFaces({ types, offsets }: Cells): boolean {
  const areLate = types.length > 0 && !isPolygon(types[0]);
  return types.some((type, cell) => areLate ? isPolygon(type) : isSmallFace(type, offsets[cell + 1] - offsets[cell]));
}
