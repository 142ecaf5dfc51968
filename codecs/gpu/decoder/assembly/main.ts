// Plays a script back to triangles.

import { BitReader } from "../../../shared/kernels/assembly/bits";
import { allocateItems, check } from "../../../shared/kernels/assembly/memory";
import { AFTER, DIFFERENCE, FRESH, ISLAND, NO_GATE, OTHER } from "./border";
import {
  after,
  baseOf,
  before,
  begin,
  freshAfter,
  frontEnd,
  grow,
  join,
  predict,
  startBorder,
  toFront,
} from "./border";
import { readScript, scriptEnd } from "./script";

/** Where the next vertex symbol is, and the last vertex that was coded as a difference. */
let cursor: usize = 0, last: i32 = 0;

/** Returns the address of the indices, which take 4 bytes each if they are wide, and else 2. */
export function decode(data: usize, length: usize, triangleCount: u32, isWide: bool): usize {
  const reader = BitReader.open(data, length), script = readScript(reader, triangleCount);
  reader.bytes(0);
  const indices = allocateItems(triangleCount, 12), end = indices + 12 * triangleCount;
  check(play(script, indices, end, startBorder(triangleCount)) == scriptEnd);
  for (let from = indices, to = indices; !isWide && from < end; from += 32, to += 16) {
    const low = i32x4.splat(0xffff);
    v128.store(to, i16x8.narrow_i32x4_u(v128.and(v128.load(from), low), v128.and(v128.load(from, 16), low)));
  }
  return indices;
}

/** Returns how far the script was read. */
function play(at: usize, out: usize, end: usize, order: v128): usize {
  last = 0;
  for (let fresh = 0; out < end; out += 12) {
    const symbol = u32(load<u8>(at++)), kind = symbol & 3;
    let a = fresh, b = fresh + 1, c = fresh + 2;
    if (symbol < NO_GATE) {
      order = toFront(order, symbol >> 2 & 15);
      a = frontEnd(order, 0);
      b = frontEnd(order, 1);
      if (kind == FRESH) order = grow(order, a, b, c = fresh++);
      else if (kind != OTHER) {
        const next = after(b), previous = before(a);
        order = join(order, kind == AFTER, next == previous, a, b, c = select(next, previous, kind == AFTER));
      } else {
        c = vertexAt(at, order, fresh, a, b);
        at = cursor;
        fresh = freshAfter(fresh, c);
        order = grow(order, a, b, c);
      }
    } else {
      if (symbol == ISLAND) fresh += 3;
      else {
        fresh = freshAfter(fresh, a = vertexAt(at, order, fresh, frontEnd(order, 0), frontEnd(order, 1)));
        fresh = freshAfter(fresh, b = vertexAt(cursor, order, fresh, a, a));
        fresh = freshAfter(fresh, c = vertexAt(cursor, order, fresh, a, b));
        at = cursor;
      }
      order = begin(order, a, b, c);
    }
    // Two bits for each rotation say at which corner a vertex goes. Without a gate, that is as for rotation 0.
    const shift = symbol >> 6 << 1;
    store<i32>(out + (0b00100100 << 2 >> shift & 12), a);
    store<i32>(out + (0b01001001 << 2 >> shift & 12), b);
    store<i32>(out + (0b10010010 << 2 >> shift & 12), c);
  }
  return at;
}

// @inline
function vertexAt(at: usize, order: v128, fresh: i32, a: i32, b: i32): i32 {
  const symbol = u32(load<u8>(at));
  cursor = at + select(1, 5, symbol < DIFFERENCE);
  if (symbol < DIFFERENCE) return predict(order, symbol, fresh, a, b);
  return last = baseOf(symbol - DIFFERENCE & 3, a, b, last) + load<i32>(at, 1);
}
