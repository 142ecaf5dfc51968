// Delaunay refinement adds a point at the centre of an empty sphere, so its parents are the four nearest earlier points.

import { centreOf, unitOf } from "../decoder/centres.ts";
import { GrowingTree } from "../decoder/growing_tree.ts";

/** A larger error, in units, takes more bits than the model has. */
const MAX_ERROR = 1 << 30;
const SAMPLES = 24;

/** Which points are centres, and the four parents of each, in falling order. */
export function findParents(xyz: Float64Array): { isCentre: Uint8Array; parents: Uint32Array } {
  const count = xyz.length / 3, isCentre = new Uint8Array(count), parents = new Uint32Array(4 * count);
  const tree = new GrowingTree(xyz);
  for (let point = 0; point < count; point++) {
    const nearest = tree.nearest(point, 4).sort((a, b) => b - a);
    isCentre[point] = Number(areParents(xyz, nearest, point));
    parents.set(nearest, 4 * point);
    tree.add(point);
  }
  return { isCentre, parents };
}

/** The share of centres among a few of the points, found without a tree. */
export function shareOfCentres(xyz: Float64Array): number {
  let centres = 0;
  for (let i = 0; i < SAMPLES; i++) {
    const point = Math.floor((i + 0.5) / SAMPLES * xyz.length / 3), nearest: [distance: number, point: number][] = [];
    for (let other = 0, reach = Infinity; other < point; other++) {
      const dx = xyz[3 * other] - xyz[3 * point], dy = xyz[3 * other + 1] - xyz[3 * point + 1];
      const dz = xyz[3 * other + 2] - xyz[3 * point + 2], distance = dx * dx + dy * dy + dz * dz;
      if (!(distance < reach)) continue;
      nearest.push([distance, other]);
      nearest.sort((a, b) => a[0] - b[0]).splice(4);
      reach = nearest[3]?.[0] ?? Infinity;
    }
    if (areParents(xyz, nearest.map(([, other]) => other), point)) centres++;
  }
  return centres / SAMPLES;
}

function areParents(xyz: Float64Array, parents: number[], point: number): boolean {
  return parents.length === 4 && centreOf(xyz, parents).every((predicted, k) => {
    const value = xyz[3 * point + k], unit = unitOf(predicted), error = (value - predicted) / unit;
    return Math.abs(error) < MAX_ERROR && Object.is(predicted + unit * (error | 0), value);
  });
}
