// A mesh that was made curved from a sorted list of its edges has its extra nodes numbered in the order of their
// corners. Those nodes are then left until the corners have their numbers, and each is simply the next.

import { sequence } from "../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { NONE } from "./progress.ts";

const SAMPLES = 256;

/** Whether the file seems to number the extra nodes of its curved cells that way. */
export function followCorners({ types, offsets, indices }: Cells): boolean {
  let agreement = 0;
  for (let cell = 0; cell < types.length; cell += Math.ceil(types.length / SAMPLES)) {
    const shape = shapeOf(types[cell]), nodes = indices.subarray(offsets[cell], offsets[cell + 1]);
    if (!shape) continue;
    const lowest = shape.between.map((corners) => Math.min(...corners.map((k) => nodes[k])));
    for (let i = 1; i < lowest.length; i++) {
      const k = shape.corners + i, sign = (lowest[i] - lowest[i - 1]) * (nodes[k] - nodes[k - 1]);
      agreement += sign > 0 ? 1 : sign < 0 ? -50 : 0;
    }
  }
  return agreement > 0;
}

/** The extra nodes that have no number yet, by the lowest and then the highest number of their corners. */
export function byCorners({ types, offsets, indices }: Cells, numbers: Int32Array): Uint32Array {
  const lowest = new Int32Array(numbers.length).fill(NONE), highest = new Int32Array(numbers.length);
  for (let cell = 0; cell < types.length; cell++) {
    const shape = shapeOf(types[cell]), start = offsets[cell];
    for (let i = 0; shape && i < shape.between.length; i++) {
      const point = indices[start + shape.corners + i], corners = shape.between[i];
      if (numbers[point] !== NONE || lowest[point] !== NONE) continue;
      lowest[point] = numbers.length;
      for (let j = 0; j < corners.length; j++) {
        lowest[point] = Math.min(lowest[point], numbers[indices[start + corners[j]]]);
        highest[point] = Math.max(highest[point], numbers[indices[start + corners[j]]]);
      }
    }
  }
  return sequence(numbers.length).filter((point) => lowest[point] !== NONE)
    .sort((a, b) => lowest[a] - lowest[b] || highest[a] - highest[b] || a - b);
}
