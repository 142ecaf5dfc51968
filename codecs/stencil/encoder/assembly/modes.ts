// Chooses where each value comes from, by what each mode has cost so far.

import { allocateItems, allocateZeros } from "../../../shared/kernels/assembly/memory";
import { Column, Scale } from "../../../shared/numbers/assembly/column";
import { item, scramble, setItem } from "../../decoder/assembly/mesh";
import {
  expected,
  indexAt,
  Mode,
  MODE_CONTEXTS,
  MODES,
  nearTwin,
  rowAt,
  rowCount,
  rowIn,
  stencils,
  usualTwin,
} from "../../decoder/assembly/model";
import { Slot, STENCIL_BYTES } from "../../decoder/assembly/stencils";
import { logOf } from "./fit";

/** A mode other than the fit must save this many bits, or chance alone would spread the choices. */
const MARGIN: f64 = 1.5;
/** A new twin is taken to pay for this many of the rows after it, if they have twins at the same distance. */
const LOOKAHEAD: u32 = 3;
/** How many of the later columns a twin is compared in. */
const MAX_LATER: u32 = 2;

/** The turn of the twin, if the mode has one. */
export let twin: u32 = 1;
let counts: usize = 0, latest: usize = 0, hashBits: u32 = 0, later: u32 = 0, seeksRows = false, seeksValues = false;
let best = Mode.fitted, least: f64 = 0, tally: usize = 0;

export function beginModes(column: Column, index: u32, mayHaveTwins: bool): void {
  later = min(column.stride / column.width - 1 - index, MAX_LATER);
  counts = allocateItems(MODE_CONTEXTS * MODES, 4);
  for (let k: u32 = 0; k < MODE_CONTEXTS * MODES; k++) setItem(counts, k, k % MODES == Mode.fitted ? 16 : 1);
  seeksRows = mayHaveTwins && later > 0 && repeatsOften(column, true);
  seeksValues = mayHaveTwins && repeatsOften(column, false);
  if (seeksRows || seeksValues) clearHashes(2 * rowCount);
}

function clearHashes(count: u32): void {
  hashBits = min<u32>(32 - clz(count | 1), 20);
  latest = allocateZeros(1 << hashBits, 4);
}

// @inline
function hashOfValue(turn: u32): u64 {
  const word = rowAt(turn).word;
  return scramble(word ^ word >> 63);
}

function hashOfRow(column: Column, turn: u32): u64 {
  let hash = hashOfValue(turn);
  for (let k: u32 = 1; k <= later; k++) {
    const word = laterWord(column, k, turn);
    hash = scramble(hash ^ word ^ word >> 63);
  }
  return hash;
}

function laterWord(column: Column, ahead: u32, turn: u32): i64 {
  return Column.at(changetype<usize>(column), ahead).word(indexAt(turn));
}

/** Whether a search for twins would find many. The sample is chosen by hash, so that it holds both of a pair. */
function repeatsOften(column: Column, asRows: bool): bool {
  let seen: u32 = 0, found: u32 = 0;
  clearHashes(rowCount >> 3);
  for (let turn: u32 = 1; turn < rowCount; turn++) {
    if (hashOfValue(turn) >> 24 & 15) continue;
    const hash = asRows ? hashOfRow(column, turn) : hashOfValue(turn), other = exchange(hash, turn);
    seen++;
    if (hash != (asRows ? hashOfRow(column, other) : hashOfValue(other))) continue;
    // Among decimals and integers a value often recurs by chance, but the one before it then does not.
    const before = hashOfValue(turn - 1), isRun = before == hashOfValue(max<u32>(other, 1) - 1);
    found += u32(asRows || isRun || column.scale != Scale.codebook && column.isGraded);
  }
  return found > seen >> 6;
}

// @inline
function consider(mode: Mode, bits: f64): void {
  const cost = bits - logOf(item(tally, mode));
  if (cost >= least) return;
  least = cost;
  best = mode;
}

// @inline
function bitsOf(column: Column, key: i64, number: f64): f64 {
  return logOf(abs(f64(key - column.keyOf(number))) + 0.5) + 2;
}

/** Whether two words are equal but for the sign of a float. */
function areTwins(a: i64, b: i64): bool {
  return a == b || a == ~b;
}

/** `aim` must have been called for the fit. */
// @inline
export function chooseMode(column: Column, turn: u32, context: u32, key: i64, fitted: f64, isGuided: bool): Mode {
  const stencil = stencils + STENCIL_BYTES * turn, row = rowIn(stencil, Slot.self), word = rowAt(turn).word;
  // A residual far below the expected one costs as much as that does.
  const fittedBits = max(bitsOf(column, key, fitted), 0.5 * f64(expected));
  tally = counts + 4 * MODES * context;
  least = Infinity;
  consider(Mode.fitted, fittedBits - MARGIN);
  if (isGuided) consider(Mode.guide, bitsOf(column, key, row.guide));
  if (isGuided && row.boundary != row.guide) consider(Mode.boundary, bitsOf(column, key, row.boundary));
  for (let slot: i32 = Slot.c; turn > 0 && slot >= Slot.a; slot--) {
    if (rowIn(stencil, slot).word == word) {
      consider(Mode.copyA + slot, 0);
    }
  }
  const usual = twin = usualTwin(row, turn);
  if (usual < turn && areTwins(word, rowAt(usual).word)) consider(Mode.twin + i32(word != rowAt(usual).word), 0);

  // A twin of the whole row pays again in each later column. Failing that, one of this value may start a run.
  if (seeksRows && row.twin == 0) {
    considerNewTwin(column, turn, exchange(hashOfRow(column, turn), turn), fittedBits, true);
  }
  const ofValue = seeksValues ? exchange(hashOfValue(turn), turn) : turn;
  if (ofValue < turn && best < Mode.copyA) considerNewTwin(column, turn, ofValue, fittedBits, false);
  setItem(tally, best, item(tally, best) + 2);
  return best;
}

/** Notes the turn at which a hash was seen, and returns the one before. */
function exchange(hash: u64, turn: u32): u32 {
  const place = u32(hash >> 64 - hashBits), other = item(latest, place);
  setItem(latest, place, turn);
  return other;
}

function considerNewTwin(column: Column, turn: u32, other: u32, fittedBits: f64, isOfRow: bool): void {
  const word = rowAt(turn).word;
  if (other >= turn || !areTwins(word, rowAt(other).word) || best >= Mode.twin && other == twin) return;
  let repeats: u32 = 0;
  for (let k: u32 = 1; isOfRow && k <= later; k++) {
    repeats += u32(areTwins(laterWord(column, k, turn), laterWord(column, k, other)));
  }
  if (best >= Mode.copyA) repeats = 0;
  for (let k: u32 = 1; best < Mode.copyA && k <= LOOKAHEAD && turn + k < rowCount; k++, repeats++) {
    if (!areTwins(rowAt(turn + k).word, rowAt(other + k).word)) break;
  }
  const jump = i32(other - nearTwin(stencils + STENCIL_BYTES * turn, turn)), before = least;
  const bits = logOf(abs(f64(jump)) + 1) + 3 - f64(repeats) * max(fittedBits - 4, 0);
  consider(Mode.newTwin + i32(word != rowAt(other).word), bits);
  if (least < before) twin = other;
}
