// The mean and covariance of a row's neighbours in three dimensions.

import type { Taps } from "./neighbourhood.ts";

/** A direction with less than about this share of the variance counts as flat. */
const FLATNESS = 3e-4;

/** The weighted mean and covariance of a row's taps. The covariance is kept as L D Lᵀ. */
export class Spread {
  /** The mean, less the origin. */
  readonly mean: Float64Array = new Float64Array(3);
  /** L: the slopes of y on x, z on x and z on y. D: the variance that those leave along each axis. */
  readonly slopes: Float64Array = new Float64Array(3);
  readonly variances: Float64Array = new Float64Array(3);

  /** Takes the taps' rows of `xyz`, less the row `origin`, with `weights` that need not add up to 1. */
  fit(xyz: ArrayLike<number>, { rows, count }: Taps, origin: number, weights?: Float64Array): void {
    const { mean, slopes, variances } = this, ox = xyz[3 * origin], oy = xyz[3 * origin + 1], oz = xyz[3 * origin + 2];
    let total = 0, x = 0, y = 0, z = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
    for (let k = 0; k < count; k++) {
      const at = 3 * rows[k], dx = xyz[at] - ox, dy = xyz[at + 1] - oy, dz = xyz[at + 2] - oz;
      const weight = weights ? weights[k] : 1, wx = weight * dx, wy = weight * dy, wz = weight * dz;
      total += weight, x += wx, y += wy, z += wz;
      xx += wx * dx, xy += wx * dy, xz += wx * dz, yy += wy * dy, yz += wy * dz, zz += wz * dz;
    }
    const share = 1 / (total || 1);
    xx -= x * (mean[0] = x * share), yy -= y * (mean[1] = y * share), zz -= z * (mean[2] = z * share);
    xy -= x * mean[1], xz -= x * mean[2], yz -= y * mean[2];
    const floor = (xx + yy + zz) * FLATNESS + 1e-300;
    xx += floor;
    slopes[0] = xy / xx;
    slopes[1] = xz / xx;
    yy += floor - slopes[0] * xy;
    yz -= slopes[0] * xz;
    slopes[2] = yz / yy;
    variances[0] = xx * share;
    variances[1] = yy * share;
    variances[2] = (zz + floor - slopes[1] * xz - slopes[2] * yz) * share;
  }
}
