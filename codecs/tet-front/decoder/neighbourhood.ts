// The local index of the paper (its figure 7): the points of the front, numbered outward from the gate.

import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged } from "../../shared/traversal/arrange.ts";
import { type Front, SEARCH_LIMIT } from "./front.ts";
import type { Gate } from "./gate.ts";

/** The most points that have a local index. */
const SIZE = 64;

export class Neighbourhood {
  readonly #front: Front;
  readonly #gate: Gate;
  readonly #indices = new IntegerModel(8);
  readonly #points = new Int32Array(SIZE + 2 * SEARCH_LIMIT);
  /** For each point, the last listing that had it. */
  readonly #marks: Int32Array;
  #mark = 0;
  #count = 0;

  constructor(front: Front, gate: Gate) {
    this.#front = front;
    this.#gate = gate;
    this.#marks = new Int32Array(front.firsts.length);
  }

  /** The local index of a point, or -1. */
  indexOf(point: number): number {
    this.#list(point, SIZE);
    if (this.#marks[point] === this.#mark) return this.#points.indexOf(point) - 3;
    return -1;
  }

  /** Codes a local index, and returns its point. */
  code(coder: RangeCoder, index: number): number {
    const context = Math.min(7, this.#front.degrees[this.#gate.points[0]]);
    const place = 3 + this.#indices.unsigned(coder, context, index);
    if (coder.decoding) this.#list(this.#gate.points[0], place + 1);
    if (place >= this.#count) throw damaged();
    return this.#points[place];
  }

  /** Lists points until it has `count`, or has met `goal` outside the gate. */
  #list(goal: number, count: number): void {
    const front = this.#front, { points } = this.#gate;
    this.#mark++;
    this.#count = 0;
    for (let k = 0; k < 3; k++) this.#add(points[k]);
    for (let i = 0; i < this.#count && this.#count < Math.min(count, SIZE); i++) {
      if (goal !== points[0] && this.#marks[goal] === this.#mark) return;
      for (let at = front.firsts[this.#points[i]], left = SEARCH_LIMIT; at && left--; at = front.next(at)) {
        this.#add(front.after(at));
        this.#add(front.before(at));
      }
    }
  }

  #add(point: number): void {
    if (this.#marks[point] === this.#mark) return;
    this.#marks[point] = this.#mark;
    this.#points[this.#count++] = point;
  }
}
