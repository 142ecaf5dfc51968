// The active triangle of the front, and the triangles across its edges.

import { type Front, SEARCH_LIMIT, turn } from "./front.ts";

/** The most wings of a gate. It has three on a manifold front, and more where the front touches itself. */
export const MAX_WINGS = 8;

/**
 * The triangle on which the next cell stands. Edge `k` runs from `points[k]` to the next point. A wing is another
 * triangle on one of the edges, and its tip is the point that is not on that edge.
 */
export class Gate {
  /** The first is the focus: the point whose cells are being completed. */
  readonly points = new Int32Array(4);
  /** The number of cells so far around each edge, or 0 for an edge with no wing, which is on the border. */
  readonly valences = new Int32Array(3);
  readonly tips = new Int32Array(MAX_WINGS);
  readonly edges = new Int32Array(MAX_WINGS);
  wingCount = 0;
  /** 1 if the cell behind the gate is listed against the winding of the front. */
  flipped = 0;
  readonly #front: Front;
  /** The corner of each wing at the start of its edge. */
  readonly #wings = new Int32Array(MAX_WINGS);
  readonly #shares = new Int32Array(3);
  /** Zero between calls. */
  readonly #spokes: Int32Array;

  constructor(front: Front) {
    this.#front = front;
    this.#spokes = new Int32Array(front.firsts.length);
  }

  /** Takes a triangle at `focus` off the front, and finds its wings. */
  open(focus: number): void {
    const front = this.#front, { points } = this, shares = this.#shares, corner = this.#fullest(focus);
    const b = front.after(corner), c = front.before(corner);
    points[0] = points[3] = focus;
    points[1] = b;
    points[2] = c;
    for (let k = 0, at = corner; k < 3; k++, at = turn(at)) {
      shares[k] = front.share(at);
      this.valences[k] = 0;
    }
    this.flipped = front.flipped(corner);
    this.wingCount = 0;
    front.remove(corner);
    for (let at = front.firsts[focus], left = SEARCH_LIMIT; at && left--; at = front.next(at)) {
      if (front.before(at) === b) this.#addWing(at, 0);
      else if (front.after(at) === c) this.#addWing(turn(at), 2);
    }
    for (let at = front.firsts[b], left = SEARCH_LIMIT; at && left--; at = front.next(at)) {
      if (front.before(at) === c) this.#addWing(at, 1);
    }
  }

  /** Moves the front over the cell with this apex: the wings that it covers go, and its other sides come. */
  advance(apex: number, flipped: number): void {
    const front = this.#front, { points } = this;
    let first = 0, second = 0, third = 0;
    for (let wing = this.wingCount; wing--;) {
      if (this.tips[wing] !== apex) continue;
      const edge = this.edges[wing], corner = this.#wings[wing];
      if (edge === 0) first = corner;
      else if (edge === 1) second = corner;
      else third = corner;
    }
    if (!second) this.#addSide(points[1], points[2], apex, this.#shares[1], third, first, flipped);
    if (!third) this.#addSide(points[2], points[0], apex, this.#shares[2], first, second, flipped);
    if (!first) this.#addSide(points[0], points[1], apex, this.#shares[0], second, third, flipped);
    if (first) front.remove(first);
    if (second) front.remove(second);
    if (third) front.remove(third);
  }

  /** A side takes over the shares of the gate, and of the covered wings on the next and the previous edge. */
  #addSide(a: number, b: number, apex: number, share: number, next: number, previous: number, flipped: number): void {
    const front = this.#front;
    const rising = next ? front.share(next) + 1 : 1, falling = previous ? front.share(turn(previous)) + 1 : 0;
    front.add(a, b, apex, share + 1, rising, falling, flipped);
  }

  #addWing(corner: number, edge: number): void {
    const front = this.#front, tip = front.after(corner);
    if (this.wingCount === MAX_WINGS || tip === this.points[edge === 0 ? 2 : edge - 1]) return;
    this.valences[edge] ||= Math.max(1, this.#shares[edge] + front.share(turn(turn(corner))));
    this.#wings[this.wingCount] = corner;
    this.edges[this.wingCount] = edge;
    this.tips[this.wingCount++] = tip;
  }

  /** The corner at `focus` whose edges have the most cells: there the next cell most likely covers a wing. */
  #fullest(focus: number): number {
    const front = this.#front, spokes = this.#spokes, first = front.firsts[focus];
    if (front.degrees[focus] <= 3 || front.degrees[focus] > SEARCH_LIMIT) return first;
    for (let at = first; at; at = front.next(at)) {
      spokes[front.after(at)] += front.share(at);
      spokes[front.before(at)] += front.share(turn(turn(at)));
    }
    let fullest = first;
    for (let at = first, most = 0; at; at = front.next(at)) {
      const one = spokes[front.after(at)], other = spokes[front.before(at)];
      const cells = 8 * Math.max(one, other) + Math.min(one, other);
      if (cells <= most) continue;
      most = cells;
      fullest = at;
    }
    for (let at = first; at; at = front.next(at)) spokes[front.after(at)] = spokes[front.before(at)] = 0;
    return fullest;
  }
}
