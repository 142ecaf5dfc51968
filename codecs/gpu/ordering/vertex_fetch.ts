// Vertices in the order of their first use, so that the GPU reads its vertex buffers from front to back.

import { gather, invert, isNumberArray, type NumberArray } from "../../../core/arrays/arrays.ts";
import { MeshError } from "../../../core/errors.ts";
import { checkVertices, type IndexBuffer, newLike, type SameWidth } from "../index_buffer.ts";

/** A renumbering of the vertices. */
export interface FetchOrder<T extends IndexBuffer> {
  /** The same triangles, with the new numbers. */
  indices: T;
  /** The new number of each old vertex. It is a permutation: vertices that no triangle uses go last. */
  remap: Uint32Array;
  /** How many vertices the triangles use. */
  used: number;
}

const UNSEEN = 0xffffffff;

/**
 * Numbers the vertices in the order in which the triangles first use them. Do this after cache optimisation.
 *
 * ```ts
 * import { optimizeVertexFetch } from "../../../gpu.ts";
 *
 * const { indices, remap } = optimizeVertexFetch(Uint16Array.of(3, 0, 2), 4); // 0, 1, 2 and 1, 3, 2, 0
 * ```
 */
export function optimizeVertexFetch<T extends IndexBuffer>(indices: T, vertexCount: number): FetchOrder<SameWidth<T>> {
  checkVertices(indices, vertexCount);
  return fetchOrder(indices, vertexCount);
}

/** {@linkcode optimizeVertexFetch} for cells of any size, whose indices are known to be in range. */
export function fetchOrder<T extends IndexBuffer>(indices: T, vertexCount: number): FetchOrder<SameWidth<T>> {
  const remap = new Uint32Array(vertexCount).fill(UNSEEN), renumbered = newLike(indices, indices.length);
  let used = 0;
  for (let at = 0; at < indices.length; at++) {
    if (remap[indices[at]] === UNSEEN) remap[indices[at]] = used++;
    renumbered[at] = remap[indices[at]];
  }
  for (let vertex = 0, next = used; next < vertexCount; vertex++) if (remap[vertex] === UNSEEN) remap[vertex] = next++;
  return { indices: renumbered, remap, used };
}

/**
 * Moves the values of each vertex to its new place, bit for bit. Every vertex has the same number of values, so an
 * interleaved buffer can be given as bytes.
 *
 * ```ts
 * import { remapAttribute } from "../../../gpu.ts";
 *
 * remapAttribute(Float32Array.of(0, 0.5, 1, 1.5), Uint32Array.of(1, 0)); // 1, 1.5, 0, 0.5
 * ```
 */
export function remapAttribute<T extends NumberArray>(values: T, remap: Uint32Array): T {
  if (!isNumberArray(values) || !(remap instanceof Uint32Array)) {
    throw new MeshError("an attribute must be a typed array, and its remap a Uint32Array");
  }
  const components = values.length && values.length / remap.length;
  if (!Number.isInteger(components)) {
    throw new MeshError(`an attribute of ${values.length} values does not divide among ${remap.length} vertices`);
  }
  const order = invert(remap), stray = remap.findIndex((place, vertex) => order[place] !== vertex);
  if (stray >= 0) {
    throw new MeshError(`the remap sends vertex ${stray} to ${remap[stray]}, which is taken or out of range`);
  }
  return gather(values, order, components);
}
