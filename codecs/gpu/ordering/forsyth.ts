// Tom Forsyth, "Linear-Speed Vertex Cache Optimisation", 2006.
//
// A vertex scores for its place in a least-recently-used cache, and for having few faces left. The next face is the
// one, among those at cached vertices, whose vertices score most. A face here is a triangle or a pair of triangles.

import { NONE } from "./matching.ts";

/** What a vertex scores. */
export interface Scores {
  /** By its place in the cache, the latest first. */
  place: readonly number[];
  /** By the number of its faces that are left, from 1; the last entry serves for any more. */
  valence: readonly number[];
  /** What a triangle has in place of a fourth vertex. */
  blank: number;
}

/** Only this many faces of a vertex are scored, which keeps the time linear at any valence. */
const MAX_OFFERS = 8;
/** The older entries of the cache are searched only if this many of the latest have no face left. They seldom win. */
const SEARCHED_PLACES = 8;

/**
 * The order in which to draw the faces. Each has four entries in `faces`: distinct vertices, and `vertexCount` as a
 * blank for any that it lacks. A connected piece is finished before the earliest face that is left starts another.
 */
export function orderFaces(faces: Int32Array, vertexCount: number, table: Scores): Uint32Array {
  const placeScores = Int32Array.from(table.place), valenceScores = Int32Array.of(0, ...table.valence);
  const cacheSize = placeScores.length, maxValence = table.valence.length, blank = vertexCount;
  const { starts, valences, corners, slots } = listCorners(faces, vertexCount);

  const scores = new Int32Array(vertexCount + 1);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    scores[vertex] = valenceScores[Math.min(valences[vertex], maxValence)];
  }
  scores[blank] = table.blank;

  const order = new Uint32Array(faces.length / 4), isDrawn = new Uint8Array(order.length);
  let cache = new Int32Array(cacheSize + 4), previous = new Int32Array(cacheSize + 4), cached = 0;
  // The vertices that left the cache with faces to draw. Each corner brings at most one in.
  const evicted = new Int32Array(faces.length);
  let evictedCount = 0, earliest = 0, face = NONE;

  for (let step = 0; step < order.length; step++) {
    while (face === NONE && evictedCount > 0) {
      const vertex = evicted[--evictedCount];
      if (valences[vertex] > 0) face = corners[starts[vertex]] >> 2;
    }
    if (face === NONE) {
      while (isDrawn[earliest]) earliest++;
      face = earliest;
    }
    order[step] = face;
    isDrawn[face] = 1;

    const spare = previous;
    previous = cache;
    cache = spare;
    let length = 0;
    for (let corner = 4 * face; corner < 4 * face + 4; corner++) {
      const vertex = faces[corner];
      if (vertex === blank) continue;
      cache[length++] = vertex;
      const last = corners[starts[vertex] + --valences[vertex]];
      corners[slots[last] = slots[corner]] = last;
    }
    const a = faces[4 * face], b = faces[4 * face + 1], c = faces[4 * face + 2], d = faces[4 * face + 3];
    for (let place = 0; place < cached; place++) {
      const vertex = previous[place];
      if (vertex !== a && vertex !== b && vertex !== c && vertex !== d) cache[length++] = vertex;
    }
    cached = Math.min(length, cacheSize);

    for (let place = 0; place < length; place++) {
      const vertex = cache[place], valence = valences[vertex];
      scores[vertex] = valenceScores[Math.min(valence, maxValence)] + (place < cached ? placeScores[place] : 0);
      if (place >= cached && valence > 0) evicted[evictedCount++] = vertex;
    }

    face = NONE;
    for (let place = 0, best = -1; place < cached && (place < SEARCHED_PLACES || face === NONE); place++) {
      const vertex = cache[place], start = starts[vertex], end = start + Math.min(valences[vertex], MAX_OFFERS);
      for (let slot = start; slot < end; slot++) {
        const at = corners[slot] & ~3;
        const score = scores[faces[at]] + scores[faces[at + 1]] + scores[faces[at + 2]] + scores[faces[at + 3]] | 0;
        // All ones if this face is better: a branch here could not be predicted.
        const isBetter = best - score >> 31;
        best ^= (best ^ score) & isBetter;
        face ^= (face ^ at >> 2) & isBetter;
      }
    }
  }
  return order;
}

/** The corners that are left at vertex `v` are the `valences[v]` entries of `corners` from `starts[v]`. */
interface CornerLists {
  starts: Int32Array;
  valences: Int32Array;
  corners: Int32Array;
  /** Where each corner is in `corners`, so that it can be removed without a search. */
  slots: Int32Array;
}

function listCorners(faces: Int32Array, vertexCount: number): CornerLists {
  const starts = new Int32Array(vertexCount + 1), valences = new Int32Array(vertexCount + 1);
  const corners = new Int32Array(faces.length), slots = new Int32Array(faces.length);
  for (let corner = 0; corner < faces.length; corner++) slots[corner] = valences[faces[corner]]++;
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] = starts[vertex] + valences[vertex];
  for (let corner = 0; corner < faces.length; corner++) corners[slots[corner] += starts[faces[corner]]] = corner;
  return { starts, valences, corners, slots };
}
