// Decodes the columns of `delta-ans`. ../../spec.md gives the format.

import { BitReader } from "../../../shared/kernels/assembly/bits";
import { allocate, allocateItems, check, mark, release } from "../../../shared/kernels/assembly/memory";
import { Column, Scale } from "../../../shared/numbers/assembly/column";
import { addLane, lanesIn, loadKeys, loadWords, storeKeys, storeWords, wordsIn } from "./lanes";
import { readSequence } from "./lists";

const MAX_LAGS: u32 = 7;

/** `previous` is the address of the array of the step before, or 0. */
export function decode(data: usize, length: usize, columns: usize, count: u32, rows: u32, previous: usize): void {
  const reader = BitReader.open(data, length), keys = allocateItems(rows, 4), others = allocateItems(rows, 4);
  for (let index: u32 = 0; index < count; index++) {
    const column = Column.at(columns, index), base = reader.upTo(index + 1);
    check(base != 1 || previous != 0);
    const baseData = base == 1 ? previous + index * column.width : column.data - (base - 1) * column.width;
    for (let lane: u32 = 0; lane < lanesIn(column); lane++) {
      readLane(reader, keys, rows);
      if (base > 0) {
        loadKeys(column, baseData, lane, rows, others);
        addLane(keys, others, rows);
      }
      storeKeys(column, lane, rows, keys);
    }
    for (let word: u32 = 0; column.scale != Scale.words && word < wordsIn(column); word++) {
      if (!reader.bits(1)) continue;
      readLane(reader, keys, rows);
      loadWords(column, word, rows, others);
      addLane(keys, others, rows);
      storeWords(column, word, rows, keys);
    }
  }
  reader.finish();
}

function readLane(reader: BitReader, keys: usize, rows: u32): void {
  const start = mark(), entries = reader.upTo(rows), dictionary = allocateItems(entries, 4);
  if (entries > 0) readDifferences(reader, dictionary, entries);
  readDifferences(reader, keys, rows);
  for (const end = keys + 4 * rows; entries > 0 && keys < end; keys += 4) {
    store<u32>(keys, load<u32>(dictionary + 4 * min(load<u32>(keys), entries - 1)));
  }
  release(start);
}

function readDifferences(reader: BitReader, keys: usize, count: u32): void {
  const lagCount = reader.upTo(MAX_LAGS), lags = allocate(4 * MAX_LAGS);
  for (let k: u32 = 0; k < lagCount; k++) store<u32>(lags + 4 * k, 1 + reader.upTo(count - 1));
  readSequence(reader, keys, count);
  for (let at = keys, end = keys + 4 * count; at < end; at += 16) {
    const four = v128.load(at);
    v128.store(at, v128.xor(i32x4.shr_u(four, 1), i32x4.shr_s(i32x4.shl(four, 31), 31)));
  }
  for (let k: u32 = 0; k < lagCount; k++) addAtLag(keys, count, load<u32>(lags + 4 * k));
}

function addAtLag(keys: usize, count: u32, lag: u32): void {
  const end = keys + 4 * count, zero = i32x4.splat(0);
  if (lag >= 4) addLane(keys + 4 * lag, keys, count - lag);
  else if (lag > 1) {
    for (let at = keys + 4 * lag; at < end; at += 4) store<i32>(at, load<i32>(at) + load<i32>(at - 4 * lag));
  } else {
    // A prefix sum across the lanes of a vector.
    for (let at = keys, before = zero; at < end; at += 16) {
      let sums = v128.load(at);
      sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 3, 4, 5, 6));
      sums = i32x4.add(sums, v128.shuffle<i32>(zero, sums, 2, 3, 4, 5));
      v128.store(at, i32x4.add(sums, before));
      before = i32x4.add(before, v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
    }
  }
}
