// Ear clipping, after Meisters, "Polygons Have Ears" (1975). Only a corner that is not convex can spoil an ear, and a
// cut changes only the two ears beside it. So there are O(n) tests, each a search of a tree of those corners.

import { sequence } from "../arrays/arrays.ts";

/** How often all corners are tried again before the polygon is taken to cross itself. */
const MAX_RETRIES = 4;
const LEAF_SIZE = 8;

/**
 * Cuts a counter-clockwise polygon of n corners into n - 2 triangles, which it hands to `emit`. It may touch itself,
 * as one with a bridge to a hole does. If it crosses itself, the triangles still have its edges as their boundary.
 */
export function clipEars(x: Float64Array, y: Float64Array, emit: (a: number, b: number, c: number) => void): void {
  const size = x.length, ring = new Ring(x, y), { next, previous } = ring;
  // A corner waits at its last place in the queue. Sending the neighbours of a cut to the back keeps triangles small.
  const queue: number[] = [], places = new Int32Array(size);
  const enqueue = (corner: number): void => void (places[corner] = queue.push(corner) - 1);
  let last = 0;
  for (let left = size, head = 0, retries = 0; left > 3;) {
    if (head === queue.length && retries++ <= MAX_RETRIES) {
      for (let i = 0; i < left; i++) enqueue(last = next[last]);
    }
    const isStuck = head === queue.length, corner = isStuck ? next[last] : queue[head++];
    if (!isStuck && (places[corner] !== head - 1 || !ring.isEar(corner))) continue;
    emit(previous[corner], corner, last = next[corner]);
    ring.cut(corner);
    enqueue(previous[last]);
    enqueue(last);
    left--;
  }
  emit(previous[last], last, next[last]);
}

/** The corners that are left. */
class Ring {
  readonly next: Uint32Array;
  readonly previous: Uint32Array;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #isBlunt: Uint8Array;
  /** The corners that were not convex at the start, as a k-d tree: node n halves its range for nodes 2n and 2n + 1. */
  readonly #tree: Uint32Array;
  /** The least x and y, then the greatest, of each node. */
  readonly #boxes: Float64Array;

  constructor(x: Float64Array, y: Float64Array) {
    const corners = sequence(x.length);
    this.#x = x;
    this.#y = y;
    this.next = corners.map((corner) => (corner + 1) % x.length);
    this.previous = corners.map((corner) => (corner || x.length) - 1);
    this.#isBlunt = new Uint8Array(x.length);
    for (const corner of corners) this.#classify(corner);
    this.#tree = corners.filter((corner) => this.#isBlunt[corner]);
    this.#boxes = new Float64Array(16 * Math.ceil(this.#tree.length / LEAF_SIZE) + 8);
    this.#build(1, 0, this.#tree.length);
  }

  isEar(b: number): boolean {
    const a = this.previous[b], c = this.next[b];
    if (this.#coincide(a, b) || this.#coincide(b, c) || this.#coincide(a, c)) return true;
    return !this.#isBlunt[b] && !this.#isSpoiled(a, b, c, 1, 0, this.#tree.length);
  }

  cut(corner: number): void {
    const before = this.previous[corner], after = this.next[corner];
    this.next[before] = after;
    this.previous[after] = before;
    this.#isBlunt[corner] = 0;
    this.#classify(before);
    this.#classify(after);
  }

  #classify(corner: number): void {
    const after = this.next[corner];
    this.#isBlunt[corner] = this.#side(this.previous[corner], corner, this.#x[after], this.#y[after]) > 0 ? 0 : 1;
  }

  #coincide(a: number, b: number): boolean {
    return this.#x[a] === this.#x[b] && this.#y[a] === this.#y[b];
  }

  /** Positive for a point to the left of the line from `a` to `b`. */
  #side(a: number, b: number, px: number, py: number): number {
    const x = this.#x, y = this.#y;
    return (x[b] - x[a]) * (py - y[a]) - (y[b] - y[a]) * (px - x[a]);
  }

  #build(node: number, start: number, end: number): void {
    const corners = this.#tree.subarray(start, end), x = this.#x, y = this.#y;
    let left = Infinity, bottom = Infinity, right = -Infinity, top = -Infinity;
    for (const corner of corners) {
      left = Math.min(left, x[corner]);
      bottom = Math.min(bottom, y[corner]);
      right = Math.max(right, x[corner]);
      top = Math.max(top, y[corner]);
    }
    this.#boxes.set([left, bottom, right, top], 4 * node);
    if (corners.length <= LEAF_SIZE) return;
    const axis = right - left > top - bottom ? x : y;
    corners.sort((a, b) => axis[a] - axis[b]);
    this.#build(2 * node, start, start + end >>> 1);
    this.#build(2 * node + 1, start + end >>> 1, end);
  }

  /** Whether a blunt corner under `node` lies in the triangle or on its edge. */
  #isSpoiled(a: number, b: number, c: number, node: number, start: number, end: number): boolean {
    if (this.#misses(a, b, c, 4 * node)) return false;
    if (end - start > LEAF_SIZE) {
      const middle = start + end >>> 1;
      return this.#isSpoiled(a, b, c, 2 * node, start, middle) || this.#isSpoiled(a, b, c, 2 * node + 1, middle, end);
    }
    for (let at = start; at < end; at++) {
      const p = this.#tree[at], x = this.#x[p], y = this.#y[p];
      if (!this.#isBlunt[p] || this.#coincide(p, a) || this.#coincide(p, b) || this.#coincide(p, c)) continue;
      if (this.#side(a, b, x, y) >= 0 && this.#side(b, c, x, y) >= 0 && this.#side(c, a, x, y) >= 0) return true;
    }
    return false;
  }

  /** Whether an axis or an edge parts the triangle from a box, or the box is only a corner of the triangle. */
  #misses(a: number, b: number, c: number, box: number): boolean {
    const x = this.#x, y = this.#y, boxes = this.#boxes;
    return boxes[box] > Math.max(x[a], x[b], x[c]) || boxes[box + 2] < Math.min(x[a], x[b], x[c]) ||
      boxes[box + 1] > Math.max(y[a], y[b], y[c]) || boxes[box + 3] < Math.min(y[a], y[b], y[c]) ||
      this.#isBeyond(a, b, box) || this.#isBeyond(b, c, box) || this.#isBeyond(c, a, box) ||
      this.#isOnly(a, box) || this.#isOnly(b, box) || this.#isOnly(c, box);
  }

  #isBeyond(a: number, b: number, box: number): boolean {
    const x = this.#boxes[this.#y[b] > this.#y[a] ? box : box + 2];
    const y = this.#boxes[this.#x[b] > this.#x[a] ? box + 3 : box + 1];
    return this.#side(a, b, x, y) < 0;
  }

  #isOnly(corner: number, box: number): boolean {
    const x = this.#x[corner], y = this.#y[corner], boxes = this.#boxes;
    return boxes[box] === x && boxes[box + 2] === x && boxes[box + 1] === y && boxes[box + 3] === y;
  }
}
