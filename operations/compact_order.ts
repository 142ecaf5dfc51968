// An order of triangles and vertices for an asset that is to be compressed. Which is smallest depends on the asset, so
// several are tried.

import { bytesOf, gather, sameBits, sequence } from "../core/arrays/arrays.ts";
import { deflateSync } from "../core/bytes/deflate.ts";
import { firstEqualRows } from "../core/geometry/equal_rows.ts";
import { incidenceOf } from "../core/geometry/incidence.ts";
import { type Mesh, pointCount } from "../core/mesh/mesh.ts";
import { stripOrder } from "../codecs/gpu/ordering/vertex_cache.ts";
import { analyzeVertexCache } from "../gpu.ts";
import type { DrawGroups } from "./draw_groups.ts";

/** An order may miss the cache this much more often than strips do. */
const MAX_EXTRA_MISSES = 1.35;

/** How far back meshopt's index coder looks. */
const RECENT = 16;

export interface Order {
  /** The old number of each triangle. */
  triangles: Uint32Array;
  /** The points that the triangles use, in their new order. */
  points: Uint32Array;
}

/** The order that is likely to be smallest. It never misses the cache more often than the given one. */
export function compactOrder(mesh: Mesh, { indices, ranges }: DrawGroups): Order {
  const count = pointCount(mesh), places = firstEqualRows([mesh.points], count);
  const misses = (triangles: Uint32Array): number => analyzeVertexCache(gather(indices, triangles, 3), count).acmr;
  // The given order may repeat itself where the shape does. Strips by position run on where flat faces share no vertex.
  const given = sequence(indices.length / 3), strips = stripOrder(indices, count, ranges);
  const byPosition = stripOrder(gather(places, indices), count, ranges);
  const limit = Math.min(misses(given), MAX_EXTRA_MISSES * misses(strips));
  const orders = [given, strips, byPosition].filter((triangles) => misses(triangles) <= limit).flatMap((triangles) => {
    const points = inOrderOfUse(gather(indices, triangles, 3), count), grouped = together(points, places);
    return (sameBits(points, grouped) ? [points] : [points, grouped]).map((points) => ({ triangles, points }));
  });
  const costs = orders.map(({ triangles, points }) => costOf(mesh, gather(indices, triangles, 3), points));
  return orders[costs.indexOf(Math.min(...costs))];
}

/** Each of the points once, where it is first used. */
export function inOrderOfUse(indices: Uint32Array, count: number): Uint32Array {
  const isSeen = new Uint8Array(count);
  return indices.filter((point) => !isSeen[point] && (isSeen[point] = 1));
}

/** The points, each moved up behind the first that has its position. */
function together(points: Uint32Array, places: Uint32Array): Uint32Array {
  const firsts = new Map<number, number>();
  const indices = points.map((point, at) => firsts.get(places[point]) ?? (firsts.set(places[point], at), at));
  return gather(points, incidenceOf({ offsets: sequence(points.length + 1), indices }, points.length).cells);
}

/** About the bytes that meshopt's coders and a general compressor make of it. */
function costOf(mesh: Mesh, indices: Uint32Array, points: Uint32Array): number {
  const fields = mesh.fields.filter(({ location }) => location === "point").map(({ values }) => values);
  const arrays = [mesh.points, ...fields].flatMap((values) => Array.isArray(values) ? [] : [bytesOf(values)]);
  const streams = arrays.map((bytes) => differences(bytes, bytes.length / pointCount(mesh), points));
  return [...streams, indexCodes(indices, points, pointCount(mesh))]
    .reduce((sum, stream) => sum + deflateSync(stream, { level: 3 }).length, 0);
}

/** Each byte of a row less that of the row before, a column after another. */
function differences(bytes: Uint8Array, width: number, rows: Uint32Array): Uint8Array {
  const result = new Uint8Array(width * rows.length);
  for (let k = 0; k < width; k++) {
    for (let i = 1; i < rows.length; i++) {
      result[k * rows.length + i] = bytes[rows[i] * width + k] - bytes[rows[i - 1] * width + k];
    }
  }
  return result;
}

/** Each index as the next new one, as one of the recent, or else as a step from the last that was neither. */
function indexCodes(indices: Uint32Array, points: Uint32Array, count: number): Uint8Array {
  const numbers = new Uint32Array(count), times = new Float64Array(count).fill(-Infinity);
  points.forEach((point, number) => numbers[point] = number);
  const codes = new Uint8Array(3 * indices.length);
  let length = 0, now = 0, next = 0, last = 0;
  for (const point of indices) {
    const age = now - times[point], number = numbers[point];
    if (age > RECENT) times[point] = now++;
    if (age <= RECENT) codes[length++] = age;
    else if (number === next) [codes[length++], next] = [0, next + 1];
    else {
      const step = number - last;
      codes[length++] = 128 | step & 127;
      if (Math.abs(step) >= 64) codes[length++] = step >> 7;
      last = number;
    }
  }
  return codes.subarray(0, length);
}
