// The model of where the next corner of a face lies. It knows the angles that are filled so far, so it codes the
// valence of a point as Touma and Gotsman do ("Triangle mesh compression", 1998), but one face at a time.

import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { Decisions } from "../../shared/traversal/decisions.ts";
import type { Border } from "./border.ts";

/** Where a corner lies: at the border's point before the gate, at a new point, after the gate, or anywhere else. */
export const BEFORE = 0, NEW = 1, AFTER = 2, ELSEWHERE = 3;

/** Codes steps, under one context or, if `mixes`, under several. */
export class StepModel {
  readonly #border: Border;
  readonly #decisions: Decisions;
  /** If it mixes: for each point, the valences of its latest complete neighbours, two bits each. */
  readonly #pasts?: Uint8Array;
  #history = 0;

  constructor(border: Border, mixes: boolean) {
    this.#border = border;
    this.#decisions = new Decisions(mixes ? 6 : 1, 12, border.angles.length);
    if (mixes) this.#pasts = new Uint8Array(border.angles.length);
  }

  /** Codes the step beyond the edge `gate`. `stage` tells the corners of a polygon apart, and is below 4. */
  code(coder: RangeCoder, gate: number, stage: number, step: number): number {
    const border = this.#border, { points, next, previous, angles } = border, decisions = this.#decisions;
    const before = previous[gate], after = next[gate], beyond = next[after];
    const walls = border.isWall(before) << 1 | border.isWall(after);
    const near = ((stage << 2 | walls) << 4 | angles[points[gate]]) << 4 | angles[points[after]];
    const wide = (near << 4 | angles[points[before]]) << 4 | angles[points[beyond]];
    const pasts = this.#pasts, from = points[gate], to = points[after];
    decisions.context(0, wide >> 4);
    if (pasts) {
      decisions.context(1, near);
      decisions.context(2, (wide << 4 | angles[points[previous[before]]]) << 4 | angles[points[next[beyond]]]);
      decisions.context(3, near << 12 | this.#history & 0xfff);
      decisions.context(4, near << 8 | pasts[from]);
      decisions.context(5, near << 12 | (pasts[from] & 15) << 8 | (pasts[to] & 15) << 4 | pasts[points[before]] & 15);
    }
    let coded = 0;
    while (coded < ELSEWHERE && !decisions.holds(coder, 3 * stage + coded, step === coded)) coded++;
    this.#history = this.#history << 2 | coded;
    if (pasts && coded === BEFORE) {
      // The point is complete. Its neighbours learn whether its valence was low, regular or high.
      const valence = 2 + Math.sign(angles[from] + (stage ? 3 : 2) - 12);
      pasts[to] = pasts[to] << 2 | valence;
      pasts[points[before]] = pasts[points[before]] << 2 | valence;
    }
    return coded;
  }
}
