// The order of triangles for the GPU's cache of transformed vertices: alone, or in pairs that are chosen first.

import { orderFaces, type Scores } from "./forsyth.ts";
import { checkVertices, cutsOf, type IndexBuffer, type RangeOptions } from "../index_buffer.ts";
import { matchTriangles, NONE } from "./matching.ts";

/** The options of {@linkcode optimizeVertexCache}. */
export interface CacheOptions extends RangeOptions {
  /** Puts nearly every triangle beside one that it can pair with, for a few more cache misses. False by default. */
  pairs?: boolean;
}

// Both tables come from a search for few misses in FIFOs of 12 to 32 entries, in place of the paper's power laws.
const TRIANGLE_SCORES: Scores = {
  place: [840, 830, 840, 800, 850, 850, 890, 900, 920, 920, 890, 870],
  valence: [1290, 910, 730, 490, 350, 280, 250, 410],
  blank: 0,
};

const PAIR_SCORES: Scores = {
  place: [770, 800, 800, 890, 860, 920, 950, 930, 990, 990, 970, 790],
  valence: [850, 790, 390, 340, 150, 490],
  blank: 1375,
};

// The latest triangle counts far more than the rest, so the next one nearly always shares an edge with it.
const STRIP_SCORES: Scores = {
  place: [1000, 1000, 1000, 500, 500, 500, 450, 400, 400, 300, 250, 200],
  valence: [950, 780, 600, 560, 540, 520, 500, 490],
  blank: 0,
};

/**
 * Orders the triangles so that their vertices are often still in the GPU's cache. Each keeps its first corner.
 *
 * ```ts
 * import { optimizeVertexCache } from "../../../gpu.ts";
 *
 * optimizeVertexCache(Uint16Array.of(0, 1, 2, 4, 5, 6, 0, 2, 3), 7); // 0, 1, 2, 0, 2, 3, 4, 5, 6
 * ```
 */
export function optimizeVertexCache(
  indices: IndexBuffer,
  vertexCount: number,
  options: CacheOptions = {},
): Uint32Array<ArrayBuffer> {
  const order = cacheOrder(indices, vertexCount, options), result = new Uint32Array(indices.length);
  for (let i = 0; i < order.length; i++) {
    for (let k = 0; k < 3; k++) result[3 * i + k] = indices[3 * order[i] + k];
  }
  return result;
}

/** The old number of each triangle that {@linkcode optimizeVertexCache} gives. No triangle is rotated. */
export function cacheOrder(indices: IndexBuffer, vertexCount: number, options: CacheOptions = {}): Uint32Array {
  const bound = checkVertices(indices, vertexCount);
  const { vertices, count } = separateRanges(indices, bound, cutsOf(indices.length, options.ranges));
  return options.pairs
    ? orderPairs(vertices, count)
    : orderFaces(triangleFaces(vertices, count), count, TRIANGLE_SCORES);
}

/** The old number of each triangle, in long strips. These miss the cache more often, and compress better. */
export function stripOrder(indices: Uint32Array, vertexCount: number, ranges: RangeOptions["ranges"]): Uint32Array {
  const { vertices, count } = separateRanges(indices, vertexCount, cutsOf(indices.length, ranges));
  return orderFaces(triangleFaces(vertices, count), count, STRIP_SCORES);
}

/** Matches the triangles, then orders each pair as one face. */
function orderPairs(vertices: Uint32Array, vertexCount: number): Uint32Array {
  const partners = matchTriangles(vertices, vertexCount),
    { faces, leaders } = pairFaces(vertices, vertexCount, partners);
  const faceOrder = orderFaces(faces, vertexCount, PAIR_SCORES), order = new Uint32Array(partners.length);
  const lastUse = new Uint32Array(vertexCount + 1);
  const recency = (at: number): number => lastUse[vertices[at]] + lastUse[vertices[at + 1]] + lastUse[vertices[at + 2]];
  for (let i = 0, at = 0; i < faceOrder.length; i++) {
    const face = faceOrder[i], leader = leaders[face], partner = partners[leader];
    // The half that touches the latest triangles goes first, so that each half adjoins what is drawn before it.
    const swaps = partner !== NONE && recency(3 * partner) > recency(3 * leader);
    order[at++] = swaps ? partner : leader;
    if (partner !== NONE) order[at++] = swaps ? leader : partner;
    for (let k = 0; k < 4; k++) lastUse[faces[4 * face + k]] = at;
  }
  return order;
}

/**
 * Gives each run of triangles between two cuts vertices of its own. No pair and no connected piece then spans a cut,
 * so one pass orders all the runs, and leaves each where it was.
 */
function separateRanges(
  indices: IndexBuffer,
  vertexCount: number,
  cuts: Uint8Array,
): { vertices: Uint32Array; count: number } {
  // One more than the latest copy of each vertex.
  const copies = new Int32Array(vertexCount), vertices = new Uint32Array(indices.length);
  let count = 0;
  for (let triangle = 0, firstOfRun = 0; 3 * triangle < indices.length; triangle++) {
    if (cuts[triangle]) firstOfRun = count;
    for (let at = 3 * triangle; at < 3 * triangle + 3; at++) {
      if (copies[indices[at]] <= firstOfRun) copies[indices[at]] = ++count;
      vertices[at] = copies[indices[at]] - 1;
    }
  }
  return { vertices, count };
}

/** A face for each triangle. */
function triangleFaces(vertices: Uint32Array, blank: number): Int32Array {
  const faces = new Int32Array(vertices.length / 3 * 4);
  for (let from = 0, to = 0; from < vertices.length; from += 3, to += 4) {
    const a = vertices[from], b = vertices[from + 1], c = vertices[from + 2];
    faces[to] = a;
    faces[to + 1] = b === a ? blank : b;
    faces[to + 2] = c === a || c === b ? blank : c;
    faces[to + 3] = blank;
  }
  return faces;
}

/** A face for each pair and each triangle without a partner, and the earlier triangle of each face. */
function pairFaces(
  vertices: Uint32Array,
  blank: number,
  partners: Int32Array,
): { faces: Int32Array; leaders: Uint32Array } {
  const faces = triangleFaces(vertices, blank), leaders = new Uint32Array(partners.length);
  let count = 0;
  for (let triangle = 0; triangle < partners.length; triangle++) {
    const partner = partners[triangle], to = 4 * count;
    if (partner !== NONE && partner < triangle) continue;
    leaders[count++] = triangle;
    for (let k = 0; k < 4; k++) faces[to + k] = faces[4 * triangle + k];
    for (let k = 0; k < 3 && partner !== NONE; k++) {
      const vertex = vertices[3 * partner + k];
      if (vertex !== faces[to] && vertex !== faces[to + 1] && vertex !== faces[to + 2]) faces[to + 3] = vertex;
    }
  }
  return { faces: faces.subarray(0, 4 * count), leaders };
}
