// Fabian Giesen, "Simple lossless(*) index buffer compression", 2013.
//
// A, B, C is the triangle (A, B, C). If A < B, a fourth index D follows, for the triangle (A, D, B).

import { MeshError } from "../../core/errors.ts";
import {
  checkTriangles,
  checkWidth,
  cutsOf,
  type IndexBuffer,
  isDegenerate,
  newLike,
  nextCorner,
  previousCorner,
  type RangeOptions,
  type SameWidth,
} from "./index_buffer.ts";

/**
 * Stores each triangle that shares an edge with the next as a pair, in four indices. Winding is kept, but a triangle
 * may start at another corner, and the two of a pair may change places.
 *
 * ```ts
 * import { pairTriangles } from "../../gpu.ts";
 *
 * pairTriangles(Uint16Array.of(0, 1, 2, 0, 2, 3)); // 0, 2, 3, 1
 * ```
 */
export function pairTriangles<T extends IndexBuffer>(indices: T, options: RangeOptions = {}): SameWidth<T> {
  const corners = leadingCorners(indices, options), packed = newLike(indices, indices.length);
  let length = 0;
  for (let i = 0; i < corners.length; i++) {
    const corner = corners[i];
    const a = packed[length++] = indices[corner], b = packed[length++] = indices[nextCorner(corner)];
    packed[length++] = indices[previousCorner(corner)];
    if (a < b) packed[length++] = indices[nextCorner(corners[++i])];
  }
  return packed.slice(0, length) as SameWidth<T>;
}

/**
 * Makes a list of triangles from what {@linkcode pairTriangles} gave.
 *
 * ```ts
 * import { unpairTriangles } from "../../gpu.ts";
 *
 * unpairTriangles(Uint16Array.of(0, 2, 3, 1)); // 0, 2, 3, 0, 1, 2
 * ```
 */
export function unpairTriangles<T extends IndexBuffer>(packed: T): SameWidth<T> {
  checkWidth(packed);
  let length = 0, end = 0;
  while (end < packed.length) {
    const isPair = packed[end] < packed[end + 1];
    end += isPair ? 4 : 3;
    length += isPair ? 6 : 3;
  }
  if (end > packed.length) throw new MeshError("the paired index buffer ends in the middle of a triangle");

  const indices = newLike(packed, length);
  for (let from = 0, to = 0; to < length;) {
    const a = indices[to++] = packed[from++], b = indices[to++] = packed[from++];
    indices[to++] = packed[from++];
    if (a >= b) continue;
    indices[to++] = a;
    indices[to++] = packed[from++];
    indices[to++] = b;
  }
  return indices;
}

/**
 * Where pairing moves the triangles: after unpairing, triangle `i` is the old triangle `cells[i]`, starting at its
 * corner `rotations[i]`.
 */
export function pairingOrder(
  indices: IndexBuffer,
  options: RangeOptions = {},
): { cells: Uint32Array; rotations: Uint32Array } {
  const corners = leadingCorners(indices, options);
  return { cells: corners.map((corner) => corner / 3), rotations: corners.map((corner) => corner % 3) };
}

/** For each triangle in the paired order, the place in `indices` of its vertex A. */
function leadingCorners(indices: IndexBuffer, { ranges }: RangeOptions): Uint32Array {
  checkTriangles(indices);
  const cuts = cutsOf(indices.length, ranges), corners = new Uint32Array(indices.length / 3);
  for (let triangle = 0; triangle < corners.length; triangle++) {
    const mayPair = triangle + 1 < corners.length && !cuts[triangle + 1];
    if (mayPair && placePair(indices, triangle, corners)) {
      triangle++;
    } else {
      // The three differences round a triangle add up to 0, so some edge has A >= B, which marks a single triangle.
      let corner = 3 * triangle;
      while (indices[corner] < indices[nextCorner(corner)]) corner++;
      corners[triangle] = corner;
    }
  }
  return corners;
}

/** If `triangle` and the next run along one edge in opposite directions, sets the leading corners of both. */
function placePair(indices: IndexBuffer, triangle: number, corners: Uint32Array): boolean {
  if (isDegenerate(indices, triangle) || isDegenerate(indices, triangle + 1)) return false;
  const second = 3 * triangle + 3;
  for (let edge = second - 3; edge < second; edge++) {
    const from = indices[edge], to = indices[nextCorner(edge)];
    for (let twin = second; twin < second + 3; twin++) {
      if (indices[twin] !== to || indices[nextCorner(twin)] !== from) continue;
      // The triangle in which the shared edge has A < B goes first.
      corners[triangle] = from < to ? edge : twin;
      corners[triangle + 1] = nextCorner(from < to ? twin : edge);
      return true;
    }
  }
  return false;
}
