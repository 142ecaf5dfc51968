// Decodes a column of `stencil`. ../../spec.md gives the format.

import { BitReader, bitsAt } from "../../../shared/kernels/assembly/bits";
import { check, mark, release } from "../../../shared/kernels/assembly/memory";
import { SymbolReader } from "../../../shared/kernels/assembly/symbols";
import { Column } from "../../../shared/numbers/assembly/column";
import { item } from "./mesh";
import {
  aim,
  beginColumn,
  centre,
  context,
  CORRECTION_CONTEXT,
  expected,
  extraBitsOf,
  FEATURES,
  learn,
  Mode,
  MODE_CONTEXTS,
  modeContext,
  MODES,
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
  usualTwin,
  WEIGHT_BYTES,
  weights,
  WIDE_CONTEXT,
  wordOfKey,
} from "./model";
import { KINDS, Slot, STENCIL_BYTES } from "./stencils";

export * from "./shared";

export function decodeColumn(
  data: usize,
  length: usize,
  columns: usize,
  index: u32,
  guide: usize,
  boundary: usize,
  second: usize,
): void {
  const start = mark(), reader = BitReader.open(data, length), column = Column.at(columns, index);
  beginColumn(column, guide, boundary, second);
  readWeights(reader);
  const hasModes = reader.bits(1) != 0, hasCorrections = reader.bits(1) != 0;
  const tokens = SymbolReader.open(reader, TOKEN_CONTEXTS);
  const modes = hasModes ? SymbolReader.open(reader, MODE_CONTEXTS) : tokens;
  for (let turn: u32 = 0, mode = Mode.fitted; turn < rowCount; turn++) {
    const stencil = stencils + STENCIL_BYTES * turn, row = rowIn(stencil, Slot.self);
    if (hasModes) mode = modes.next(modeContext(stencil, mode));
    check(u32(mode) < MODES && (turn > 0 || mode < Mode.copyA) && usize(reader.position >> 3) <= reader.end);
    const fitted = mode < Mode.copyA || mode >= Mode.twin ? predict(stencil) : 0;
    let word: i64;
    if (mode < Mode.copyA) {
      aim(column, stencil, mode, fitted);
      let key = centre + readResidual(reader, tokens.next(context) + expected);
      if (context == WIDE_CONTEXT) key ^= -i64(reader.bits(1));
      word = wordOfKey(column, key);
      if (hasCorrections) word += readResidual(reader, tokens.next(CORRECTION_CONTEXT));
    } else if (mode < Mode.twin) word = rowIn(stencil, mode - Mode.copyA).word;
    else {
      const twin = mode < Mode.newTwin
        ? usualTwin(row, turn)
        : nearTwin(stencil, turn) + u32(readResidual(reader, tokens.next(TWIN_CONTEXT)));
      check(twin < turn);
      setTwin(row, turn, twin);
      word = rowAt(twin).word ^ -i64(mode & 1);
    }
    column.setWord(item(stencil, Slot.row), row.word = word);
    learn(stencil, mode, tame(column.numberOfWord(word)), fitted);
  }
  tokens.finish();
  modes.finish();
  reader.finish();
  release(start);
}

function readWeights(reader: BitReader): void {
  for (let kind: u32 = 0; kind < KINDS; kind++) {
    if (!reader.bits(1)) continue;
    for (let k: u32 = 0, exponent = 0; k < FEATURES; k++) {
      const steps = reader.signed(), at = weights + WEIGHT_BYTES * kind + 8 * k;
      if (steps == 0) continue;
      exponent += reader.signed();
      store<f64>(at, load<f64>(at) + f64(steps) * reinterpret<f64>(u64(exponent + 1023 & 2047) << 52));
    }
  }
}

// @inline
function readResidual(reader: BitReader, symbol: u32): i64 {
  const token = symbol & 127, extra = extraBitsOf(token), position = reader.position;
  let ordinal = u64(token < 2 ? token : 2 | token & 1) << extra | bitsAt(position, min<u32>(extra, 32));
  if (extra > 32) ordinal |= bitsAt(position + 32, extra - 32) << 32;
  reader.position = position + extra;
  return ordinal >> 1 ^ -(ordinal & 1);
}
