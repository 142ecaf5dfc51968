// Encodes a column of `stencil`. ../../spec.md gives the format.

import { BitWriter } from "../../../shared/kernels/assembly/encoder/bits";
import { writeSymbols } from "../../../shared/kernels/assembly/encoder/symbols";
import { allocateItems, mark, release } from "../../../shared/kernels/assembly/memory";
import { Column, Scale } from "../../../shared/numbers/assembly/column";
import {
  aim,
  beginColumn,
  centre,
  context,
  CORRECTION_CONTEXT,
  expected,
  extraBitsOf,
  indexAt,
  learn,
  Mode,
  MODE_CONTEXTS,
  modeContext,
  nearTwin,
  predict,
  rowAt,
  rowCount,
  rowIn,
  setTwin,
  stencils,
  tame,
  TOKEN_CONTEXTS,
  TWIN_CONTEXT,
  WIDE_CONTEXT,
  wordOfKey,
} from "../../decoder/assembly/model";
import { Slot, STENCIL_BYTES } from "../../decoder/assembly/stencils";
import { fitWeights, isSharp } from "./fit";
import { beginModes, chooseMode, twin } from "./modes";

export * from "../../decoder/assembly/shared";

/** Room for the weights and the tables, and the most that a row can take: its symbols, and its other bits. */
const HEAD_BYTES: u32 = 1 << 17, SYMBOL_BYTES: u32 = 5, EXTRA_BYTES: u32 = 16;
const GLANCES: u32 = 256;

let output!: BitWriter, extras!: BitWriter, tokensEnd: usize = 0;

/** Returns the address of the bytes, which last until the next allocation. */
export function encodeColumn(
  columns: usize,
  index: u32,
  guide: usize,
  boundary: usize,
  second: usize,
  budget: u32,
  rounds: u32,
): usize {
  const start = mark(), column = Column.at(columns, index);
  const modes = allocateItems(rowCount, 2), tokens = tokensEnd = allocateItems(rowCount, 4);
  const keys = allocateItems(rowCount, 8);
  output = BitWriter.open(HEAD_BYTES + (SYMBOL_BYTES + EXTRA_BYTES) * rowCount);
  extras = BitWriter.open(EXTRA_BYTES * rowCount);
  beginColumn(column, guide, boundary, second);
  let hasModes = false, hasCorrections = false;
  for (let turn: u32 = 0; turn < rowCount; turn++) {
    const key = column.key(indexAt(turn)), word = rowAt(turn).word = column.word(indexAt(turn));
    store<i64>(keys + 8 * turn, key);
    rowAt(turn).value = tame(column.numberOfWord(word));
    if (column.scale != Scale.words && wordOfKey(column, key) != word) hasCorrections = true;
  }
  const isGuided = guide != 0 && isOftenSharp();
  fitWeights(output, budget, rounds, isGuided);
  beginModes(column, index, !isGuided);
  for (let turn: u32 = 0, mode = Mode.fitted; turn < rowCount; turn++) {
    const stencil = stencils + STENCIL_BYTES * turn, row = rowAt(turn), key = load<i64>(keys + 8 * turn);
    const fitted = predict(stencil), table = modeContext(stencil, mode);
    aim(column, stencil, Mode.fitted, fitted);
    mode = chooseMode(column, turn, table, key, fitted, isGuided);
    store<u16>(modes + 2 * turn, table << 8 | mode);
    if (mode != Mode.fitted) hasModes = true;
    if (mode >= Mode.newTwin) writeResidual(i32(twin - nearTwin(stencil, turn)), TWIN_CONTEXT, 0);
    if (mode >= Mode.twin) setTwin(row, turn, twin);
    if (mode < Mode.copyA) {
      if (mode != Mode.fitted) aim(column, stencil, mode, fitted);
      writeResidual((context == WIDE_CONTEXT ? key ^ key >> 63 : key) - centre, context, expected);
      if (context == WIDE_CONTEXT) extras.bits(u32(key < 0), 1);
      if (hasCorrections) writeResidual(row.word - wordOfKey(column, key), CORRECTION_CONTEXT, 0);
    }
    learn(stencil, mode, row.value, fitted);
  }
  output.bits(u32(hasModes) | u32(hasCorrections) << 1, 2);
  writeSymbols(output, tokens, u32(tokensEnd - tokens) >> 1, TOKEN_CONTEXTS);
  if (hasModes) writeSymbols(output, modes, rowCount, MODE_CONTEXTS);
  output.bytes(extras.start, extras.length);
  release(start);
  return output.start;
}

export function encodedLength(): usize {
  return output.length;
}

/** The share of a sample of rows in which a guide all but equals the value. */
export function shareMatched(columns: usize, index: u32, guide: usize): f64 {
  const column = Column.at(columns, index);
  let matched: u32 = 0, varying: u32 = 1;
  for (let k: u32 = 1; k <= GLANCES; k++) {
    const row = 1 + u32(u64(k * 0x9e3779b9) * (rowCount - 1) >> 32);
    const value = column.numberOfWord(column.word(row)), before = column.numberOfWord(column.word(row - 1));
    matched += u32(
      isSharp(value, load<f64>(guide + 8 * row), before) && abs(value - load<f64>(guide + 8 * row)) < 1e-6 * abs(value),
    );
    varying += u32(value != before);
  }
  return f64(matched) / f64(varying);
}

function isOftenSharp(): bool {
  let sharp: u32 = 0;
  for (let k: u32 = 1; k <= GLANCES; k++) {
    const stencil = stencils + STENCIL_BYTES * u32(u64(k * 0x9e3779b9) * rowCount >> 32);
    const row = rowIn(stencil, Slot.self);
    sharp += u32(isSharp(row.value, row.guide, rowIn(stencil, Slot.a).value));
  }
  return sharp > GLANCES / 16;
}

// @inline
function writeResidual(residual: i64, table: u32, shift: u32): void {
  const ordinal = u64(residual << 1 ^ residual >> 63), extra = 62 - u32(clz(ordinal | 2));
  const token = 2 * extra + u32(ordinal >> extra), rest = ordinal & (u64(1) << extraBitsOf(token)) - 1;
  store<u16>(tokensEnd, table << 8 | token - shift + 128);
  tokensEnd += 2;
  extras.bits(u32(rest), min<u32>(extra, 32));
  if (extra > 32) extras.bits(u32(rest >> 32), extra - 32);
}
