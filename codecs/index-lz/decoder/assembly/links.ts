// The edges of the cells so far, as a list of neighbours for each point, the latest first. An entry is a point plus 1.

import { allocate } from "../../../shared/kernels/assembly/memory";
import { LINK, RANK_BITS } from "./tokens";

const MAX_LISTS: u32 = 1 << 21;
/** The places in the plan of a type of cell, which ../plans.ts lays out. */
const DIMENSION = 0, CORNERS = 1, EDGE_COUNT = 2, PARENTS = 16, EDGES = 64, BETWEEN = 128;
export const MAX_PARENTS: u32 = 3;

let plans: usize = 0, lists: usize = 0, listBytes: usize = 0, pointMask: u32 = 0, rowShift: u32 = 0;
/** The extra nodes of curved cells, by a hash of the corners that they lie between. */
let middles: usize = 0, middleShift: u32 = 0;
let areCleared = false;

/** Makes room for a list for each point, of 16 entries if it `isLong` and else of 8. Past MAX_LISTS, points share. */
export function placeLinks(plansAt: usize, pointCount: u32, isLong: bool, hasMiddles: bool): void {
  const count = max<u32>(2, min(pointCount, MAX_LISTS)), bits = 32 - clz(count - 1);
  plans = plansAt;
  pointMask = (1 << bits) - 1;
  rowShift = isLong ? 6 : 5;
  middleShift = hasMiddles ? 31 - bits : 31;
  lists = allocate(listBytes = (1 << bits + rowShift) + (4 << 32 - middleShift));
  middles = lists + (1 << bits + rowShift);
  areCleared = false;
}

/** Clears the lists when the first chunk uses them. Those of a regular mesh are never touched. */
export function needLinks(): void {
  if (!areCleared) memory.fill(lists, 0, listBytes);
  areCleared = true;
}

// @inline
export function planOf(type: u32): usize {
  return plans + (type << 8);
}

/** Whether the cells of a plan are surfaces. There a list has two halves, of 4 entries each. */
// @inline
export function isSurface(plan: usize): bool {
  return load<u8>(plan, DIMENSION) == 2;
}

/** How many of a cell's nodes are corners; 0 if it has no links. */
// @inline
export function cornersOf(plan: usize, size: u32): u32 {
  return load<u8>(plan, DIMENSION) ? load<u8>(plan, CORNERS) || size : 0;
}

// @inline
export function hasMiddles(plan: usize): bool {
  return load<u8>(plan, CORNERS) != 0;
}

// @inline
export function isLongList(): bool {
  return rowShift == 6;
}

// @inline
function listOf(point: u32): usize {
  return lists + ((point & pointMask) << rowShift);
}

/** How far before corner `k` of a volume a parent is, or 0. */
// @inline
export function parentOf(plan: usize, k: u32, parent: u32): u32 {
  return load<u8>(plan + (k << 2) + parent, PARENTS);
}

/** The list of the node `distance` before the one at `at`. */
// @inline
export function listBefore(at: usize, distance: u32): usize {
  return listOf(load<u32>(at - (distance << 2)));
}

/** The address of the entry that a link token names, for node `k` of a cell, which belongs at `at`. */
// @inline
export function entryOfLink(plan: usize, corners: u32, at: usize, k: u32, token: u32): usize {
  if (k >= corners) return middleOf(plan, at - (k << 2), k - corners);
  const parent = token - LINK >> RANK_BITS, rank = token - LINK & 15;
  if (isSurface(plan)) return listBefore(at, select<u32>(k, 1, parent)) + (parent << 4) + (rank << 2);
  return listBefore(at, parentOf(plan, k, parent)) + (rank << 2);
}

export function middleOf(plan: usize, cell: usize, extra: u32): usize {
  let hash: u32 = 0;
  for (let corners = <u32> load<u16>(plan + ((extra & 31) << 1), BETWEEN); corners; corners &= corners - 1) {
    const mixed = load<u32>(cell + (ctz(corners) << 2)) * 0x9e3779b1;
    hash += (mixed ^ mixed >> 15) * 0x2c1b3c6d;
  }
  return middles + (hash >> middleShift << 2);
}

/** Adds the edges of a cell. */
// @inline
export function addCell(plan: usize, corners: u32, cell: usize, size: u32): void {
  if (isSurface(plan)) addRing(cell, corners);
  else if (isLongList()) addEdges(plan, cell, true);
  else addEdges(plan, cell, false);
  for (let k = corners; hasMiddles(plan) && k < size; k++) {
    store<u32>(middleOf(plan, cell, k - corners), load<u32>(cell + (k << 2)) + 1);
  }
}

/**
 * An edge of a surface is met twice, once in each direction. So a point has one list of the points that should follow
 * it and one of those that should precede it, and an edge leaves the lists when it is met again.
 */
// @inline
function addRing(cell: usize, corners: u32): void {
  for (let k: u32 = 0, from = load<u32>(cell + (corners - 1 << 2)); k < corners; k++) {
    const to = load<u32>(cell + (k << 2)), fromList = listOf(from), toList = listOf(to);
    const fromEntry = i32x4.splat(from + 1), toEntry = i32x4.splat(to + 1);
    const isSecond = v128.any_true(i32x4.eq(v128.load(fromList), toEntry));
    // Both outcomes are worked out, because a branch could not be predicted.
    const followers = select(fromList, toList, isSecond), leaders = select(toList, fromList, isSecond) + 16;
    const removes = i32x4.splat(-<i32> isSecond);
    change(followers, v128.bitselect(toEntry, fromEntry, removes), removes);
    change(leaders, v128.bitselect(fromEntry, toEntry, removes), removes);
    from = to;
  }
}

/** Takes an entry off a list of 4, or puts it first. */
// @inline
function change(list: usize, entry: v128, removes: v128): void {
  const old = v128.load(list), rank = ctz(i32x4.bitmask(i32x4.eq(old, entry)));
  const moves = i32x4.ge_s(i32x4(0, 1, 2, 3), i32x4.splat(rank));
  const shorter = v128.bitselect(i32x4.shuffle(old, i32x4.splat(0), 1, 2, 3, 4), old, moves);
  v128.store(list, v128.bitselect(shorter, pushed(entry, old), removes));
}

/** The entries of `next` one place on, behind the last of `before`. */
// @inline
function pushed(before: v128, next: v128): v128 {
  return i32x4.shuffle(before, next, 3, 4, 5, 6);
}

/** A new edge goes first in the lists of both its ends. */
// @inline
function addEdges(plan: usize, cell: usize, isLong: bool): void {
  for (let edge = plan, end = plan + (<u32> load<u8>(plan, EDGE_COUNT) << 1); edge < end; edge += 2) {
    const from = load<u32>(cell + load<u8>(edge, EDGES)), to = load<u32>(cell + load<u8>(edge, EDGES + 1));
    const list = listOf(from), entry = i32x4.splat(to + 1);
    let found = v128.or(i32x4.eq(v128.load(list), entry), i32x4.eq(v128.load(list, 16), entry));
    if (isLong) {
      found = v128.or(found, v128.or(i32x4.eq(v128.load(list, 32), entry), i32x4.eq(v128.load(list, 48), entry)));
    }
    if (v128.any_true(found)) continue;
    push(list, entry, isLong);
    push(listOf(to), i32x4.splat(from + 1), isLong);
  }
}

// @inline
function push(list: usize, entry: v128, isLong: bool): void {
  const a = v128.load(list), b = v128.load(list, 16);
  v128.store(list, pushed(entry, a));
  v128.store(list, pushed(a, b), 16);
  if (!isLong) return;
  const c = v128.load(list, 32);
  v128.store(list, pushed(c, v128.load(list, 48)), 48);
  v128.store(list, pushed(b, c), 32);
}
