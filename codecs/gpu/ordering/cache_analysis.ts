// The cost of an index buffer under a first-in, first-out cache of transformed vertices.

import { MeshError } from "../../../core/errors.ts";
import { checkVertices, type IndexBuffer } from "../index_buffer.ts";

/** How often vertices miss the cache. Both are 0 where there are no triangles. */
export interface CacheStatistics {
  /** The average cache miss ratio: misses for each triangle. At worst 3, and at best about 0.5 on a large mesh. */
  acmr: number;
  /** The average transformed vertex ratio: misses for each vertex that is used. At best 1. */
  atvr: number;
}

/**
 * Counts the misses of a true FIFO, where a hit does not enter the cache again.
 *
 * ```ts
 * import { analyzeVertexCache } from "../../../gpu.ts";
 *
 * analyzeVertexCache(Uint16Array.of(0, 1, 2, 0, 2, 3), 4); // { acmr: 2, atvr: 1 }
 * ```
 */
export function analyzeVertexCache(indices: IndexBuffer, vertexCount: number, cacheSize: number = 16): CacheStatistics {
  if (!Number.isInteger(cacheSize) || cacheSize < 1) {
    throw new MeshError(`the cache size must be a whole number from 1 up, not ${cacheSize}`);
  }
  // The miss, counted from 1, that last brought each vertex in.
  const entered = new Uint32Array(checkVertices(indices, vertexCount));
  let misses = 0, used = 0;
  for (let at = 0; at < indices.length; at++) {
    const time = entered[indices[at]];
    if (time === 0) used++;
    if (time === 0 || misses - time >= cacheSize) entered[indices[at]] = ++misses;
  }
  return { acmr: misses && 3 * misses / indices.length, atvr: misses && misses / used };
}
