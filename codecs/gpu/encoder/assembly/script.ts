// Describes each triangle by the border before it. ../../decoder/assembly/main.ts plays the script back.

import { zigzag } from "../../../shared/kernels/assembly/encoder/bits";
import {
  AFTER,
  after,
  baseOf,
  BEFORE,
  before,
  begin,
  DIFFERENCE,
  FRESH,
  freshAfter,
  frontEnd,
  GATES,
} from "../../decoder/assembly/border";
import { grow, ISLAND, join, NO_GATE, OTHER, predict, startBorder, toFront } from "../../decoder/assembly/border";

let cursor: usize = 0, fresh: i32 = 0, last: i32 = 0;

/** Writes the script at `script`, and returns its end. */
export function writeScript(indices: usize, triangleCount: u32, isExact: bool, script: usize): usize {
  let order = startBorder(triangleCount);
  cursor = script;
  fresh = last = 0;
  for (let at = indices; at < indices + 12 * triangleCount; at += 12) {
    const gate = findGate(order, load<i32>(at), load<i32>(at, 4), load<i32>(at, 8)), rotation = gate >> 6;
    const a = cornerOf(at, rotation), b = cornerOf(at, rotation + 1), c = cornerOf(at, rotation + 2);
    if (gate != NO_GATE) {
      order = toFront(order, gate >> 2 & 15);
      const kind = c == fresh ? FRESH : c == after(b) ? AFTER : c == before(a) ? BEFORE : OTHER;
      store<u8>(cursor++, (isExact ? gate : gate & 63) | kind);
      if (kind == FRESH) fresh++;
      if (kind == OTHER) writeVertex(order, c, a, b);
      order = kind == FRESH || kind == OTHER
        ? grow(order, a, b, c)
        : join(order, kind == AFTER, after(b) == before(a), a, b, c);
      continue;
    }
    const isIsland = a == fresh && b == fresh + 1 && c == fresh + 2;
    store<u8>(cursor++, isIsland ? ISLAND : NO_GATE);
    if (isIsland) fresh += 3;
    else {
      writeVertex(order, a, frontEnd(order, 0), frontEnd(order, 1));
      writeVertex(order, b, a, a);
      writeVertex(order, c, a, b);
    }
    order = begin(order, a, b, c);
  }
  return cursor;
}

function cornerOf(triangle: usize, corner: u32): i32 {
  return load<i32>(triangle + 4 * (corner % 3));
}

/** The latest gate that the triangle has, as 64 * the corner where it starts + 4 * its depth; or NO_GATE. */
function findGate(order: v128, a: i32, b: i32, c: i32): u32 {
  for (let depth: u32 = 0; depth < GATES; depth++) {
    const start = frontEnd(toFront(order, depth), 0), end = frontEnd(toFront(order, depth), 1);
    if (start == a && end == b) return 4 * depth;
    if (start == b && end == c) return 4 * depth + 64;
    if (start == c && end == a) return 4 * depth + 128;
  }
  return NO_GATE;
}

function writeVertex(order: v128, vertex: i32, a: i32, b: i32): void {
  let symbol: u32 = 0;
  while (symbol < DIFFERENCE && predict(order, symbol, fresh, a, b) != vertex) symbol++;
  fresh = freshAfter(fresh, vertex);
  if (symbol < DIFFERENCE) return store<u8>(cursor++, symbol);
  let choice: u32 = 0;
  for (let other: u32 = 1; other < 3; other++) {
    if (zigzag(vertex - baseOf(other, a, b, last)) < zigzag(vertex - baseOf(choice, a, b, last))) choice = other;
  }
  const difference = vertex - baseOf(choice, a, b, last);
  store<u8>(cursor, DIFFERENCE + 4 * (32 - clz(zigzag(difference))) + choice);
  store<i32>(cursor, difference, 1);
  cursor += 5;
  last = vertex;
}
