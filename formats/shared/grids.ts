// The points of images and rectilinear grids, which a file only implies and a Mesh spells out.

import {
  checkSize,
  gather,
  type Grid,
  gridCellShape,
  type Limits,
  type Mesh,
  MeshError,
  newArray,
  typeOf,
  wordsOf,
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

/** Refuses a grid whose points and cells, once spelled out, would pass the limit. */
export function checkGridSize(grid: Grid, limits: Limits): void {
  const { count, size } = gridCellShape(grid), what = `a grid of ${grid.dimensions.join(" x ")}`;
  checkSize(24 * volumeOf(grid.dimensions) + count * (5 + 4 * size), what, limits);
  if (count * size > 0xffffffff) throw new MeshError(`${what} has more corners than a mesh can hold`);
}

/** The points of an image. The sums run in the order of vtkImageData's, so that they round alike. */
export function imagePoints({ origin, spacing, direction }: Frame, { start, dimensions }: Extent): Float64Array {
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

/** The points of a rectilinear grid: float32 if every axis is, else float64. */
export function rectilinearPoints(axes: readonly Mesh["points"][]): Mesh["points"] {
  const type = axes.every((axis) => typeOf(axis) === "float32") ? "float32" : "float64";
  const points = newArray(type, 3 * axes[0].length * axes[1].length * axes[2].length);
  const words = wordsOf(points), width = points.BYTES_PER_ELEMENT / 4;
  for (let axis = 0, run = 1; axis < 3; run *= axes[axis++].length) {
    const from = wordsOf(typeOf(axes[axis]) === type ? axes[axis] : new Float64Array(axes[axis]));
    for (let at = axis * width, i = 0; at < words.length; i = (i + width) % from.length) {
      for (let repeat = 0; repeat < run; repeat++, at += 3 * width) {
        words[at] = from[i];
        words[at + width - 1] = from[i + width - 1];
      }
    }
  }
  return points;
}

/** The coordinates along the three edges of a grid that meet at its first point. */
export function axesOf(points: Mesh["points"], [nx, ny, nz]: Triple): Mesh["points"][] {
  return [[nx, 1], [ny, nx], [nz, nx * ny]].map(([length, stride], axis) =>
    gather(points, Uint32Array.from({ length }, (_, i) => 3 * i * stride + axis))
  );
}
