// Index buffers to test with, and ways to compare them.

import { crc32 } from "node:zlib";
import { optimizeVertexCache, optimizeVertexFetch } from "../../../gpu.ts";
import { GOLDEN } from "../../golden_files.ts";
import { scramble, sheet } from "../../meshes.ts";
import { seeded } from "../../random.ts";

export function trianglesOf(indices) {
  return Array.from({ length: indices.length / 3 }, (_, i) => [...indices.slice(3 * i, 3 * i + 3)]);
}

/** Each triangle as text that its winding decides, and its first corner does not. */
export function windings(indices) {
  return trianglesOf(indices).map(([a, b, c]) => [`${a} ${b} ${c}`, `${b} ${c} ${a}`, `${c} ${a} ${b}`].sort()[0]);
}

/** A sheet of n x n split quads, in no order. */
export function shuffledSheet(n) {
  return { indices: scramble(sheet(n), n).cells.indices, vertexCount: (n + 1) ** 2 };
}

function generate(count, triangle) {
  const indices = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) indices.set(triangle(i), 3 * i);
  return { indices, vertexCount: indices.reduce((count, vertex) => Math.max(count, vertex + 1), 0) };
}

/** Shapes on which a search round a vertex or an edge would take quadratic time. */
export function extremes(count) {
  return {
    fan: generate(count, (i) => [0, i + 1, i + 2]),
    book: generate(count, (i) => i % 2 ? [0, 1, i + 2] : [1, 0, i + 2]),
    copies: generate(count, () => [0, 1, 2]),
    point: generate(count, () => [0, 0, 0]),
    islands: generate(count, (i) => [3 * i, 3 * i + 1, 3 * i + 2]),
  };
}

/** Small buffers of every kind: random ones are full of degenerate, repeated and non-manifold triangles. */
export function samples() {
  const random = seeded(1);
  const soups = Array.from({ length: 150 }, (_, count) => {
    const vertices = 1 + count * random();
    return generate(count, () => [0, 0, 0].map(() => vertices * random()));
  });
  return [...soups, ...Object.values(extremes(100)), shuffledSheet(20)];
}

export function optimized({ indices, vertexCount }) {
  return optimizeVertexFetch(optimizeVertexCache(indices, vertexCount), vertexCount).indices;
}

export function buffers() {
  const random = seeded(3), edges = [0, 1, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff];
  const wide = [
    ...samples().filter((_, i) => i % 5 === 0).map(({ indices }) => indices),
    sheet(40).cells.indices,
    optimized(shuffledSheet(40)),
    Uint32Array.from({ length: 900 }, () => 2 ** 32 * random()),
    Uint32Array.from({ length: 900 }, () => edges[Math.floor(edges.length * random())]),
  ];
  return wide.flatMap((indices) => [indices, Uint16Array.from(indices)]);
}

/** The bytes with a checksum that fits them. */
export function sealed(body) {
  const bytes = Uint8Array.of(...body, 0, 0, 0, 0);
  new DataView(bytes.buffer).setUint32(body.length, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

/** One buffer of 16 bits, and its exact encoding in each version. These files are never made again. */
export function goldenEncodings() {
  const indices = new Uint16Array(Deno.readFileSync(`${GOLDEN}indices.bin`).buffer);
  return [1, 2].map((version) => ({ indices, bytes: Deno.readFileSync(`${GOLDEN}indices.v${version}.bin`) }));
}

/** Matches the MeshError whose message fits the pattern. */
export function meshError(message) {
  return { name: "MeshError", message };
}
