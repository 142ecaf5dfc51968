// Takes the cells through a kernel a chunk at a time, so that its memory does not grow with the mesh.

import { CellType, shapeOf } from "../../../core/mesh/cell_types.ts";
import type { CellLayout } from "../../../core/mesh/cells.ts";
import type { Machine } from "../../shared/kernels/kernel.ts";
import { cellPlans } from "./plans.ts";

/** A chunk ends with the cell that brings it to this many indices, or to this many cells. */
const CHUNK_LENGTH = 1 << 18;
/** How many indices before a chunk it may refer to. */
export const HISTORY = 1 << 16;

/** The functions that both kernels have. */
interface Placing {
  placeLinks(plans: number, pointCount: number, isLong: boolean, hasMiddles: boolean): void;
  placeChunk(types: number, offsets: number, indices: number): void;
}

/** Some cells, and where the kernel has their indices. */
export interface Chunk {
  cellCount: number;
  /** Its part of the array. */
  indices: Uint32Array;
  address: number;
  /** How many indices precede it in the kernel's memory. */
  history: number;
  /** What the highest index so far starts as: the highest of the last cell before, or 0. */
  highest: number;
}

/** How the lists of links are laid out, as the first byte of the data says. */
export const LONG_LISTS = 1, MIDDLES = 2;

/** The layout of the lists that suits the cells. */
export function listsFor({ types }: CellLayout, indexCount: number, pointCount: number): number {
  // Tetrahedra have about 14 edges at a point, unless they hardly share any. Other cells have about 6.
  const type = types[types.length >> 1], isTetra = shapeOf(type)?.linear === CellType.tetra;
  return (isTetra && indexCount > 4 * pointCount ? LONG_LISTS : 0) | (shapeOf(type)?.between.length ? MIDDLES : 0);
}

/** The chunks of an array. The caller puts each one's indices in the kernel, or has the kernel make them. */
export function* chunksOf(
  machine: Machine<Placing>,
  indices: Uint32Array,
  { types, offsets }: CellLayout,
  pointCount: number,
  lists: number,
): Generator<Chunk> {
  const starts = [0];
  let most = 0, mostCells = 0;
  for (let first = 0; first < types.length; first = starts.at(-1)!) {
    const last = endOfChunk(offsets, first);
    most = Math.max(most, offsets[last] - offsets[first]);
    mostCells = Math.max(mostCells, last - first);
    starts.push(last);
  }
  const plans = machine.put(cellPlans());
  const typesAt = machine.reserve(mostCells), offsetsAt = machine.reserve(4 * mostCells + 4);
  const address = machine.reserve(4 * (HISTORY + most)) + 4 * HISTORY;
  machine.call.placeLinks(plans, pointCount, (lists & LONG_LISTS) !== 0, (lists & MIDDLES) !== 0);
  for (let i = 1; i < starts.length; i++) {
    const first = starts[i - 1], last = starts[i], from = offsets[first], history = Math.min(from, HISTORY);
    machine.bytes(address - 32, 32).fill(0);
    machine.set(address - 4 * history, indices.subarray(from - history, from));
    machine.set(typesAt, types.subarray(first, last));
    machine.set(offsetsAt, offsets.subarray(first, last + 1));
    machine.call.placeChunk(typesAt, offsetsAt, address);
    const highest = indices.subarray(offsets[first - 1] ?? 0, from).reduce((a, b) => Math.max(a, b | 0), 0);
    yield { cellCount: last - first, indices: indices.subarray(from, offsets[last]), address, history, highest };
  }
}

function endOfChunk(offsets: Uint32Array, first: number): number {
  let low = first + 1, high = Math.min(offsets.length - 1, first + CHUNK_LENGTH);
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (offsets[middle] - offsets[first] >= CHUNK_LENGTH) high = middle;
    else low = middle + 1;
  }
  return low;
}
