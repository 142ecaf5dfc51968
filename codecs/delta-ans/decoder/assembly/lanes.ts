// A column as lanes: lists of 32-bit keys, one for each row.

import { Column, ordered32, Scale, Type } from "../../../shared/numbers/assembly/column";

/** A 64-bit value has two words, the low one first. */
export function wordsIn(column: Column): u32 {
  return column.width == 8 ? 2 : 1;
}

export function lanesIn(column: Column): u32 {
  return column.scale == Scale.words ? wordsIn(column) : 1;
}

/** The keys of the rows at `data`, which are laid out like the column's own. */
export function loadKeys(column: Column, data: usize, lane: u32, rows: u32, keys: usize): void {
  const own = column.data;
  column.data = data;
  if (column.scale == Scale.words) loadWords(column, lane, rows, keys);
  else for (let row: u32 = 0; row < rows; row++) store<i32>(keys + 4 * row, i32(column.key(row)));
  column.data = own;
}

export function storeKeys(column: Column, lane: u32, rows: u32, keys: usize): void {
  if (column.scale == Scale.words) return storeWords(column, lane, rows, keys);
  const stride = column.stride, isFloat32 = column.type == Type.float32;
  for (let at = column.data, end = keys + 4 * rows; keys < end; keys += 4, at += stride) {
    const number = column.numberOf(load<i32>(keys));
    if (isFloat32) store<f32>(at, f32(number));
    else store<f64>(at, number);
  }
}

export function loadWords(column: Column, word: u32, rows: u32, keys: usize): void {
  const stride = column.stride, end = keys + 4 * rows, spare = 32 - 8 * min<u32>(column.width, 4);
  let at = column.data + 4 * word;
  if (hasSign(column, word)) { for (; keys < end; keys += 4, at += stride) store<i32>(keys, ordered32(load<i32>(at))); }
  else if (column.type & 1) {
    for (; keys < end; keys += 4, at += stride) store<u32>(keys, load<u32>(at) << spare >> spare);
  } else for (; keys < end; keys += 4, at += stride) store<i32>(keys, load<i32>(at) << spare >> spare);
}

export function storeWords(column: Column, word: u32, rows: u32, keys: usize): void {
  const stride = column.stride, end = keys + 4 * rows, width = column.width;
  let at = column.data + 4 * word;
  if (hasSign(column, word)) { for (; keys < end; keys += 4, at += stride) store<i32>(at, ordered32(load<i32>(keys))); }
  else if (width >= 4) { for (; keys < end; keys += 4, at += stride) store<i32>(at, load<i32>(keys)); }
  else if (width == 2) { for (; keys < end; keys += 4, at += stride) store<i16>(at, load<i32>(keys)); }
  else for (; keys < end; keys += 4, at += stride) store<i8>(at, load<i32>(keys));
}

/** Whether the word holds the sign of a float. */
function hasSign(column: Column, word: u32): bool {
  return column.type == Type.float32 + word;
}

/** Adds `others` to `keys`, from the front, four at a time. It may run past the end. */
export function addLane(keys: usize, others: usize, count: u32): void {
  for (const end = keys + 4 * count; keys < end; keys += 16, others += 16) {
    v128.store(keys, i32x4.add(v128.load(keys), v128.load(others)));
  }
}
