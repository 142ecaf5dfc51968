// What the encoder and the decoder of an index buffer both know: its symbols, and the border of the triangles so far.
//
// A gate is an edge from a to b that a later triangle (a, b, c) may have, because an earlier one has the edge from b
// to a. Naming a recent edge follows Conor Stokes, "Vertex Cache Optimised Index Buffer Compression", 2014; finding c
// along the border follows Jarek Rossignac, "Edgebreaker", 1999.

import { allocateZeros } from "../../../shared/kernels/assembly/memory";

/** How many gates can be named: one for each byte of a vector. */
export const GATES: u32 = 16;
/** The kinds of third vertex. The symbol of a triangle with a gate is 64 * rotation + 4 * depth + kind. */
export const FRESH: u32 = 0, AFTER: u32 = 1, BEFORE: u32 = 2, OTHER: u32 = 3;
/** A triangle without a gate; one of three fresh vertices; a match; and a match at the last distance. */
export const NO_GATE: u32 = 192, ISLAND: u32 = 193, MATCH: u32 = 194, SAME_MATCH: u32 = 195;
/** A vertex symbol is a kind below OTHER, or one of these plus an offset. */
export const FURTHER_AFTER: u32 = 3, FURTHER_BEFORE: u32 = 4, GATE_END: u32 = 5, DIFFERENCE: u32 = GATE_END + 2 * GATES;
/** The rows of the chain: triangles, the third vertex beside a gate, and the three vertices of a triangle without. */
export const THIRD_ROW: u32 = 1, FIRST_ROW: u32 = 2, ROWS: u32 = 5;

/** The start and the end of each gate. An `order` is a vector of their offsets here, the latest first. */
const ENDS = memory.data(8 * GATES + 256, 16);
/** For each depth, the shuffle that brings its gate to the front. */
const TO_FRONT = memory.data(16 * GATES, 16);

/** The vertex after and the vertex before each one on the border. Vertices with the same low bits share an entry. */
export let links: usize = 0, linkMask: u32 = 0;

/** Starts with all gates and links 0, and returns the order. */
export function startBorder(triangleCount: u32): v128 {
  linkMask = (1 << min<u32>(12, 32 - clz(triangleCount)) + 2) - 1;
  links = allocateZeros(linkMask + 1, 8);
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let depth: u32 = 0; depth < GATES; depth++) {
    const moved = i8x16.add(places, i8x16.le_s(places, i8x16.splat(i8(depth))));
    v128.store(16 * depth, i8x16.replace_lane(moved, 0, i8(depth)), TO_FRONT);
  }
  return i8x16.shl(places, 3);
}

// @inline
export function toFront(order: v128, depth: u32): v128 {
  return i8x16.swizzle(order, v128.load(16 * depth, TO_FRONT));
}

/** The start of the gate at the front if `end` is 0, and its end if that is 1. */
// @inline
export function frontEnd(order: v128, end: u32): i32 {
  return load<i32>(u32(i8x16.extract_lane_u(order, 0)) + 4 * end, ENDS);
}

/** The end of the latest gate that starts at a vertex. */
// @inline
export function after(vertex: i32): i32 {
  return load<i32>(links + 8 * (vertex & linkMask));
}

/** The start of the latest gate that ends at a vertex. */
// @inline
export function before(vertex: i32): i32 {
  return load<i32>(links + 8 * (vertex & linkMask), 4);
}

/** Puts a new gate in the place of the one at the front. */
// @inline
export function replace(order: v128, start: i32, end: i32): void {
  const gate = i8x16.extract_lane_u(order, 0);
  store<i32>(gate, start, ENDS);
  store<i32>(gate, end, ENDS + 4);
  store<i32>(links + 8 * (end & linkMask), start, 4);
  store<i32>(links + 8 * (start & linkMask), end);
}

/** Puts a new gate at the front, and drops the last. */
// @inline
export function open(order: v128, start: i32, end: i32): v128 {
  order = i8x16.shuffle(order, order, 15, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
  replace(order, start, end);
  return order;
}

/** Adds the triangle (a, b, c), whose gate is at the front and whose c is FRESH or OTHER. */
// @inline
export function grow(order: v128, a: i32, b: i32, c: i32): v128 {
  replace(order, a, c);
  return open(order, c, b);
}

/** The same where c is AFTER or BEFORE. If it is both, the triangle fills a hole, and its gate goes last. */
// @inline
export function join(order: v128, isAfter: bool, isBoth: bool, a: i32, b: i32, c: i32): v128 {
  if (isBoth) return i8x16.shuffle(order, order, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0);
  replace(order, select(a, c, isAfter), select(c, b, isAfter));
  return order;
}

/** Adds a triangle that has no gate. */
// @inline
export function begin(order: v128, a: i32, b: i32, c: i32): v128 {
  return open(open(open(order, b, a), a, c), c, b);
}

/** The vertex that a symbol below DIFFERENCE names, beside the edge from `a` to `b`. */
// @inline
export function predict(order: v128, symbol: u32, fresh: i32, a: i32, b: i32): i32 {
  if (symbol >= GATE_END) return frontEnd(toFront(order, symbol - GATE_END >> 1), symbol - GATE_END & 1);
  if (symbol == FRESH) return fresh;
  if (symbol < OTHER) return select(after(b), before(a), symbol == AFTER);
  return select(after(after(b)), before(before(a)), symbol == FURTHER_AFTER);
}

/** What a difference is taken from: a, b, or the last vertex that was coded as a difference. */
// @inline
export function baseOf(choice: u32, a: i32, b: i32, last: i32): i32 {
  return select(a, select(b, last, choice == 1), choice == 0);
}

/** One more than the highest vertex so far: the next new one, if the buffer is in fetch order. */
// @inline
export function freshAfter(fresh: i32, vertex: i32): i32 {
  return select(vertex + 1, fresh, vertex >= fresh);
}
