// Follows the tokens of a chunk back to indices.

import { BitReader, bitsAt, unzigzag } from "../../../shared/kernels/assembly/bits";
import { MAX_ROWS, openChain, tableMap } from "../../../shared/kernels/assembly/chains";
import { LOW_STATE } from "../../../shared/kernels/assembly/frequencies";
import { allocate, check, mark, release } from "../../../shared/kernels/assembly/memory";
import { advance, SymbolReader } from "../../../shared/kernels/assembly/symbols";
import { passMatch, startOf, types } from "./chunk";
import { addCell, cornersOf, entryOfLink, needLinks, planOf } from "./links";
import {
  DIRECT,
  FAR_STEP,
  LINK,
  LONG_BITS,
  MATCH,
  MIN_FAR_BITS,
  NEAR,
  SHARED,
  SHORT_BITS,
  STEP,
  STEP_CLASSES,
} from "./tokens";

export { placeChunk } from "./chunk";
export { placeLinks } from "./links";

/** What a copy or a step stands for: the least distance and size, and the raw bits that are added to each. */
@unmanaged
class Move {
  distance: u32;
  /** The size is the zigzagged difference. */
  size: u32;
  distanceBits: u32;
  rawBits: u32;
}

function moveOf(moves: usize, token: u32): Move {
  return changetype<Move>(moves + token * offsetof<Move>());
}

function define(move: Move, distance: u32, distanceBits: u32, size: u32, sizeBits: u32): void {
  move.distance = distance;
  move.size = size;
  move.distanceBits = distanceBits;
  move.rawBits = distanceBits + sizeBits;
}

function listMoves(widest: u32): usize {
  const moves = allocate(LINK * offsetof<Move>());
  for (let token: u32 = 0; token < FAR_STEP; token++) {
    const bits = token < DIRECT ? 0 : 3 + (token - DIRECT >> 1);
    define(moveOf(moves, token), token < DIRECT ? token : (2 | token & 1) << bits, bits, 0, 0);
  }
  for (let i: u32 = 0; i < STEP - FAR_STEP; i++) {
    const bits = MIN_FAR_BITS - 1 + (i >> 1);
    define(moveOf(moves, FAR_STEP + i), 1 << bits, bits, 1, i & 1 ? LONG_BITS : SHORT_BITS);
  }
  for (let i: u32 = 0; i < LINK - STEP; i++) {
    const source = i / STEP_CLASSES, size = i % STEP_CLASSES, isAny = size == STEP_CLASSES - 1;
    const bits = size < 4 ? 0 : isAny ? widest : size - 2, least = size < 4 ? size : isAny ? 0 : 1 << bits;
    define(moveOf(moves, STEP + i), source > SHARED ? NEAR : source, source == SHARED ? 2 : 0, least + 1, bits);
  }
  return moves;
}

/** Decodes the cells of the chunk. */
export function decode(data: usize, length: usize, cellCount: u32, highest: i32): void {
  const start = mark(), reader = BitReader.open(data, length), hasLinks = reader.bits(1);
  const moves = listMoves(reader.upTo(32)), symbols = openChain(reader);
  if (hasLinks) {
    needLinks();
    decodeCells(reader, symbols, moves, cellCount, highest, true);
  } else decodeCells(reader, symbols, moves, cellCount, highest, false);
  symbols.finish();
  reader.finish();
  release(start);
}

// @inline
function decodeCells(
  reader: BitReader,
  symbols: SymbolReader,
  moves: usize,
  cellCount: u32,
  highest: i32,
  hasLinks: bool,
): void {
  const precision = symbols.precision, slots = symbols.slots, map = tableMap;
  let state = symbols.state, nextState = symbols.nextState, word = symbols.at, position = reader.position;
  let token: u32 = 0, matchDistance: u32 = 0, at = startOf(0);
  for (let cell: u32 = 0; cell < cellCount;) {
    const start = at, end = startOf(cell + 1), plan = hasLinks ? planOf(load<u8>(types + cell)) : 0;
    const corners = hasLinks ? cornersOf(plan, end - start >> 2) : 0;
    for (let row: u32 = 0; at < end; at += 4, row = row + 256 & 256 * MAX_ROWS - 1) {
      const table = u32(load<u8>(map + row + token));
      const slot = load<u32>(slots + 4 * (table << precision | state & (1 << precision) - 1));
      const rest = advance(state, slot, precision), isLow = rest < LOW_STATE;
      state = nextState;
      nextState = select<u32>(rest << 16 | load<u16>(word), rest, isLow);
      word += 2 * usize(isLow);
      token = slot & 255;
      let index = 0;
      if (token < LINK) {
        const move = moveOf(moves, token), bits = bitsAt(position, move.rawBits);
        position += move.rawBits;
        // At distance 0 the index then finds the highest, without a branch.
        store<i32>(at, highest);
        index = load<i32>(at - 4 * (move.distance + (u32(bits) & (1 << move.distanceBits) - 1))) +
          unzigzag(move.size + u32(bits >> move.distanceBits));
      } else if (hasLinks && token < MATCH) {
        index = load<i32>(entryOfLink(plan, corners, at, at - start >> 2, token)) - 1;
      } else break;
      store<i32>(at, index);
      highest = max(highest, index);
    }
    if (at == end) {
      if (hasLinks && corners) addCell(plan, corners, start, end - start >> 2);
      cell++;
      continue;
    }
    check(token >= MATCH && at == start);
    reader.position = position;
    const last = cell + 1 + reader.upTo(cellCount - cell - 1);
    if (token == MATCH) matchDistance = reader.upTo(0xffff);
    position = reader.position;
    check(matchDistance > 0);
    repeatStrides(start, at = startOf(last), end - start, 4 * matchDistance);
    highest = passMatch(cell, last, highest, hasLinks);
    cell = last;
  }
  symbols.state = state;
  symbols.nextState = nextState;
  symbols.at = word;
  reader.position = position;
}

/** Makes each index differ from the one `lag` bytes before it as the index `distance` bytes before it does. */
function repeatStrides(at: usize, end: usize, lag: u32, distance: u32): void {
  // Only the lanes that have their sources already are right, and the next round overwrites the others.
  for (const step = min(16, min(lag, distance)); at < end; at += step) {
    const stride = i32x4.sub(v128.load(at - distance), v128.load(at - distance - lag));
    v128.store(at, i32x4.add(v128.load(at - lag), stride));
  }
}
