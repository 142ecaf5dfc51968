// One structured grid from pieces that each cover a box of it, and share the points where they meet.

import {
  asRecord,
  gather,
  type Grid,
  gridCells,
  gridCellShape,
  type Mesh,
  MeshError,
  NO_INDEX,
  pointCount,
  takeRows,
} from "../../plugin.ts";
import { extentOf } from "./dataset.ts";
import { type Extent, type Triple, volumeOf } from "../shared/grids.ts";

/** The grid that `pieces` cover. `joined` has their points and fields one after another. */
export function stitchGrids(pieces: Mesh[], joined: Mesh): Mesh {
  const boxes = pieces.map((piece) => extentOf(piece, piece.grid!)), whole = boxes.reduce(union);
  const grid: Grid = { kind: pieces[0].grid!.kind, dimensions: whole.dimensions }, { type } = gridCellShape(grid);
  if (volumeOf(whole.dimensions) > pointCount(joined)) throw gap();
  if (pieces.some((piece) => gridCellShape(piece.grid!).type !== type)) {
    throw new MeshError("the pieces of the grid differ in their kind of cell");
  }
  const point = rowsOf(boxes, whole), cell = rowsOf(boxes.map(cellBox), cellBox(whole));
  const rows = { point, cell, corner: undefined, mesh: undefined };
  const start = whole.start.some((first) => first !== 0) ? whole.start : undefined;
  return {
    ...joined,
    grid,
    points: gather(joined.points, point, 3),
    cells: gridCells(grid),
    fields: joined.fields.map((field) => takeRows(field, rows[field.location])),
    extras: { vtk: { ...asRecord(pieces[0].extras.vtk), start } },
  };
}

function gap(): MeshError {
  return new MeshError("the pieces leave a gap in the grid");
}

function union(a: Extent, b: Extent): Extent {
  const start = a.start.map((first, axis) => Math.min(first, b.start[axis])) as Triple;
  const end = (axis: number): number =>
    Math.max(a.start[axis] + a.dimensions[axis], b.start[axis] + b.dimensions[axis]);
  return { start, dimensions: start.map((first, axis) => end(axis) - first) as Triple };
}

function cellBox({ start, dimensions }: Extent): Extent {
  return { start, dimensions: dimensions.map((n) => Math.max(1, n - 1)) as Triple };
}

/** For each place in the whole, its row among those of all the boxes. Where they overlap the last wins, as in VTK. */
function rowsOf(boxes: Extent[], whole: Extent): Uint32Array {
  const rows = new Uint32Array(volumeOf(whole.dimensions)).fill(NO_INDEX), [width, height] = whole.dimensions;
  let row = 0;
  for (const { start, dimensions: [nx, ny, nz] } of boxes) {
    const [x, y, z] = start.map((first, axis) => first - whole.start[axis]);
    for (let k = z; k < z + nz; k++) {
      for (let j = y; j < y + ny; j++) for (let i = x; i < x + nx; i++) rows[i + width * (j + height * k)] = row++;
    }
  }
  if (rows.includes(NO_INDEX)) throw gap();
  return rows;
}
