// Which other fields of its step a field may be predicted from, so that no field comes to depend on itself.

import { widthOf } from "../core/arrays/arrays.ts";
import type { Outcome } from "./history.ts";
import { isLinkable, type Slot } from "./slots.ts";

/** A field is offered at most this many of each location, so that the search does not grow with their square. */
const MAX_OFFERED = 12;

/**
 * A field is offered those before it at its own location, and those of the other location. The fields of the cells
 * choose first, and one that comes to depend on the points is not offered to these.
 */
export class FieldLinks {
  readonly #slots: readonly Slot[];
  readonly #ranked: Record<string, Slot[]> = { point: [], cell: [] };

  constructor(slots: readonly Slot[]) {
    this.#slots = slots;
    // A vector comes before its magnitude, and a float64 before its float32 copy.
    const ranked = slots.filter(isLinkable).sort((a, b) =>
      b.part.components - a.part.components || widthOf(b.part.type) - widthOf(a.part.type)
    );
    for (const slot of ranked) this.#ranked[slot.part.location].push(slot);
  }

  /** `wait` gives the outcome of a slot, once it is encoded. */
  async offeredTo(slot: Slot, wait: (key: string) => Promise<Outcome | undefined>): Promise<Slot[]> {
    if (!isLinkable(slot)) return [];
    const { point, cell } = this.#ranked, isOnCells = slot.part.location === "cell";
    const own = isOnCells ? cell : point, others = isOnCells ? point : cell, rank = own.indexOf(slot);
    // Exporters list the fields of both locations in the same order.
    const first = Math.max(0, Math.min(rank - MAX_OFFERED / 2, others.length - MAX_OFFERED));
    const earlier = own.slice(Math.max(0, rank - MAX_OFFERED), rank), across = others.slice(first, first + MAX_OFFERED);
    if (isOnCells) return [...earlier, ...across];

    const tied = new Set(point);
    for (const other of cell.slice(0, first + MAX_OFFERED)) {
      if ((await wait(other.key))?.coded?.links?.some((link) => tied.has(this.#slots[link]))) tied.add(other);
    }
    return [...earlier, ...across.filter((other) => !tied.has(other))];
  }
}
