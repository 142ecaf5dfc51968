// What the classic predictors share: each chooses an order for the points, and a weighted sum of earlier points for each.

import type { Cells } from "../../../core/mesh/mesh.ts";

/**
 * Calls `visit` once for each of `count` points, in an order that depends on the cells alone, so that the encoder and
 * the decoder share it. The same stencil is passed every time.
 */
export type Predictor = (cells: Cells, count: number, visit: (stencil: Stencil) => void) => void;

/** A point, and its prediction as a sum of points that were visited before it, with whole weights. */
export class Stencil {
  /** The point to code. */
  point = 0;
  /** How many points the sum has. None for the first point, which is predicted as 0. */
  size = 0;
  readonly points: Uint32Array = new Uint32Array(7);
  readonly weights: Int32Array = new Int32Array(7);
  /** 1 for each point that has been visited. */
  readonly known: Uint8Array;
  readonly #visit: (stencil: Stencil) => void;
  #last = -1;

  constructor(count: number, visit: (stencil: Stencil) => void) {
    this.known = new Uint8Array(count);
    this.#visit = visit;
  }

  /** The weighted mean of one component. With floats it may be NaN, whose bits differ between engines. */
  predict(values: ArrayLike<number>, components: number, component: number): number {
    let sum = 0, total = 0;
    for (let k = 0; k < this.size; k++) {
      sum += this.weights[k] * values[this.points[k] * components + component];
      total += this.weights[k];
    }
    return total === 0 ? 0 : sum / total;
  }

  /** For a predictor: adds a known point to the sum. */
  add(point: number, weight: number): void {
    this.points[this.size] = point;
    this.weights[this.size++] = weight;
  }

  /** For a predictor: visits a point with the sum so far, or if that is empty with the last point visited. */
  emit(point: number): void {
    if (this.size === 0 && this.#last >= 0) this.add(this.#last, 1);
    this.point = point;
    this.#visit(this);
    this.known[point] = 1;
    this.#last = point;
    this.size = 0;
  }

  /** For a predictor: visits the points that are left, in their own order. */
  emitRest(): void {
    for (let point = 0; point < this.known.length; point++) if (!this.known[point]) this.emit(point);
  }
}

/** Predicts each row by the one before it. It needs no cells. */
export function previousValue(_: Cells | undefined, count: number, visit: (stencil: Stencil) => void): void {
  new Stencil(count, visit).emitRest();
}
