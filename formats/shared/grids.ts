// Where an image lies, and the boxes of grid points that files give.

import {
  type Axes,
  axesOf,
  checkGridSize,
  checkSize,
  type Grid,
  gridCells,
  impliedGeometry,
  type Limits,
  type Mesh,
  sameBits,
} from "../../plugin.ts";

/** A value for x, y and z. */
export type Triple = [number, number, number];

/** Where an image lies: its point (i, j, k) is at origin + direction × (spacing × (i, j, k)). */
export type Frame = { origin: number[]; spacing: number[]; direction: number[] };

/** The direction of an image that is not turned, by rows. */
export const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** A box of grid points. */
export interface Extent {
  /** The index of its first point along each axis. */
  start: Triple;
  /** The number of points along each axis. */
  dimensions: Triple;
}

/** The box that VTK gives as the first and the last index along each axis. */
export function parseExtent(bounds: ArrayLike<number>): Extent {
  return {
    start: [bounds[0], bounds[2], bounds[4]],
    dimensions: [0, 2, 4].map((i) => Math.max(0, bounds[i + 1] - bounds[i] + 1)) as Triple,
  };
}

/** Undoes {@linkcode parseExtent}, as text. */
export function formatExtent({ start, dimensions }: Extent): string {
  return start.map((first, axis) => `${first} ${first + dimensions[axis] - 1}`).join(" ");
}

/** The number of points in a box. */
export function volumeOf([nx, ny, nz]: Triple): number {
  return nx * ny * nz;
}

/** The points of an image. The sums run in the order of vtkImageData's, so that they round alike. */
function imagePoints({ origin, spacing, direction }: Frame, { start, dimensions }: Extent): Float64Array {
  const points = new Float64Array(3 * volumeOf(dimensions)), [nx, ny, nz] = dimensions;
  for (let axis = 0; axis < 3 && points.length > 0; axis++) {
    const [a, b, c] = spacing.map((step, column) => direction[3 * axis + column] * step);
    for (let k = start[2], at = axis; k < start[2] + nz; k++) {
      for (let j = start[1]; j < start[1] + ny; j++) {
        for (let i = start[0]; i < start[0] + nx; i++, at += 3) points[at] = a * i + b * j + c * k + origin[axis];
      }
    }
  }
  return points;
}

/** The axes of an image, if its points are all their combinations. Those of one that is turned are not. */
function imageAxes(frame: Frame, { start, dimensions }: Extent): Axes | undefined {
  const { origin, spacing, direction } = frame, isTurned = direction.some((entry, i) => i % 4 > 0 && entry !== 0);
  // The zeros that the other axes add would show in the sign of a -0, and beside an infinite spacing.
  if (isTurned || !spacing.every(Number.isFinite) || origin.some((x) => Object.is(x, -0))) return undefined;
  return dimensions.map((length, axis) =>
    new Float64Array(length).map((_, i) => direction[4 * axis] * spacing[axis] * (start[axis] + i) + origin[axis])
  );
}

/** The points and the cells of an image, as {@linkcode impliedGeometry} gives them unless it is turned. */
export function imageGeometry(frame: Frame, extent: Extent, limits: Limits): Pick<Mesh, "points" | "cells" | "grid"> {
  const grid: Grid = { kind: "image", dimensions: extent.dimensions }, [nx, ny, nz] = grid.dimensions;
  checkSize(8 * (nx + ny + nz), `a grid of ${nx} x ${ny} x ${nz}`, limits);
  const axes = imageAxes(frame, extent);
  if (axes) return impliedGeometry(grid, axes, limits);
  checkGridSize(grid, limits);
  return { points: imagePoints(frame, extent), cells: gridCells(grid), grid };
}

/** Whether the points of a grid are those of an image, bit for bit. */
export function isImage(mesh: Mesh, frame: Frame, extent: Extent): boolean {
  const same = (wanted: Mesh["points"], own: Mesh["points"]): boolean =>
    sameBits(wanted, own instanceof Float64Array ? own : new Float64Array(own));
  const wanted = imageAxes(frame, extent), own = wanted && axesOf(mesh);
  if (own && volumeOf(extent.dimensions) > 0) return wanted.every((axis, i) => same(axis, own[i]));
  return same(imagePoints(frame, extent), mesh.points);
}
