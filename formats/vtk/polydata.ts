// vtkPolyData: four lists of cells, in which a cell's type follows from its list and its size.

import {
  type Cells,
  CellType,
  type FormatContext,
  keepHeldCells,
  type Mesh,
  polygonType,
  renumber,
  toSurface,
} from "../../plugin.ts";

/** Cells without their types. */
export type CellList = Pick<Cells, "offsets" | "indices">;

/** The lists, in the order in which cell data counts them, with their names in legacy and XML files. */
export const POLY_LISTS: readonly { keyword: string; element: string; typeOf(size: number): number }[] = [
  { keyword: "VERTICES", element: "Verts", typeOf: (size) => size === 1 ? CellType.vertex : CellType.polyVertex },
  { keyword: "LINES", element: "Lines", typeOf: (size) => size === 2 ? CellType.line : CellType.polyLine },
  { keyword: "POLYGONS", element: "Polys", typeOf: polygonType },
  { keyword: "TRIANGLE_STRIPS", element: "Strips", typeOf: () => CellType.triangleStrip },
];

const LIST_OF_TYPE = new Int8Array(256).fill(-1);
POLY_LISTS.forEach(({ typeOf }, list) => [1, 2, 3, 4].forEach((size) => LIST_OF_TYPE[typeOf(size)] = list));

/** Whether one of the lists takes cells of this type. */
function isPolyType(type: number): boolean {
  return LIST_OF_TYPE[type] >= 0;
}

/** Whether every cell would come back from polydata with the type that it has. */
export function fitsPolydata({ types, offsets }: Cells): boolean {
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell], size = offsets[cell + 1] - offsets[cell];
    if (!isPolyType(type) || size === 0 || POLY_LISTS[LIST_OF_TYPE[type]].typeOf(size) !== type) return false;
  }
  return true;
}

/** The mesh with only cells that one of the lists takes. Where it has no others, its ghosts stay, with their marks. */
export function toPolydata(mesh: Mesh, context: FormatContext): Mesh {
  const surface = mesh.cells.types.every(isPolyType) ? mesh : toSurface(mesh, context);
  const kept = keepHeldCells("polydata", surface, (type, size) => isPolyType(type) && size > 0, context);
  if (!fitsPolydata(kept.cells)) {
    context.lose("in polydata a cell's size gives its type, so a polygon of three corners becomes a triangle");
  }
  return kept;
}

/** The cells of the list at a place in {@linkcode POLY_LISTS}. */
export function polyCells(list: number, { offsets, indices }: CellList): Cells {
  const types = new Uint8Array(offsets.length - 1), { typeOf } = POLY_LISTS[list];
  for (let cell = 0; cell < types.length; cell++) types[cell] = typeOf(offsets[cell + 1] - offsets[cell]);
  return { types, offsets, indices };
}

/** The mesh with its cells in the order of the lists, or the same mesh if they are. Cell fields follow. */
export function groupByList(mesh: Mesh): Mesh {
  const { types } = mesh.cells;
  let sorted = 1;
  while (sorted < types.length && LIST_OF_TYPE[types[sorted - 1]] <= LIST_OF_TYPE[types[sorted]]) sorted++;
  if (sorted >= types.length) return mesh;
  const cells = new Uint32Array(types.length);
  for (let list = 0, at = 0; list < POLY_LISTS.length; list++) {
    for (let cell = 0; cell < types.length; cell++) if (LIST_OF_TYPE[types[cell]] === list) cells[at++] = cell;
  }
  return renumber(mesh, { cells });
}

/** The four lists of cells that are in their order. */
export function splitLists({ types, offsets, indices }: Cells): CellList[] {
  let end = 0;
  return POLY_LISTS.map((_, list) => {
    const start = end, base = offsets[start];
    while (end < types.length && LIST_OF_TYPE[types[end]] === list) end++;
    const own = offsets.subarray(start, end + 1);
    return { offsets: base ? own.map((offset) => offset - base) : own, indices: indices.subarray(base, offsets[end]) };
  });
}
