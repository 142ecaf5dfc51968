// The order in which the rows are visited, and for each the earlier rows that it is predicted from.

import { allocateItems, allocateZeros, mark, release } from "../../../shared/kernels/assembly/memory";
import { DEGREE, linkCells, linkPoints, neighboursOf, NONE, placesOf, renumber } from "./graph";
import { cellCount, item, pointCount, setItem, weld } from "./mesh";

/** The words of a stencil. All up to `self` are turns. `ab` is the row across from this one, beyond a and b; `aa` lies further on from a. */
export const enum Slot {
  a,
  b,
  c,
  d,
  ab,
  ac,
  bc,
  abc,
  aa,
  bb,
  bSide,
  cc,
  self,
  row,
  kind,
}
export const SLOTS: u32 = 12, STENCIL_BYTES: u32 = 60;

/** A kind is the number of neighbours less 1, plus these flags. */
export const HAS_AB: u32 = 4, HAS_AC: u32 = 8, HAS_BC: u32 = 16, IS_WHOLE: u32 = 32, KINDS: u32 = 64;

/** The file's order is kept unless more than one row in this many comes before all of its neighbours. */
const MAX_STARTS: u32 = 512;

/** For each turn, the last turn in whose stencil it was put. */
let takenBy: usize = 0;

/** Fills in a stencil for each point or each cell, in the order of the visits. */
export function makeStencils(stencils: usize, areCells: bool): void {
  const start = mark(), rows = areCells ? cellCount : pointCount, firsts = weld();
  if (areCells) linkCells(firsts);
  else linkPoints(firsts);
  const order = allocateItems(rows, 4);
  const turns = allocateItems(rows, 4);
  if (countStarts(rows) > rows / MAX_STARTS) grow(order, rows);
  else for (let row: u32 = 0; row < rows; row++) setItem(order, row, row);
  for (let turn: u32 = 0; turn < rows; turn++) setItem(turns, item(order, turn), turn);
  renumber(order, turns, rows);
  takenBy = allocateZeros(rows + 1, 4);
  for (let turn: u32 = 0; turn < rows; turn++) {
    const stencil = stencils + STENCIL_BYTES * turn;
    setItem(stencil, Slot.kind, fill(stencil, turn, turn ? turn - 1 : rows));
    setItem(stencil, Slot.self, turn);
    setItem(stencil, Slot.row, item(order, turn));
  }
  release(start);
}

function countStarts(rows: u32): u32 {
  let starts: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const list = neighboursOf(row), least = i32x4.min_u(v128.load(list), v128.load(list, 16));
    starts += u32(item(list, 0) != NONE && !v128.any_true(i32x4.lt_u(least, i32x4.splat(row))));
  }
  return starts;
}

/** Grows regions. A row with two visited neighbours goes before one with only one, since it completes a face. */
function grow(order: usize, rows: u32): void {
  const seen = allocateZeros(rows, 1), touched = allocateItems(rows, 4);
  let end: u32 = 0, touchedStart: u32 = 0, touchedEnd: u32 = 0, seed: u32 = 0;
  for (let turn: u32 = 0; turn < rows; turn++) {
    while (turn == end) {
      const row = touchedStart < touchedEnd ? item(touched, touchedStart++) : seed++;
      if (load<u8>(seen + row) < 2) setItem(order, end++, row);
      store<u8>(seen + row, 2);
    }
    const list = neighboursOf(item(order, turn));
    for (let k: u32 = 0; k < DEGREE && item(list, k) != NONE; k++) {
      const row = item(list, k), count = load<u8>(seen + row);
      if (count == 2) continue;
      store<u8>(seen + row, count + 1);
      if (count == 0) setItem(touched, touchedEnd++, row);
      else setItem(order, end++, row);
    }
  }
}

/** Returns the kind. a, b and d are the latest neighbours, and c is the earliest. An empty slot holds a. */
function fill(stencil: usize, turn: u32, turnBefore: u32): u32 {
  const list = neighboursOf(turn);
  let count: u32 = 0;
  while (count < DEGREE && item(list, count) < turn) setItem(takenBy, item(list, count++), turn);
  const a = count ? item(list, count - 1) : turnBefore, b = count > 1 ? item(list, count - 2) : a, c = item(list, 0);
  for (let at = stencil; at < stencil + 4 * SLOTS; at += 16) v128.store(at, i32x4.splat(a));
  if (count == 0) return 0;
  setItem(stencil, Slot.b, b);
  setItem(stencil, Slot.c, c);
  if (count > 3) setItem(stencil, Slot.d, item(list, count - 3));

  let faces: u32 = 0;
  if (count > 1 && take(stencil, Slot.ab, a, b, turn)) faces |= HAS_AB;
  if (count > 2 && take(stencil, Slot.ac, a, c, turn)) faces |= HAS_AC;
  if (count > 2 && take(stencil, Slot.bc, b, c, turn)) faces |= HAS_BC;
  let isWhole = faces != (HAS_AB | HAS_AC | HAS_BC) ||
    take(stencil, Slot.abc, item(stencil, Slot.ab), item(stencil, Slot.ac), turn);
  if (!take(stencil, Slot.aa, a, NONE, turn)) isWhole = false;
  if (count > 1 && !take(stencil, Slot.bb, b, NONE, turn)) isWhole = false;
  if (count > 1) take(stencil, Slot.bSide, b, NONE, turn);
  if (count > 2 && !take(stencil, Slot.cc, c, NONE, turn)) isWhole = false;
  return min<u32>(count, 4) - 1 | faces | (isWhole ? IS_WHOLE : 0);
}

/** Puts in a slot the earliest visited neighbour of `from`, and of `also` if given, that is not taken yet. */
// @inline
function take(stencil: usize, slot: Slot, from: u32, also: u32, turn: u32): bool {
  const list = neighboursOf(from);
  for (let k: u32 = 0; k < DEGREE && item(list, k) < turn; k++) {
    const other = item(list, k);
    if (item(takenBy, other) == turn || also != NONE && !placesOf(neighboursOf(also), other)) continue;
    setItem(takenBy, other, turn);
    setItem(stencil, slot, other);
    return true;
  }
  return false;
}
