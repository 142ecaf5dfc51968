/**
 * Index buffers for the GPU: cache order, fetch order, triangle pairing and a compact encoding.
 * This module pulls in no file format and no package.
 *
 * @module
 */

export { analyzeVertexCache, type CacheStatistics } from "./codecs/gpu/ordering/cache_analysis.ts";
export { decodeIndices } from "./codecs/gpu/decoder/decode_indices.ts";
export { encodeIndices, type EncodeIndicesOptions } from "./codecs/gpu/encoder/encode_indices.ts";
export type { DrawRange, IndexBuffer, RangeOptions, SameWidth } from "./codecs/gpu/index_buffer.ts";
export { pairTriangles, unpairTriangles } from "./codecs/gpu/pairing.ts";
export { type CacheOptions, optimizeVertexCache } from "./codecs/gpu/ordering/vertex_cache.ts";
export { type FetchOrder, optimizeVertexFetch, remapAttribute } from "./codecs/gpu/ordering/vertex_fetch.ts";
export type { NumberArray } from "./core/arrays/arrays.ts";
export { MeshError, type Place } from "./core/errors.ts";
