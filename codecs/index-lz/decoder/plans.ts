// What assembly/links.ts needs to know of each type of cell, in 256 bytes a type.

import { shapeOf } from "../../../core/mesh/cell_types.ts";

const CORNERS = 1, EDGE_COUNT = 2, PARENTS = 16, EDGES = 64, BETWEEN = 128;
const MAX_PARENTS = 3, LAST_PLANNED = 37;

let plans: Uint8Array | undefined;

/** The plans of the types up to 255. One of zeros says that a type has no links. */
export function cellPlans(): Uint8Array {
  if (plans) return plans;
  plans = new Uint8Array(256 * 256);
  for (let type = 0; type <= LAST_PLANNED; type++) fillPlan(plans.subarray(256 * type), type);
  return plans;
}

function fillPlan(plan: Uint8Array, type: number): void {
  const shape = shapeOf(type);
  if (!shape || shape.dimension < 2) return;
  plan[0] = shape.dimension;
  plan[CORNERS] = shape.corners;
  shape.between.forEach((corners, extra) => {
    const mask = corners.reduce((sum, corner) => sum | 1 << corner, 0);
    plan.set([mask & 255, mask >> 8], BETWEEN + 2 * extra);
  });
  // The parents of a corner are the nearest earlier corners that share an edge with it.
  for (let k = 1; shape.dimension === 3 && k < shape.corners; k++) {
    const rings = shape.faces.filter((ring) => ring.includes(k));
    const distances = rings.map((ring) => k - ring.at(ring.indexOf(k) - 1)!).filter((distance) => distance > 0);
    for (const distance of distances.sort((a, b) => a - b)) {
      plan.set([4 * (k - distance), 4 * k], EDGES + 2 * plan[EDGE_COUNT]++);
    }
    plan.set(distances.slice(0, MAX_PARENTS), PARENTS + 4 * k);
  }
}
