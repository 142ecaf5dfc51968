// A coordinate system is given by three points in another system, or by three grids, which may be in yet others.

import { MAX_NESTING, MeshError } from "../../plugin.ts";
import { type Frame, frameOf, GLOBAL, minus, toGlobal, type Vector } from "../shared/frames.ts";
import type { Line } from "../shared/includes.ts";
import { type Card, integerAt, realAt } from "./cards.ts";

const KINDS: Record<string, Frame["kind"]> = { R: "rectangular", C: "cylindrical", S: "spherical" };

/** Whether a card defines coordinate systems. */
export function isSystem(name: string): boolean {
  return /^CORD[12][RCS]$/.test(name);
}

/** The system that a grid is given in, and its coordinates there. */
export type GridFinder = (id: number, card: Card) => { system: number; local: Vector };

export class Systems {
  readonly #cards = new Map<number, { card: Card; start: number }>();
  readonly #frames = new Map([[0, GLOBAL]]);
  readonly #gridOf: GridFinder;

  constructor(gridOf: GridFinder) {
    this.#gridOf = gridOf;
  }

  add(card: Card): void {
    // A CORD1 has room for two systems.
    for (const start of card.name[4] === "1" && card.fields[4] ? [0, 4] : [0]) {
      this.#cards.set(integerAt(card, start), { card, start });
    }
  }

  /** The frame of the system that the card at `place` names. */
  frame(id: number, place: Line, depth = 0): Frame {
    const known = this.#frames.get(id);
    if (known) return known;
    const { card, start = 0 } = this.#cards.get(id) ?? {};
    if (!card) throw new MeshError(`the coordinate system ${id} is used here, but no CORD1 or CORD2 defines it`, place);
    if (depth > MAX_NESTING) {
      throw new MeshError(`the coordinate system ${id} is defined in terms of itself`, card.place);
    }
    const [a, b, c] = [0, 1, 2].map((k) => {
      const { system, local } = card.name[4] === "1"
        ? this.#gridOf(integerAt(card, start + 1 + k), card)
        : { system: integerAt(card, 1, 0), local: [2, 3, 4].map((axis) => realAt(card, 3 * k + axis)) };
      return toGlobal(this.frame(system, card.place, depth + 1), local);
    });
    const frame = frameOf(KINDS[card.name[5]], a, minus(b, a), minus(c, a));
    if (!frame) throw new MeshError(`the three points of the coordinate system ${id} lie on one line`, card.place);
    this.#frames.set(id, frame);
    return frame;
  }
}
