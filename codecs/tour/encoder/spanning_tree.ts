// TSP-MST of section 3.2: a minimum spanning tree by Prim's algorithm, walked depth first.

import { sequence } from "../../../core/arrays/arrays.ts";
import type { ClusterGraph } from "./cluster_graph.ts";

/** A path from vertex 0 through every vertex. */
export function spanningTreePath(graph: ClusterGraph): Uint32Array {
  const { size } = graph, vertices = sequence(size).reverse(), parents = new Uint32Array(size);
  // The first `left` vertices are not yet in the tree, and each has its shortest edge to it.
  const shortest = new Float64Array(size).fill(Infinity), lengths = new Float64Array(size);
  for (let left = size - 1; left > 0; left--) {
    const newest = vertices[left];
    graph.measure(newest, vertices, left, lengths);
    let nearest = 0, least = Infinity;
    for (let i = 0; i < left; i++) {
      let length = shortest[i];
      if (lengths[i] <= length) {
        shortest[i] = length = lengths[i];
        parents[vertices[i]] = newest;
      }
      if (length > least) continue;
      least = length;
      nearest = i;
    }
    const vertex = vertices[nearest];
    vertices[nearest] = vertices[left - 1];
    shortest[nearest] = shortest[left - 1];
    vertices[left - 1] = vertex;
  }
  return depthFirst(vertices.reverse(), parents);
}

/** The preorder of a tree whose `vertices` are listed with parents first. Siblings keep their order. */
function depthFirst(vertices: Uint32Array, parents: Uint32Array): Uint32Array {
  const size = vertices.length, sizes = new Uint32Array(size).fill(1), path = new Uint32Array(size);
  for (let at = size - 1; at > 0; at--) sizes[parents[vertices[at]]] += sizes[vertices[at]];
  const nextPlaces = new Uint32Array(size).fill(1);
  for (let at = 1; at < size; at++) {
    const vertex = vertices[at], place = nextPlaces[parents[vertex]];
    path[place] = vertex;
    nextPlaces[vertex] = place + 1;
    nextPlaces[parents[vertex]] += sizes[vertex];
  }
  return path;
}
