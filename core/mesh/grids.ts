// Images and rectilinear grids, whose points and cells follow from three lists of coordinates.

import { gather, newArray, sameBits, typeOf, wordsOf } from "../arrays/arrays.ts";
import { boundsOf } from "../arrays/ranges.ts";
import { MeshError } from "../errors.ts";
import { checkSize, type Limits } from "../limits.ts";
import { gridCells, gridCellShape } from "./cells.ts";
import { type Axes, deferred, unread } from "./deferred.ts";
import type { Cells, Grid, Mesh } from "./mesh.ts";

/** Refuses a grid whose points and cells, once spelled out, would pass the limit. */
export function checkGridSize(grid: Grid, limits: Limits): void {
  const { count, size } = gridCellShape(grid), [nx, ny, nz] = grid.dimensions;
  const what = `a grid of ${nx} x ${ny} x ${nz}`;
  checkSize(24 * nx * ny * nz + count * (5 + 4 * size), what, limits);
  if (count * size > 0xffffffff) throw new MeshError(`${what} has more corners than a mesh can hold`);
}

/**
 * The points and the cells of a grid with these axes. They are made, and held to the limit, only when they are read.
 * The points are float32 if every axis is, else float64. Add the rest of the mesh with `amend`.
 */
export function impliedGeometry(grid: Grid, axes: Axes, limits: Limits): Pick<Mesh, "points" | "cells" | "grid"> {
  grid = structuredClone(grid);
  if (axes.some((axis) => typeOf(axis) !== "float32")) {
    axes = axes.map((axis) => axis instanceof Float64Array ? axis : new Float64Array(axis));
  }
  const [nx, ny, nz] = grid.dimensions, { count, type, size } = gridCellShape(grid);
  const outline = { axes, type, point: nx * ny * nz, cell: count, corner: count * size };
  // A grid is of use only with a field, so one of float32 must fit.
  checkSize(4 * outline.point, `a grid of ${nx} x ${ny} x ${nz}`, limits);
  const checked = <T>(make: () => T) => (): T => (checkGridSize(grid, limits), make());
  const cells: Cells = deferred(outline, ["types", "offsets", "indices"], checked(() => gridCells(grid)));
  const holder: Pick<Mesh, "points"> = deferred(outline, ["points"], checked(() => ({ points: pointsOfAxes(axes) })));
  return Object.assign(holder, { cells, grid: structuredClone(grid) });
}

function pointsOfAxes(axes: Axes): Mesh["points"] {
  const points = newArray(typeOf(axes[0]), 3 * axes[0].length * axes[1].length * axes[2].length) as Mesh["points"];
  const words = wordsOf(points), width = points.BYTES_PER_ELEMENT / 4;
  for (let axis = 0, run = 1; axis < 3; run *= axes[axis++].length) {
    const from = wordsOf(axes[axis]);
    for (let at = axis * width, i = 0; at < words.length; i = (i + width) % from.length) {
      for (let repeat = 0; repeat < run; repeat++, at += 3 * width) {
        words[at] = from[i];
        words[at + width - 1] = from[i + width - 1];
      }
    }
  }
  return points;
}

/** The axes of a mesh that is a grid, if its points are all their combinations, bit for bit. */
export function axesOf(mesh: Pick<Mesh, "points" | "grid">): Axes | undefined {
  if (!mesh.grid) return undefined;
  const [nx, ny, nz] = mesh.grid.dimensions, known = unread(mesh)?.axes;
  if (known?.every(({ length }, axis) => length === mesh.grid!.dimensions[axis])) return known;
  const axes = [[nx, 1], [ny, nx], [nz, nx * ny]].map(([length, stride], axis) =>
    gather(mesh.points, Uint32Array.from({ length }, (_, i) => 3 * i * stride + axis))
  );
  return sameBits(pointsOfAxes(axes), mesh.points) ? axes : undefined;
}

/** The type and the bounds of a mesh's points, found without making those that a grid implies. */
export function surveyPoints(mesh: Pick<Mesh, "points">): { type: "float32" | "float64"; range?: number[] } {
  const outline = unread(mesh), axes = outline?.point ? outline.axes : undefined;
  const type = typeOf(axes?.[0] ?? mesh.points) as "float32" | "float64",
    ranges = axes?.map((axis) => boundsOf(axis, 1));
  return { type, range: ranges?.every(Boolean) ? ranges.flat() as number[] : boundsOf(mesh.points, 3) };
}
