// Index buffers beside meshoptimizer. A figure that ends in "x" is ours divided by theirs.

import { MeshoptDecoder, MeshoptEncoder } from "npm:meshoptimizer@1.3.0";
import { bytesOf } from "../../core/arrays/arrays.ts";
import { deflateSync, inflateExact } from "../../core/bytes/deflate.ts";
import {
  analyzeVertexCache,
  decodeIndices,
  encodeIndices,
  optimizeVertexCache,
  optimizeVertexFetch,
  pairTriangles,
} from "../../gpu.ts";
import { geometricMean } from "./measure.ts";

const ratio = (value) => value.toFixed(3) + "x";
const percent = (value) => (100 * value).toFixed(1) + "%";

/** The figure, the heading and the format of each column. A speed above 1 means that we are faster. */
const COLUMNS = [
  ["acmr", "ACMR", ratio],
  ["optimizeSpeed", "Optimising speed", ratio],
  ["saved", "Pairing saves", percent],
  ["pairsSaved", "Saves with pairs", percent],
  ["pairsAcmr", "ACMR with pairs", ratio],
  ["bits", "Bits a triangle", (value) => value.toFixed(2)],
  ["size", "Size", ratio],
  ["sizeInTheirOrder", "Size in their order", ratio],
  ["decodeSpeed", "Decoding speed", ratio],
  ["speedInTheirOrder", "In their order", ratio],
];

/** Cache order, then fetch order: what `reorderMesh` does. */
function ourOrder(indices, vertexCount, pairs = false) {
  return optimizeVertexFetch(optimizeVertexCache(indices, vertexCount, { pairs }), vertexCount).indices;
}

function theirOrder(indices) {
  const copy = indices.slice();
  MeshoptEncoder.reorderMesh(copy, true, false);
  return copy;
}

function theirEncoding(indices) {
  const bytes = MeshoptEncoder.encodeIndexBuffer(bytesOf(indices), indices.length, 4);
  return { deflated: deflateSync(bytes, { level: 9 }), size: bytes.length };
}

function theirDecoding({ deflated, size }, length) {
  MeshoptDecoder.decodeIndexBuffer(new Uint8Array(4 * length), length, 4, inflateExact(deflated, size));
}

/** The size and the decoding speed of `encodeIndices` on one buffer, over meshoptimizer's. */
async function coding(indices, time) {
  const ours = encodeIndices(indices), theirs = theirEncoding(indices);
  const speed = await time(() => theirDecoding(theirs, indices.length)) / await time(() => decodeIndices(ours));
  return { bytes: ours.length, size: ours.length / theirs.deflated.length, speed };
}

async function measure({ indices, vertexCount }, time) {
  const ours = ourOrder(indices, vertexCount), paired = ourOrder(indices, vertexCount, true);
  const theirs = theirOrder(indices), [inOurs, inTheirs] = [await coding(ours, time), await coding(theirs, time)];
  const acmr = (order) => analyzeVertexCache(order, vertexCount).acmr;
  const saved = (order) => 1 - pairTriangles(order).length / order.length;
  return {
    acmr: acmr(ours) / acmr(theirs),
    optimizeSpeed: await time(() => theirOrder(indices)) / await time(() => ourOrder(indices, vertexCount)),
    saved: saved(ours),
    pairsSaved: saved(paired),
    pairsAcmr: acmr(paired) / acmr(theirs),
    bits: 8 * inOurs.bytes / (indices.length / 3),
    size: inOurs.size,
    sizeInTheirOrder: inTheirs.size,
    decodeSpeed: inOurs.speed,
    speedInTheirOrder: inTheirs.speed,
  };
}

/** The figures of each mesh, and their geometric means, as numbers. */
export async function measureIndexBuffers(meshes, time) {
  await Promise.all([MeshoptEncoder.ready, MeshoptDecoder.ready]);
  const each = [];
  for (const mesh of meshes) each.push(await measure(mesh, time));
  const mean = (valueOf) => geometricMean(each.map(valueOf));
  // A saving may be zero, so its mean is taken of what is left.
  const meanOf = (key) => /saved/i.test(key) ? 1 - mean((row) => 1 - row[key]) : mean((row) => row[key]);
  return { each, mean: Object.fromEntries(COLUMNS.map(([key]) => [key, meanOf(key)])) };
}

/** A table of `meshes`, each `{ name, indices, vertexCount }`. `await time(fn)` gives the best milliseconds of `fn`. */
export async function benchIndexBuffers(meshes, time) {
  const { each, mean } = await measureIndexBuffers(meshes, time);
  const row = (name, figures) => [name, ...COLUMNS.map(([key, , format]) => format(figures[key]))];
  return {
    columns: ["Mesh", ...COLUMNS.map(([, heading]) => heading)],
    rows: [...meshes.map(({ name }, i) => row(name, each[i])), row("Geometric mean", mean)],
  };
}
