// A near-maximum matching of adjacent triangles, by the rule of Karp and Sipser, "Maximum matchings in sparse random
// graphs", 1981: a triangle with one free neighbour loses nothing by taking it, so such triangles choose first.

import { isDegenerate, nextCorner, previousCorner } from "../index_buffer.ts";

/** Stands for a triangle, corner or vertex where there is none. */
export const NONE = -1;

/** The partner of each triangle, or NONE. Partners run along one edge in opposite directions. */
export function matchTriangles(indices: Uint32Array, vertexCount: number): Int32Array {
  const neighbours = findNeighbours(indices, vertexCount), count = indices.length / 3;
  const partners = new Int32Array(count).fill(NONE), choices = new Uint8Array(count);
  for (let edge = 0; edge < indices.length; edge++) if (neighbours[edge] !== NONE) choices[neighbours[edge]]++;

  // The triangles that are down to one choice. None gets there twice.
  const urgent = new Int32Array(count);
  let urgentCount = 0;
  for (let triangle = count - 1; triangle >= 0; triangle--) {
    if (choices[triangle] === 1) urgent[urgentCount++] = triangle;
  }

  for (let cursor = 0; cursor < count;) {
    const triangle = urgentCount > 0 ? urgent[--urgentCount] : cursor++;
    if (partners[triangle] !== NONE) continue;
    let partner = NONE;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const other = neighbours[edge];
      if (other === NONE || partners[other] !== NONE) continue;
      // The earliest neighbour keeps the matched region compact, and keeps together the halves of a split quad.
      if (partner === NONE || other < partner) partner = other;
    }
    if (partner === NONE) continue;
    partners[triangle] = partner;
    partners[partner] = triangle;
    for (let k = 0; k < 3; k++) {
      const first = neighbours[3 * triangle + k], second = neighbours[3 * partner + k];
      if (first !== NONE && --choices[first] === 1) urgent[urgentCount++] = first;
      if (second !== NONE && --choices[second] === 1) urgent[urgentCount++] = second;
    }
  }
  return partners;
}

/**
 * The triangle across the edge that starts at each corner, or NONE. The relation is mutual: where more than two
 * triangles meet at an edge, they are joined two by two. Degenerate triangles have no neighbours.
 */
function findNeighbours(indices: Uint32Array, vertexCount: number): Int32Array {
  // The corners at each vertex, as linked lists.
  const heads = new Int32Array(vertexCount).fill(NONE), links = new Int32Array(indices.length);
  for (let triangle = 0; 3 * triangle < indices.length; triangle++) {
    if (isDegenerate(indices, triangle)) continue;
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      links[corner] = heads[indices[corner]];
      heads[indices[corner]] = corner;
    }
  }

  // The edges that rise from the present vertex and have no twin yet, as a linked list for each far end.
  const waiting = new Int32Array(vertexCount).fill(NONE), behind = new Int32Array(indices.length);
  const neighbours = new Int32Array(indices.length).fill(NONE);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let edge = heads[vertex]; edge !== NONE; edge = links[edge]) {
      const far = indices[nextCorner(edge)];
      if (far < vertex) continue;
      behind[edge] = waiting[far];
      waiting[far] = edge;
    }
    for (let corner = heads[vertex]; corner !== NONE; corner = links[corner]) {
      const twin = previousCorner(corner), edge = waiting[indices[twin]];
      if (edge === NONE || indices[edge] !== vertex) continue;
      waiting[indices[twin]] = behind[edge];
      neighbours[edge] = twin / 3;
      neighbours[twin] = edge / 3;
    }
  }
  return neighbours;
}
