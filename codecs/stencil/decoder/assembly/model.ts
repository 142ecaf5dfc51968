// What the encoder and the decoder both compute for a row: its prediction, the size of the error to expect, and the
// contexts.

import { allocateItems, allocateZeros } from "../../../shared/kernels/assembly/memory";
import { Column, Scale } from "../../../shared/numbers/assembly/column";
import { item } from "./mesh";
import { HAS_AB, HAS_AC, HAS_BC, KINDS, Slot, SLOTS, STENCIL_BYTES } from "./stencils";

/** Where a value comes from. The first three have a residual. A twin is an earlier row, with or without a change of sign. */
export const enum Mode {
  fitted,
  guide,
  boundary,
  copyA,
  copyB,
  copyC,
  twin,
  negatedTwin,
  newTwin,
  newNegatedTwin,
}
export const MODES: u32 = 10, MODE_CONTEXTS: u32 = MODES * MODES;

/** A weight for the value and one for the guide in each slot, and two more. */
export const FEATURES: u32 = 2 * SLOTS + 2, WEIGHT_BYTES: u32 = 8 * FEATURES;

/** Expected errors below this many half octaves have a table each. */
const SMALL: u32 = 10;
export const WIDE_CONTEXT: u32 = SMALL + 1, GUIDED_CONTEXT: u32 = SMALL + 2, TWIN_CONTEXT: u32 = GUIDED_CONTEXT + 6;
export const CORRECTION_CONTEXT: u32 = TWIN_CONTEXT + 1, TOKEN_CONTEXTS: u32 = TWIN_CONTEXT + 2;

/** What is known of a row. The first four are read as two vectors. */
@unmanaged
export class Row {
  value: f64;
  guide: f64;
  /** What the fit missed in the last two columns, and in this one. */
  missBefore: f64;
  missEarlier: f64;
  miss: f64;
  /** What the kind's rule misses in the second guide. */
  surprise: f64;
  boundary: f64;
  /** The deviation of the values that a transfer took the mean of. */
  spread: f64;
  word: i64;
  /** The mode of the column before, and the turn of its twin plus 1, or 0. */
  mode: u32;
  twin: u32;
}

export let rowCount: u32 = 0, stencils: usize = 0, weights: usize = 0;
let rows: usize = 0, columnsDone: u32 = 0, twinDistance: u32 = 1, isGraded = false;

/** For the row in hand: the key that its residual counts from, the half octaves to expect, and the table to use. */
export let centre: i64 = 0, expected: u32 = 0, context: u32 = 0;
/** The usual error of the modes `guide` and `boundary`, as a share of the row's `reach`. */
let guideError: f64 = 0, boundaryError: f64 = 0, reach: f64 = 0, unit: f64 = 0;

export function rowAt(turn: u32): Row {
  return changetype<Row>(rows + offsetof<Row>() * turn);
}

/** The number, in the array, of the row that is visited in a turn. */
export function indexAt(turn: u32): u32 {
  return item(stencils + STENCIL_BYTES * turn, Slot.row);
}

export function rowIn(stencil: usize, slot: Slot): Row {
  return rowAt(item(stencil, slot));
}

/** A number that can be squared, or else 0. No NaN gets further, since engines differ in the bits of one. */
export function tame(number: f64): f64 {
  return select<f64>(number, 0, abs(number) < 1e140);
}

/** Fills `target` with a column's values as float64, or with the length of each row over the first `span` columns. */
export function loadNumbers(columns: usize, index: u32, span: u32, count: u32, target: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    let number: f64 = 0, squares: f64 = 0;
    for (let k = index; k < index + max<u32>(span, 1); k++) {
      const column = Column.at(columns, k);
      number = column.numberOfWord(column.word(row));
      squares += number * number;
    }
    store<f64>(target + 8 * row, tame(span ? sqrt(squares) : number));
  }
}

/** The row after the last holds zeros, and is the stencil of the first. */
export function beginArray(allStencils: usize, count: u32): void {
  stencils = allStencils;
  rowCount = count;
  rows = allocateZeros(count + 1, offsetof<Row>());
  weights = allocateItems(KINDS, WEIGHT_BYTES);
  columnsDone = 0;
}

/** Each guide is an array of float64, or 0. A transfer gives a boundary, and `other` is then its spreads. */
export function beginColumn(column: Column, guide: usize, boundary: usize, other: usize): void {
  const second = boundary ? 0 : other;
  isGraded = column.isGraded;
  guideError = boundaryError = 0;
  twinDistance = 1;
  for (let kind: u32 = 0; kind < KINDS; kind++) setRule(kind);
  for (let turn: u32 = 0; turn < rowCount; turn++) {
    const row = rowAt(turn), index = indexAt(turn);
    row.guide = guide ? load<f64>(guide + 8 * index) : 0;
    row.boundary = boundary ? load<f64>(boundary + 8 * index) : row.guide;
    row.spread = boundary ? load<f64>(other + 8 * index) : 0;
    row.missEarlier = row.missBefore;
    row.missBefore = row.miss;
    row.surprise = 0;
    row.miss = 0;
  }
  for (let turn: u32 = 1; second && turn < rowCount; turn++) {
    const stencil = stencils + STENCIL_BYTES * turn, rule = weights + WEIGHT_BYTES * item(stencil, Slot.kind);
    const base = load<f64>(second + 8 * indexAt(item(stencil, Slot.a)));
    let surprise = load<f64>(second + 8 * item(stencil, Slot.row)) - base;
    for (let slot = Slot.b; slot <= Slot.abc; slot++) {
      surprise -= load<f64>(rule + 16 * slot) * (load<f64>(second + 8 * indexAt(item(stencil, slot))) - base);
    }
    rowIn(stencil, Slot.self).surprise = surprise;
  }
  columnsDone++;
}

/** The Lorenzo predictor in a whole cube, else the mean of the parallelograms, else the mean of the neighbours. */
function setRule(kind: u32): void {
  const rule = weights + WEIGHT_BYTES * kind, neighbours = (kind & 3) + 1;
  const ab = f64((kind & HAS_AB) != 0), ac = f64((kind & HAS_AC) != 0), bc = f64((kind & HAS_BC) != 0);
  const faces = ab + ac + bc, isCube = faces == 3 && kind >= KINDS / 2, share = isCube ? 1 : 1 / max(faces, 1);
  memory.fill(rule, 0, WEIGHT_BYTES);
  for (let slot: u32 = Slot.b; faces == 0 && slot < neighbours; slot++) {
    store<f64>(rule + 16 * slot, 1 / f64(neighbours));
  }
  if (faces == 0) return;
  store<f64>(rule + 16 * Slot.b, isCube ? 1 : share * (ab + bc));
  store<f64>(rule + 16 * Slot.c, isCube ? 1 : share * (ac + bc));
  store<f64>(rule + 16 * Slot.ab, -share * ab);
  store<f64>(rule + 16 * Slot.ac, -share * ac);
  store<f64>(rule + 16 * Slot.bc, -share * bc);
  store<f64>(rule + 16 * Slot.abc, f64(isCube));
}

/** A pair of features. A slot gives its value and its guide, less those of slot a; the ends give the row's own. */
// @inline
export function featurePair(stencil: usize, pair: u32, base: v128): v128 {
  const row = rowIn(stencil, Slot.self);
  if (pair == SLOTS) return v128.load(changetype<usize>(row), offsetof<Row>("missBefore"));
  if (pair == 0) return f64x2(row.surprise, row.guide - f64x2.extract_lane(base, 1));
  return f64x2.sub(v128.load(changetype<usize>(rowIn(stencil, pair))), base);
}

// @inline
function term(stencil: usize, own: usize, pair: u32, base: v128): v128 {
  return f64x2.mul(v128.load(own + 16 * pair), featurePair(stencil, pair, base));
}

// @inline
function fourTerms(stencil: usize, own: usize, first: u32, base: v128): v128 {
  return f64x2.add(
    f64x2.add(term(stencil, own, first, base), term(stencil, own, first + 1, base)),
    f64x2.add(term(stencil, own, first + 2, base), term(stencil, own, first + 3, base)),
  );
}

// @inline
export function predict(stencil: usize): f64 {
  const own = weights + WEIGHT_BYTES * item(stencil, Slot.kind);
  const base = v128.load(changetype<usize>(rowIn(stencil, Slot.a)));
  const sum = f64x2.add(
    f64x2.add(fourTerms(stencil, own, 0, base), fourTerms(stencil, own, 4, base)),
    f64x2.add(fourTerms(stencil, own, 8, base), term(stencil, own, SLOTS, base)),
  );
  return tame(f64x2.extract_lane(base, 0) + (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)));
}

// @inline
function missIn(stencil: usize, slot: Slot): f64 {
  return abs(rowIn(stencil, slot).miss);
}

/** Sets `centre`, `expected` and `context` for a mode that has a residual. */
export function aim(column: Column, stencil: usize, mode: Mode, fitted: f64): void {
  const row = rowIn(stencil, Slot.self);
  let number = mode == Mode.fitted ? fitted : mode == Mode.guide ? row.guide : row.boundary;
  let error: f64;
  if (mode != Mode.fitted) {
    reach = row.spread + abs(number) * (1.0 / 128) + 1e-140;
    error = reach * (mode == Mode.guide ? guideError : boundaryError);
  } else {
    const near = missIn(stencil, Slot.a) + missIn(stencil, Slot.b) + missIn(stencil, Slot.c);
    const far = missIn(stencil, Slot.ab) + missIn(stencil, Slot.bc) + missIn(stencil, Slot.aa) +
      (missIn(stencil, Slot.bb) + missIn(stencil, Slot.bSide) + missIn(stencil, Slot.cc));
    error = near * (1.0 / 6) + far * (1.0 / 12);
    // A row in which the column before missed by more than usual is likely to miss again.
    const usual = abs(rowIn(stencil, Slot.a).missBefore) + abs(rowIn(stencil, Slot.b).missBefore) +
      (abs(rowIn(stencil, Slot.c).missBefore) + abs(rowIn(stencil, Slot.aa).missBefore));
    if (usual > 0) error *= 0.75 + min(abs(row.missBefore) / usual, 1.5);
  }
  // Floats crowd about 0, so where the sign is in doubt the magnitude is coded instead.
  const isWide = mode == Mode.fitted && isGraded && error > 0.75 * abs(number);
  if (isWide) error = number = abs(number) + error;
  centre = column.keyOf(number);
  unit = column.stepAt(centre);
  const steps = 3 * error / unit + 1;
  expected = (reinterpret<u32>(f32(select<f64>(steps, 1e18, steps < 1e18))) >> 22) - 254;
  if (isWide) context = WIDE_CONTEXT;
  else if (mode == Mode.fitted) context = min(expected, SMALL);
  else context = GUIDED_CONTEXT + min<u32>((expected &= ~1) >> 1, 5);
}

/** The context of a row's mode: the mode before it, and that of the column before or else what the guides hint at. */
// @inline
export function modeContext(stencil: usize, last: Mode): u32 {
  const row = rowIn(stencil, Slot.self), guide = row.guide;
  if (columnsDone > 1) return MODES * last + row.mode;
  const same = guide == rowIn(stencil, Slot.c).guide
    ? 3
    : guide == rowIn(stencil, Slot.b).guide
    ? 2
    : i32(guide == rowIn(stencil, Slot.a).guide);
  return MODES * last + same + 4 * i32(row.boundary != guide);
}

/** The turn of the twin that needs no number: the row's own from an earlier column, or as far back as the last. */
export function usualTwin(row: Row, turn: u32): u32 {
  return row.twin ? row.twin - 1 : turn - twinDistance;
}

/** What the turn of a new twin is counted from. The twins of neighbours are neighbours too. */
export function nearTwin(stencil: usize, turn: u32): u32 {
  for (let slot = Slot.a; slot <= Slot.c; slot++) if (rowIn(stencil, slot).twin) return rowIn(stencil, slot).twin - 1;
  return turn - twinDistance;
}

export function setTwin(row: Row, turn: u32, twin: u32): void {
  row.twin = twin + 1;
  twinDistance = turn - twin;
}

/** Records a row's value. One that was copied takes over the miss of its neighbour. */
// @inline
export function learn(stencil: usize, mode: Mode, value: f64, fitted: f64): void {
  const row = rowIn(stencil, Slot.self);
  row.value = value;
  row.mode = mode;
  row.miss = mode < Mode.copyA || mode >= Mode.twin ? tame(value - fitted) : rowIn(stencil, mode - Mode.copyA).miss;
  if (mode == Mode.guide) guideError = follow(guideError, value - row.guide);
  if (mode == Mode.boundary) boundaryError = follow(boundaryError, value - row.boundary);
}

/** A running mean that one outlier cannot spoil. */
function follow(error: f64, miss: f64): f64 {
  return 0.875 * error + 0.125 * min(abs(miss) / reach, min(8 * (error + unit / reach), 1));
}

/** The word of the value that a key stands for. */
// @inline
export function wordOfKey(column: Column, key: i64): i64 {
  return column.scale == Scale.words ? key : column.wordOf(column.numberOf(key));
}

/** The number of bits after a token. Below 4 a number is its own token; others give their length and second bit. */
export function extraBitsOf(token: u32): u32 {
  return max<i32>((token >> 1) - 1, 0);
}
