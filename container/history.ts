// What the encoder remembers of earlier time steps.

import { copyOf, type NumberArray, sameBits } from "../core/arrays/arrays.ts";
import type { Context, Part } from "../core/plugins/codec.ts";
import type { Coded } from "./contest.ts";
import { isSamePart, type Slot } from "./slots.ts";
import type { Contents } from "./take_apart.ts";

/** Where and how an array was stored. */
export interface Stored {
  /** The step that holds its payload. */
  origin: number;
  order?: Uint8Array;
}

/** A stored array, with its encoding unless an earlier step holds that. */
export interface Outcome extends Stored {
  coded?: Coded;
}

interface Remembered extends Stored {
  part: Part;
  /** The array in the last one or two steps, the latest first. */
  versions: NumberArray[];
}

export class History {
  /** The step that is being encoded. */
  step = 0;
  /** What codecs have worked out from the cells. It lasts as long as they do. */
  cache: Context["cache"] = new Map();
  /** The counts of the cells and points that the cache is for. */
  #outline = "";
  readonly #keyInterval: number;
  #last = new Map<string, Remembered>();

  constructor(keyInterval: number) {
    this.#keyInterval = keyInterval;
  }

  /** The versions of an array that it may be predicted from: none from before the last key step. */
  previous(slot: Slot): NumberArray[] {
    return this.#find(slot)?.versions.slice(0, this.step % this.#keyInterval) ?? [];
  }

  /** Starts a step, and finds those of its arrays that are stored already, by their keys. */
  begin({ description, slots, arrays }: Contents): Map<string, Stored | undefined> {
    const shared = new Map(slots.map((slot) => [slot.key, this.#shared(slot, arrays.get(slot.key)!)]));
    const outline = JSON.stringify([description.cells, description.grid, description.points.length]);
    if (outline !== this.#outline || slots.some((slot) => slot.role === "cells" && !shared.get(slot.key))) {
      this.cache = new Map();
    }
    this.#outline = outline;
    return shared;
  }

  /** A key step shares only what a key step holds, which decodes by itself. */
  #shared(slot: Slot, values: NumberArray): Stored | undefined {
    const last = this.#find(slot);
    if (!last || (this.step % this.#keyInterval === 0 && last.origin % this.#keyInterval > 0)) return undefined;
    return sameBits(last.versions[0], values) ? last : undefined;
  }

  /** Ends a step. Its arrays are copied, since a solver may fill them again for the next. */
  advance({ slots, arrays }: Pick<Contents, "slots" | "arrays">, outcomes: readonly Outcome[]): void {
    this.#last = new Map(slots.map((slot, i) => {
      const { coded: _, ...stored } = outcomes[i], values = arrays.get(slot.key)!;
      const last = this.#find(slot)?.versions[0], copy = last && stored.origin < this.step ? last : copyOf(values);
      return [slot.key, { ...stored, part: slot.part, versions: last ? [copy, last] : [copy] }];
    }));
    this.step++;
  }

  #find({ key, part }: Slot): Remembered | undefined {
    const last = this.#last.get(key);
    return last && isSamePart(last.part, part) ? last : undefined;
  }
}
