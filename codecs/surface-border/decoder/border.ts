// The edges between the faces that are coded and those that are not, after Gumhold and Strasser, "Real time
// compression of triangle mesh connectivity" (1998).
//
// The border only predicts. Whatever the mesh or the data, it stays a set of closed loops, and a loop that is linked
// wrongly costs bits but never correctness. That is why non-manifold meshes need no case of their own.

import { Queues } from "../../shared/queues.ts";

const GONE = 0, OPEN = 1, WALL = 2;
/** Angles are counted in twelfths of a turn, as if all faces were regular. */
const MAX_ANGLE = 15;
const QUEUES = 6;

/** Loops of directed edges. An edge is named by the corner that it starts at. */
export class Border {
  /** The point at each corner. */
  readonly points: Uint32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** How much of the turn around each point the coded faces fill. */
  readonly angles: Uint8Array;
  readonly #states: Uint8Array;
  /** The latest edge from each point. */
  readonly #edges: Int32Array;
  /** Open edges, by the angle at their start. */
  readonly #queues = new Queues(QUEUES);

  constructor(corners: number, pointCount: number) {
    this.points = new Uint32Array(corners);
    this.next = new Int32Array(corners);
    this.previous = new Int32Array(corners);
    this.#states = new Uint8Array(corners);
    this.angles = new Uint8Array(pointCount);
    this.#edges = new Int32Array(pointCount);
  }

  /**
   * The next gate, or -1. The edge whose starting point is nearest to being surrounded comes first, which fills concave
   * places before the border can touch itself.
   */
  nextGate(): number {
    let edge: number;
    do edge = this.#queues.take(); while (edge >= 0 && this.#states[edge] !== OPEN);
    return edge;
  }

  /** Notes that no face lies beyond an edge. It stays in its loop. */
  wall(edge: number): void {
    this.#states[edge] = WALL;
  }

  /** 1 for a wall, else 0. */
  isWall(edge: number): number {
    return this.#states[edge] >> 1;
  }

  /** An edge of the border that starts at the point, or -1. */
  edgeFrom(point: number): number {
    const edge = this.#edges[point];
    return this.#states[edge] !== GONE && this.points[edge] === point ? edge : -1;
  }

  /** Begins a face, of the corners `first` to `last`, beyond a gate. Until it ends, edge `last` spans what it lacks. */
  cross(gate: number, first: number, last: number): void {
    const { points, next, previous } = this;
    points[first] = points[next[gate]];
    points[first + 1] = points[last] = points[gate];
    this.#insert(last, previous[gate]);
    this.#remove(gate);
  }

  /** Begins a face in a loop of its own, with the edge from point `a` to point `b`. */
  start(a: number, b: number, first: number, last: number): void {
    this.points[first] = a;
    this.points[first + 1] = this.points[last] = b;
    this.#link(first, first);
    this.#insert(first, first);
    this.#insert(last, first);
  }

  /** Sets a corner of the face. If the border touches itself there, `touched` is its other edge from that point. */
  extend(corner: number, last: number, point: number, touched: number): void {
    const { points, previous } = this, before = previous[last], edge = corner - 1;
    points[corner] = points[last] = point;
    this.#insert(edge, before);
    if (touched >= 0 && touched !== last) {
      // The same exchange splits one loop or, at a handle, joins two.
      this.#link(previous[touched], last);
      this.#link(edge, touched);
    }
    if (previous[edge] !== last) this.#zip(previous[edge]);
  }

  /** Ends the face. */
  close(first: number, last: number): void {
    const { points, angles } = this, states = this.#states, after = this.next[last];
    const angle = Math.min(4, last - first);
    this.#edges[points[last]] = last;
    for (let edge = last; edge > first; edge--) if (states[edge] !== GONE) this.#zip(edge);
    for (let edge = first; edge <= last; edge++) {
      angles[points[edge]] = Math.min(MAX_ANGLE, angles[points[edge]] + angle);
      this.#enqueue(edge);
    }
    this.#enqueue(after);
  }

  #enqueue(edge: number): void {
    if (this.#states[edge] !== OPEN) return;
    this.#queues.push(Math.min(QUEUES, this.angles[this.points[edge]] >> 1) - 1, edge);
  }

  /** Removes an edge and the next, if that one leads straight back. */
  #zip(edge: number): void {
    const back = this.next[edge], after = this.next[back];
    if (back === edge || this.points[after] !== this.points[edge]) return;
    this.#remove(edge);
    this.#remove(back);
    this.#edges[this.points[edge]] = after;
  }

  #insert(edge: number, before: number): void {
    this.#link(edge, this.next[before]);
    this.#link(before, edge);
    this.#states[edge] = OPEN;
    this.#edges[this.points[edge]] = edge;
  }

  #remove(edge: number): void {
    this.#link(this.previous[edge], this.next[edge]);
    this.#states[edge] = GONE;
  }

  #link(from: number, to: number): void {
    this.next[from] = to;
    this.previous[to] = from;
  }
}
