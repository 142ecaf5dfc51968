// Which rows are neighbours: points along an edge, cells across a face, and either where they lie at the same place.

import { allocateItems, allocateZeros } from "../../../shared/kernels/assembly/memory";
import {
  afterRing,
  cellCount,
  countRings,
  edgesOf,
  isVolume,
  item,
  nodesOf,
  pointCount,
  ringsOf,
  scramble,
  setItem,
} from "./mesh";

/** A row keeps this many neighbours. Its list is filled up with NONE. */
export const DEGREE: u32 = 12, NONE: u32 = u32.MAX_VALUE;

let lists: usize = 0;
/** A search for a face gives up after this many others, so that no input makes it quadratic. */
const MAX_FACES: u32 = 64;

/** A face that waits for a partner, in the list of its highest point. */
@unmanaged
class Face {
  next: usize;
  hash: u32;
  cell: u32;
  ring: u32;
}

let heads: usize = 0, free: usize = 0;
/** After `linkCells`, a byte for each ring: whether another cell has it too. */
export let isShared: usize = 0;

export function neighboursOf(row: u32): usize {
  return lists + 4 * DEGREE * row;
}

/** A bit for each place in a list of DEGREE rows that holds this one. */
// @inline
export function placesOf(list: usize, row: u32): u32 {
  const wanted = i32x4.splat(row);
  const low = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(list), wanted), i32x4.eq(v128.load(list, 16), wanted));
  return i16x8.bitmask(low) | i32x4.bitmask(i32x4.eq(v128.load(list, 32), wanted)) << 8;
}

// @inline
function append(row: u32, other: u32): void {
  const list = neighboursOf(row), place = ctz(placesOf(list, NONE));
  if (place < DEGREE) setItem(list, place, other);
}

// @inline
function linkBoth(a: u32, b: u32): void {
  if (placesOf(neighboursOf(a), b) || placesOf(neighboursOf(b), a) || a == b) return;
  append(a, b);
  append(b, a);
}

function clear(rows: u32): void {
  lists = allocateItems(rows, 4 * DEGREE);
  memory.fill(lists, 255, rows * 4 * DEGREE);
}

export function linkPoints(firsts: usize): void {
  clear(pointCount);
  for (let point: u32 = 0; point < pointCount; point++) {
    if (item(firsts, point) != point) linkBoth(point, item(firsts, point));
  }
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    const edges = edgesOf(cell), nodes = nodesOf(cell), last = edges + 8 * load<u32>(edges);
    for (let at = edges; at < last; at += 8) linkBoth(item(nodes, item(at, 1)), item(nodes, item(at, 2)));
    if (last > edges && cell > 0) continue;
    const rings = ringsOf(cell);
    for (let left = load<u32>(rings), ring = rings + 4; left > 0; left--) {
      const end = afterRing(ring);
      let before = load<u32>(end - 4);
      for (ring += 4; ring < end; ring += 4) {
        linkBoth(before, load<u32>(ring));
        before = load<u32>(ring);
      }
    }
  }
}

/** Numbers the rows by their turns, and sorts each list. */
export function renumber(order: usize, turns: usize, rows: u32): void {
  const old = lists, counts = allocateZeros(rows, 1);
  clear(rows);
  for (let turn: u32 = 0; turn < rows; turn++) {
    const list = old + 4 * DEGREE * item(order, turn);
    for (let k: u32 = 0; k < DEGREE && item(list, k) != NONE; k++) {
      const other = item(turns, item(list, k)), count = u32(load<u8>(counts + other));
      if (count == DEGREE) continue;
      setItem(neighboursOf(other), count, turn);
      store<u8>(counts + other, count + 1);
    }
  }
}

/** A surface cell meets others at its edges, and a volume by being one of its faces. */
export function linkCells(firsts: usize): void {
  const count = countRings();
  let edges: u32 = 0, number: u32 = 0;
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    if (!isVolume(cell)) edges += u32(nodesOf(cell + 1) - nodesOf(cell)) >> 2;
  }
  clear(cellCount);
  heads = allocateZeros(pointCount, 4);
  free = allocateItems(count + edges, offsetof<Face>());
  isShared = allocateZeros(count + 1, 1);
  for (let cell: u32 = 0; cell < cellCount; cell++) {
    const rings = ringsOf(cell), isOpen = !isVolume(cell);
    for (let left = load<u32>(rings), ring = rings + 4; left > 0; left--, number++) {
      const end = afterRing(ring), isEmpty = end == ring + 4;
      let sum: u32 = 0, highest: u32 = 0, before = isEmpty ? 0 : item(firsts, load<u32>(end - 4));
      for (ring += 4; ring < end; ring += 4) {
        const point = item(firsts, load<u32>(ring));
        if (isOpen) meet(max(point, before), hashOf(point) + hashOf(before), cell, count);
        sum += hashOf(point);
        highest = max(highest, before = point);
      }
      if (!isEmpty) meet(highest, sum, cell, number);
    }
  }
}

function hashOf(point: u32): u32 {
  return u32(scramble(point) >> 32);
}

function meet(highest: u32, hash: u32, cell: u32, ring: u32): void {
  const head = item(heads, highest);
  for (let at: usize = head, seen: u32 = 0; at && seen < MAX_FACES; seen++) {
    const face = changetype<Face>(at);
    at = face.next;
    if (face.hash != hash) continue;
    store<u8>(isShared + ring, 1);
    store<u8>(isShared + face.ring, 1);
    return linkBoth(cell, face.cell);
  }
  const added = changetype<Face>(free);
  added.next = head;
  added.hash = hash;
  added.cell = cell;
  added.ring = ring;
  setItem(heads, highest, u32(free));
  free += offsetof<Face>();
}
