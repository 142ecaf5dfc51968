// The points that the front has reached, and the global stream, which names a point that no wing or local index gives.

import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged } from "../../shared/traversal/arrange.ts";

const AGE = 0, NUMBER = 1, SEED_NUMBER = 2;

export class Reached {
  /** The points, in the order that they were reached. */
  readonly order: Uint32Array;
  /** For each point, one more than its place in `order`, or 0. */
  readonly ranks: Int32Array;
  count = 0;
  readonly #coder: RangeCoder;
  readonly #numbersInOrder: boolean;
  readonly #integers = new IntegerModel(3);
  readonly #isNew = new BitModel(4);

  /** With `numbersInOrder` the decoder numbers the points as they come, and a new one needs no name. */
  constructor(coder: RangeCoder, pointCount: number, numbersInOrder: boolean) {
    this.order = new Uint32Array(pointCount);
    this.ranks = new Int32Array(pointCount);
    this.#coder = coder;
    this.#numbersInOrder = numbersInOrder;
  }

  add(point: number): number {
    // Also refuses a number that is out of range.
    if (this.ranks[point] !== 0) throw damaged();
    this.order[this.count++] = point;
    this.ranks[point] = this.count;
    return point;
  }

  /** Codes and adds a new point, whose number is likely to be close to `near`. */
  codeNew(point: number, near: number, context = NUMBER): number {
    if (this.#numbersInOrder) return this.add(this.#coder.decoding ? this.count : point);
    return this.add(near + this.#integers.signed(this.#coder, context, point - near));
  }

  /** Codes a point that was reached before, by how long ago that was. */
  codeOld(point: number): number {
    const age = this.#integers.unsigned(this.#coder, AGE, this.#coder.decoding ? 0 : this.count - this.ranks[point]);
    if (age >= this.count) throw damaged();
    return this.order[this.count - 1 - age];
  }

  /** Codes corner `k` of a cell that starts a front. */
  codeAny(k: number, point: number): number {
    if (!this.#coder.bit(this.#isNew, k, this.ranks[point] ? 0 : 1)) return this.codeOld(point);
    return this.codeNew(point, this.count ? this.order[this.count - 1] : 0, SEED_NUMBER);
  }
}
