// TSP-ann of section 3.2: simulated annealing, with the move that reverses a stretch of the path.

import { invert, sequence } from "../../../core/arrays/arrays.ts";
import type { ClusterGraph } from "./cluster_graph.ts";

/** Each stage is half as hot as the one before. */
const STAGES = 3;
/** The moves that are tried for each vertex in a stage. */
const MOVES = 64;
/** A move joins a vertex to one of this many that are nearest to it. */
const NEIGHBOURS = 8;

/** Shortens a path in place. It keeps its start, and it is the same for the same graph. */
export function anneal(graph: ClusterGraph, path: Uint32Array): void {
  const { size } = graph, all = sequence(size), lengths = new Float64Array(size * size);
  for (let vertex = 0; vertex < size; vertex++) graph.measure(vertex, all, size, lengths.subarray(vertex * size));
  const neighbours = nearestNeighbours(lengths, size), places = invert(path), best = path.slice();
  // Lengths are products, so a move multiplies that of the path by a ratio. `excess` compares it with the best so far.
  let seed = 1, excess = 1;
  for (let stage = 0; stage < STAGES; stage++) {
    for (let move = 0; move < MOVES * size; move++) {
      seed = Math.imul(seed, 1664525) + 1013904223 | 0;
      const vertex = move % size, other = neighbours[vertex * NEIGHBOURS + (seed >>> 24) % NEIGHBOURS];
      const shift = seed >>> 23 & 1, from = Math.min(places[vertex], places[other]) + shift;
      const to = Math.max(places[vertex], places[other]) + shift - 1;
      if (from === 0 || from >= to) continue;
      const before = path[from - 1] * size, after = to + 1 < size ? path[to + 1] * size : -1;
      let ratio = lengths[before + path[to]] / lengths[before + path[from]];
      if (after >= 0) ratio *= lengths[after + path[from]] / lengths[after + path[to]];
      // Metropolis's rule: a move that costs b bits is taken with the chance 2^(-b/T), where T is 1, 1/2, 1/4, …
      let chance = 1 / ratio;
      for (let halving = 0; halving < stage; halving++) chance *= chance;
      if ((seed >>> 7 & 0xffff) + 0.5 >= chance * 0x10000) continue;
      for (let i = from, j = to; i < j; i++, j--) {
        const first = path[i];
        places[path[i] = path[j]] = i;
        places[path[j] = first] = j;
      }
      if ((excess *= ratio) >= 1) continue;
      best.set(path);
      excess = 1;
    }
  }
  path.set(best);
}

/** For each vertex, the others that are nearest. Where there are too few, vertex 0 fills the list. */
function nearestNeighbours(lengths: Float64Array, size: number): Uint32Array {
  const neighbours = new Uint32Array(size * NEIGHBOURS), nearest = new Float64Array(size * NEIGHBOURS).fill(Infinity);
  for (let vertex = 0, first = 0; vertex < size; vertex++, first += NEIGHBOURS) {
    for (let other = 0; other < size; other++) {
      const length = lengths[vertex * size + other];
      let at = first + NEIGHBOURS - 1;
      if (other === vertex || length >= nearest[at]) continue;
      for (; at > first && nearest[at - 1] > length; at--) {
        nearest[at] = nearest[at - 1];
        neighbours[at] = neighbours[at - 1];
      }
      nearest[at] = length;
      neighbours[at] = other;
    }
  }
  return neighbours;
}
