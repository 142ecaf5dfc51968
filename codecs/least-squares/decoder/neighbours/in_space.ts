// Where points are uneven, a rule that knows only the cells misses by the field's gradient times the unevenness. Here
// its weights are changed as little as will make it exact for a field that is linear in space, as in moving least
// squares (Lancaster and Salkauskas, 1981).

import type { Part } from "../../../../core/plugins/codec.ts";
import { type Cells, NO_INDEX } from "../../../../core/mesh/mesh.ts";
import type { Graph } from "./edges.ts";
import { MAX_TAPS, type Neighbourhood, type Taps } from "./neighbourhood.ts";
import { Spread } from "./spread.ts";

type Positions = Float32Array | Float64Array;

/** The square of the largest change to the weights that is believed. */
const MAX_REACH = 1e6;

/** Wraps a neighbourhood that sets its weights anew for each row. */
export class SpatialNeighbourhood implements Neighbourhood {
  readonly order?: Uint32Array;
  readonly graph?: Graph;
  readonly #inner: Neighbourhood;
  readonly #positions: Positions;
  readonly #spread = new Spread();
  readonly #nearness = new Float64Array(MAX_TAPS);

  constructor(inner: Neighbourhood, positions: Positions) {
    this.order = inner.order;
    this.graph = inner.graph;
    this.#inner = inner;
    this.#positions = positions;
  }

  gather(row: number, taps: Taps): void {
    this.#inner.gather(row, taps);
    if (taps.family === 1) return;
    const xyz = this.#positions, nearness = this.#nearness, { rows, weights, count } = taps;
    const ox = xyz[3 * row], oy = xyz[3 * row + 1], oz = xyz[3 * row + 2];
    // How far the row lies from where the rule would put it.
    let x = 0, y = 0, z = 0, total = 0;
    for (let k = 0; k < count; k++) {
      const at = 3 * rows[k], dx = xyz[at] - ox, dy = xyz[at + 1] - oy, dz = xyz[at + 2] - oz;
      const square = dx * dx + dy * dy + dz * dz;
      total += nearness[k] = 1 / (square * square);
      x -= weights[k] * dx, y -= weights[k] * dy, z -= weights[k] * dz;
    }
    this.#spread.fit(xyz, taps, row, nearness);
    const { mean, slopes, variances } = this.#spread;
    y -= slopes[0] * x;
    z = (z - slopes[1] * x - slopes[2] * y) / variances[2];
    y = y / variances[1] - slopes[2] * z;
    x = x / variances[0] - slopes[0] * y - slopes[1] * z;
    // Points that coincide, are not finite or are too few leave the rule as it is.
    const reach = (x * x + y * y + z * z) * (variances[0] + variances[1] + variances[2]);
    if (!(reach < MAX_REACH)) return;
    for (let k = 0; k < count; k++) {
      const at = 3 * rows[k],
        dx = xyz[at] - ox - mean[0],
        dy = xyz[at + 1] - oy - mean[1],
        dz = xyz[at + 2] - oz - mean[2];
      weights[k] += nearness[k] / total * (dx * x + dy * y + dz * z);
    }
  }
}

/** Where each of a part's `count` rows lies: at a point, or at the centre of a cell. */
export function positionsOf(
  { location, indices: rows }: Part,
  count: number,
  { offsets, indices }: Cells,
  points: Positions,
): Positions {
  if (location === "point") return points;
  // Taken from one of the points, so that float32 is fine enough.
  const positions = new Float32Array(3 * count);
  for (let cell = 0; cell < offsets.length - 1; cell++) {
    const start = offsets[cell], end = offsets[cell + 1];
    for (let corner = start; corner < end; corner++) {
      for (let axis = 0; axis < 3; axis++) {
        const coordinate = points[3 * indices[corner] + axis] - points[axis];
        if (!rows) positions[3 * cell + axis] += coordinate / (end - start);
        else if (rows[corner] !== NO_INDEX) positions[3 * rows[corner] + axis] = coordinate;
      }
    }
  }
  return positions;
}
