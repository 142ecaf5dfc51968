// Codes the points that are centres of spheres through four earlier points, their parents.

import { MeshError } from "../../../core/errors.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { exp2, log2 } from "../../shared/numbers/powers.ts";
import { GrowingTree } from "./growing_tree.ts";

/** How many of the points around the latest parent can be named by their rank. */
const NEARBY = 31;
const SCALES = 16;

/** The centre of the sphere through four points. It is not finite if they lie in a plane. */
export function centreOf(xyz: Float64Array, parents: ArrayLike<number>): number[] {
  const origin = 3 * parents[0], sum = [0, 0, 0];
  const edges = [1, 2, 3].map((i) => [0, 1, 2].map((k) => xyz[3 * parents[i] + k] - xyz[origin + k]));
  let volume = 0;
  edges.forEach((a, i) => {
    const b = edges[(i + 1) % 3], c = edges[(i + 2) % 3], square = a[0] * a[0] + a[1] * a[1] + a[2] * a[2];
    const normal = [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]];
    for (let k = 0; k < 3; k++) sum[k] += square * normal[k];
    volume = a[0] * normal[0] + a[1] * normal[1] + a[2] * normal[2];
  });
  return sum.map((offset, k) => xyz[origin + k] + offset / (2 * volume));
}

/** The unit in which the error of a predicted coordinate is counted: half its last place. */
export function unitOf(predicted: number): number {
  return exp2(Math.max(-1022, Math.floor(log2(predicted)) - 53));
}

/**
 * Writes or fills the points that `isCentre` marks. The others are known. `parents` has four points for each point, in
 * falling order, and only the encoder has it.
 */
export function codeCentres(coder: RangeCoder, xyz: Float64Array, isCentre: Uint8Array, parents?: Uint32Array): void {
  const tree = new GrowingTree(xyz), own = new Uint32Array(4);
  const ages = new IntegerModel(32), gaps = new IntegerModel(3 * (NEARBY + 1)), errors = new IntegerModel(SCALES);
  tree.addAll([...isCentre.keys()].filter((point) => !isCentre[point]));
  for (let point = 0; point < isCentre.length; point++) {
    if (!isCentre[point]) continue;
    if (parents) own.set(parents.subarray(4 * point, 4 * point + 4));
    own[0] = point - 1 - ages.unsigned(coder, Math.clz32(point | 1), point - 1 - own[0]);
    if (own[0] >= point) throw damaged();

    // The other parents go by their ranks, in rising order. One that is not nearby has the rank `NEARBY`.
    const nearby = tree.nearest(own[0], NEARBY).filter((other) => other < own[0]);
    const rankOf = (other: number): number => nearby.includes(other) ? nearby.indexOf(other) : NEARBY;
    if (parents) own.subarray(1).sort((a, b) => rankOf(a) - rankOf(b));
    for (let i = 1, next = 0; i < 4; i++) {
      const rank = next + gaps.unsigned(coder, 3 * next + i - 1, rankOf(own[i]) - next);
      if (rank !== NEARBY && rank >= nearby.length) throw damaged();
      own[i] = rank === NEARBY ? coder.uniform(own[0], own[i]) : nearby[rank];
      next = Math.min(NEARBY, rank + 1);
    }

    const centre = centreOf(xyz, own.sort().reverse()), largest = Math.max(...centre.map(Math.abs));
    centre.forEach((predicted, k) => {
      const unit = unitOf(predicted), at = 3 * point + k;
      const scale = Math.min(SCALES - 1, Math.floor(log2(largest) - log2(predicted)));
      xyz[at] = predicted + unit * errors.signed(coder, scale, (xyz[at] - predicted) / unit);
    });
    tree.add(point);
  }
}

function damaged(): MeshError {
  return new MeshError("a point is derived from one that does not come before it");
}
