// Lindstrom and Isenburg, "Lossless compression of hexahedral meshes" (2008), section 3: points in order of first use,
// each predicted from the known corners of its hexahedron with spectral weights.

import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { Stencil } from "./predictor.ts";

/** Between VTK's corner numbers and places x + 2y + 4z on the unit cube, in either direction. */
const RING_ORDER = [0, 1, 3, 2, 4, 5, 7, 6];
/** The variance of each frequency on the cube, over that of the next lower one. */
const FALL = 1 / 4096;

let table: Int8Array[] | undefined;

/**
 * The weights that predict place 0 of a cube from the others, to be divided by their sum. Bit `k - 1` of `known` and
 * weight `k - 1` belong to place `k`.
 */
export function spectralWeights(known: number): Int8Array {
  return (table ??= [])[known] ??= deriveWeights(known);
}

/**
 * The spectral predictor interpolates the known corners with the lowest frequencies of the cube's graph Laplacian.
 * That is the limit of the best linear predictor as each frequency becomes far weaker than the one below it.
 */
function deriveWeights(known: number): Int8Array {
  const places = [1, 2, 3, 4, 5, 6, 7].filter((place) => known >> place - 1 & 1);
  const rows = places.map((a) => [...places, 0].map((b) => covariance(a ^ b)));
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((entry, k) => row[k] -= factor * entry);
    }
  });
  const fractions = rows.map((row, i) => row[places.length] / row[i]), weights = new Int8Array(7);
  let divisor = 1;
  while (fractions.some((weight) => Math.abs(weight * divisor - Math.round(weight * divisor)) > 0.05)) divisor++;
  places.forEach((place, i) => weights[place - 1] = Math.round(fractions[i] * divisor));
  return weights;
}

/** The sum over all eight frequencies, for two corners that differ along `axes`. */
function covariance(axes: number): number {
  return [1, 2, 4].reduce((product, axis) => product * (axes & axis ? 1 - FALL : 1 + FALL), 1);
}

/** How many corners of a cube a cell of this linear type has. */
function cubeCorners(type: number | undefined): number {
  if (type === CellType.hexahedron || type === CellType.voxel) return 8;
  return type === CellType.quad || type === CellType.pixel ? 4 : 0;
}

/** Whether the spectral weights apply to cells of this type. */
export function hasCubeCorners(type: number): boolean {
  return cubeCorners(shapeOf(type)?.linear) > 0;
}

/** The spectral predictor. A quad counts as one face of a cube; other nodes are predicted by the node before them. */
export function spectral({ types, offsets, indices }: Cells, count: number, visit: (stencil: Stencil) => void): void {
  const stencil = new Stencil(count, visit), { known } = stencil;
  for (let cell = 0; cell < types.length; cell++) {
    const start = offsets[cell], size = offsets[cell + 1] - start, type = shapeOf(types[cell])?.linear;
    const isInAxisOrder = type === CellType.voxel || type === CellType.pixel, corners = cubeCorners(type);
    for (let node = 0; node < size; node++) {
      if (known[indices[start + node]]) continue;
      if (node < corners && corners <= size) addCorners(stencil, indices, start, node, corners, isInAxisOrder);
      else if (node > 0) stencil.add(indices[start + node - 1], 1);
      stencil.emit(indices[start + node]);
    }
  }
  stencil.emitRest();
}

function addCorners(
  stencil: Stencil,
  indices: Uint32Array,
  start: number,
  node: number,
  corners: number,
  isInAxisOrder: boolean,
): void {
  // Reflections bring the node to place 0. They commute with `RING_ORDER`, which is linear in the bits.
  let known = 0;
  for (let place = 1; place < corners; place++) {
    known |= stencil.known[indices[start + (node ^ (isInAxisOrder ? place : RING_ORDER[place]))]] << place - 1;
  }
  const weights = spectralWeights(known);
  for (let place = 1; place < corners; place++) {
    const weight = weights[place - 1];
    if (weight !== 0) stencil.add(indices[start + (node ^ (isInAxisOrder ? place : RING_ORDER[place]))], weight);
  }
}
