// Orders for the points of a graph. Mid-side nodes come last in both.

import type { Graph } from "./edges.ts";

/** A point's priority is the number of its known neighbours, counted up to this. */
const LEVELS = 6;
const DONE = 255;

/** The file's order. */
export function fileOrder({ isMidway }: Graph): Uint32Array {
  const order = new Uint32Array(isMidway.length);
  let done = 0;
  for (let point = 0; point < order.length; point++) if (!isMidway[point]) order[done++] = point;
  return withMidway(order, done, isMidway);
}

/** Grows a region, always by a point with the most known neighbours, and of those the one that has waited longest. */
export function growthOrder({ links, valences, width, isMidway }: Graph): Uint32Array {
  const count = isMidway.length, order = new Uint32Array(count);
  // A ring of points for each level, closed by an extra entry. A point that is not waiting is a ring of its own.
  const next = new Int32Array(count + LEVELS + 1), before = new Int32Array(next.length);
  for (let i = 0; i < next.length; i++) next[i] = before[i] = i;
  const levels = new Uint8Array(count);
  for (let point = 0; point < count; point++) levels[point] = DONE * isMidway[point];
  let done = 0;
  for (let seed = 0; seed < count; seed++) {
    for (let point = seed, top = 0; point < count && levels[point] <= LEVELS; point = next[count + top]) {
      order[done++] = point;
      levels[point] = DONE;
      before[next[before[point]] = next[point]] = before[point];
      for (let at = point * width, end = at + valences[point]; at < end; at++) {
        const other = links[at];
        if (levels[other] >= LEVELS) continue;
        const ring = count + ++levels[other];
        before[next[before[other]] = next[other]] = before[other];
        next[before[other] = before[ring]] = other;
        before[next[other] = ring] = other;
        top = Math.max(top, levels[other]);
      }
      while (top > 0 && next[count + top] >= count) top--;
    }
  }
  return withMidway(order, done, isMidway);
}

function withMidway(order: Uint32Array, done: number, isMidway: Uint8Array): Uint32Array {
  for (let point = 0; done < order.length; point++) if (isMidway[point]) order[done++] = point;
  return order;
}
