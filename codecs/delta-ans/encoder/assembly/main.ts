// Encodes the columns of `delta-ans`. ../../spec.md gives the format.

import { BitWriter } from "../../../shared/kernels/assembly/encoder/bits";
import { allocate, allocateItems, create, mark, release } from "../../../shared/kernels/assembly/memory";
import { Column, Scale } from "../../../shared/numbers/assembly/column";
import { lanesIn, loadKeys, loadWords, storeKeys, wordsIn } from "../../decoder/assembly/lanes";
import { makeDictionary } from "./dictionary";
import { bestLag, bitsAtLag, placeOf, subtractAtLag } from "./lags";
import { writeSequence } from "./lists";

const MAX_LAGS: u32 = 5;
/** One more difference is taken only if it saves this many bits a key. */
const MIN_GAIN: f32 = 0.2;
/** How many earlier columns are tried as a base, and on how many rows. */
const MAX_BACK: u32 = 8, BASE_SAMPLES: u32 = 96;

let output!: BitWriter, isFromPrevious = false;

/** Returns the address of the bytes. `previous` is the address of the array of the step before, or 0. */
export function encode(columns: usize, count: u32, rows: u32, previous: usize): usize {
  const keys = allocateItems(rows, 4), others = allocateItems(rows, 4);
  // A lane can take 8 bytes a key in a short list, and a column has up to three lanes.
  output = BitWriter.open(count * (3 * 4096 + rows * (Column.at(columns, 0).width == 8 ? 18 : 12)));
  isFromPrevious = false;
  for (let index: u32 = 0; index < count; index++) {
    const column = Column.at(columns, index), before = previous ? previous + index * column.width : 0;
    const base = chooseBase(column, index, rows, before);
    isFromPrevious = isFromPrevious || base == 1;
    output.number(base);
    const start = mark(), rebuilt = column.scale == Scale.words ? column : blankLike(column, rows);
    for (let lane: u32 = 0; lane < lanesIn(column); lane++) {
      loadKeys(column, column.data, lane, rows, keys);
      if (rebuilt != column) storeKeys(rebuilt, lane, rows, keys);
      if (base > 0) {
        loadKeys(column, base == 1 ? before : column.data - (base - 1) * column.width, lane, rows, others);
        subtractLane(keys, others, rows);
      }
      writeLane(keys, rows, 8 * min<u32>(column.width, 4));
    }
    for (let word: u32 = 0; rebuilt != column && word < wordsIn(column); word++) {
      loadWords(column, word, rows, keys);
      loadWords(rebuilt, word, rows, others);
      const differs = subtractLane(keys, others, rows);
      output.bits(u32(differs), 1);
      if (differs) writeLane(keys, rows, 32);
    }
    release(start);
  }
  return output.start;
}

export function encodedLength(): usize {
  return output.length;
}

export function usedPrevious(): bool {
  return isFromPrevious;
}

function blankLike(column: Column, rows: u32): Column {
  const blank = create<Column>();
  memory.copy(changetype<usize>(blank), changetype<usize>(column), offsetof<Column>());
  blank.stride = column.width;
  blank.data = allocateItems(rows, column.width);
  return blank;
}

/** 0 for no base, 1 for the step before, and otherwise one more than the number of columns back. */
function chooseBase(column: Column, index: u32, rows: u32, before: usize): u32 {
  if (rows < 2 || index == 0 && before == 0) return 0;
  let best: u32 = 0, least = bitsAgainst(column, 0, rows) - BASE_SAMPLES / 2;
  for (let base: u32 = before ? 1 : 2; base <= min(index, MAX_BACK) + 1; base++) {
    const bits = bitsAgainst(column, base == 1 ? before : column.data - (base - 1) * column.width, rows);
    if (bits >= least) continue;
    best = base;
    least = bits;
  }
  return best;
}

/** The bits of a sample of words less those at `base`, or of their differences from row to row if that is less. */
function bitsAgainst(column: Column, base: usize, rows: u32): i32 {
  const own = column.data;
  let plain = 0, changes = 0;
  for (let sample: u32 = 0; sample < BASE_SAMPLES; sample++) {
    const row = placeOf(sample, 1, rows);
    let here = column.word(row), before = column.word(row - 1);
    if (base) {
      column.data = base;
      here -= column.word(row);
      before -= column.word(row - 1);
      column.data = own;
    }
    plain += 64 - i32(clz(abs(here)));
    changes += 64 - i32(clz(abs(here - before)));
  }
  return min(plain, changes);
}

/** Returns whether any difference is not 0. */
function subtractLane(keys: usize, others: usize, count: u32): bool {
  v128.store(keys + 4 * count, v128.load(others + 4 * count));
  let any = i32x4.splat(0);
  for (const end = keys + 4 * count; keys < end; keys += 16, others += 16) {
    const differences = i32x4.sub(v128.load(keys), v128.load(others));
    v128.store(keys, differences);
    any = v128.or(any, differences);
  }
  return v128.any_true(any);
}

/** Only the low `bits` of each key matter. */
function writeLane(keys: usize, rows: u32, bits: u32): void {
  const start = mark(), dictionary = allocateItems(rows, 4);
  const entries = makeDictionary(keys, rows, min(bitsAtLag(keys, rows, 0), bitsAtLag(keys, rows, 1)), dictionary);
  output.number(entries);
  if (entries > 0) writeDifferences(dictionary, entries, 32);
  writeDifferences(keys, rows, entries > 0 ? 32 : bits);
  release(start);
}

/** Takes differences for as long as that helps. */
function writeDifferences(keys: usize, count: u32, keyBits: u32): void {
  const lags = allocate(4 * MAX_LAGS);
  let taken: u32 = 0;
  for (let bits = bitsAtLag(keys, count, 0); taken < MAX_LAGS && bits > MIN_GAIN; taken++) {
    // The first difference takes out the trend, which would hide the strides.
    const lag = taken == 0 && bitsAtLag(keys, count, 1) < bits - 1 ? 1 : bestLag(keys, count);
    const after = bitsAtLag(keys, count, lag);
    if (after > bits - MIN_GAIN) break;
    subtractAtLag(keys, count, lag);
    store<u32>(lags + 4 * taken, lag);
    bits = after;
  }
  output.number(taken);
  for (let k: u32 = 0; k < taken; k++) output.number(load<u32>(lags + 4 * k) - 1);
  for (let at = keys, end = keys + 4 * count; at < end; at += 16) {
    const four = i32x4.shr_s(i32x4.shl(v128.load(at), 32 - keyBits), 32 - keyBits);
    v128.store(at, v128.xor(i32x4.shl(four, 1), i32x4.shr_s(four, 31)));
  }
  writeSequence(output, keys, count);
}
