// Reads lists of unsigned 32-bit numbers.

import { BitReader, bitsAt } from "../../../shared/kernels/assembly/bits";
import { allocate, allocateItems, check, mark, release } from "../../../shared/kernels/assembly/memory";
import { SymbolReader } from "../../../shared/kernels/assembly/symbols";
import { baseOf, extraBitsOfToken } from "../../../shared/kernels/assembly/tokens";

/** Tokens are decoded this many at a time, so that they stay in the first cache. */
const BATCH: u32 = 2048;

/** A list with literals and matches. */
export function readSequence(reader: BitReader, target: usize, count: u32): void {
  const matches = reader.upTo(count);
  if (matches == 0) return readList(reader, target, count);
  const start = mark(), gaps = allocateItems(matches, 12), lengths = gaps + 4 * matches;
  const distances = lengths + 4 * matches, end = target + 4 * count;
  for (let list: u32 = 0; list < 3; list++) readList(reader, gaps + 4 * matches * list, matches);
  let spare = count;
  for (let at = lengths; at < distances; at += 4) {
    check(load<u32>(at) <= spare);
    spare -= load<u32>(at);
  }
  let literals = allocateItems(spare, 4), at = target;
  readList(reader, literals, spare);
  for (let match: u32 = 0; match < 4 * matches; match += 4) {
    const gap = load<u32>(gaps + match), length = load<u32>(lengths + match) << 2;
    const distance = load<u32>(distances + match);
    check(gap <= spare && distance <= gap + (at - target >> 2));
    spare -= gap;
    copyForward(at, literals, 4 * gap);
    literals += 4 * gap;
    at += 4 * gap;
    if (distance >= 4) copyForward(at, at - 4 * distance, length);
    else if (distance == 0) { for (let k: u32 = 0; k < length; k += 16) v128.store(at + k, i32x4.splat(0)); }
    else for (let k: u32 = 0; k < length; k += 4) store<u32>(at + k, load<u32>(at + k - 4 * distance));
    at += length;
  }
  copyForward(at, literals, end - at);
  release(start);
}

/** It may write past the end. */
function copyForward(target: usize, source: usize, bytes: u32): void {
  for (let k: u32 = 0; k < bytes; k += 16) v128.store(target + k, v128.load(source + k));
}

function readList(reader: BitReader, target: usize, count: u32): void {
  if (count == 0) return;
  if (reader.bits(1)) return readTokens(reader, target, count);
  const order = reader.bits(5);
  for (const end = target + 4 * count; target < end; target += 4) {
    store<u32>(target, reader.number() << order | reader.bits(order));
  }
}

function readTokens(reader: BitReader, target: usize, count: u32): void {
  const start = mark(), symbols = SymbolReader.open(reader, 1), tokens = allocate(BATCH), meanings = allocate(8 * 256);
  for (let token: u32 = 0; token < 256; token++) {
    store<u32>(meanings + 8 * token, baseOf(token & 127));
    store<u32>(meanings + 8 * token, extraBitsOfToken(token & 127), 4);
  }
  let position = reader.position;
  for (let done: u32 = 0; done < count; done += BATCH) {
    const batch = min(BATCH, count - done);
    symbols.fill(tokens, batch);
    for (let at = tokens; at < tokens + batch; at++, target += 4) {
      const meaning = meanings + 8 * u32(load<u8>(at)), extra = load<u32>(meaning, 4);
      store<u32>(target, load<u32>(meaning) + u32(bitsAt(position, extra)));
      position += extra;
    }
  }
  reader.position = position;
  symbols.finish();
  release(start);
}
