// Finds the sections of a container, reading the record of a step only when it is asked for.

import { MeshError, quote } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import type { Source } from "../core/bytes/source.ts";
import { payloadSize, piecesOf, type Section, type StepRecord } from "./description.ts";
import { damaged, type Extent, readIndex, readRecord } from "./frame.ts";
import { isSamePart, type Slot, slotsOf } from "./slots.ts";

/** A slot of one step. */
export interface Entry extends Slot {
  step: number;
  /** Its section, or how many steps back that is. */
  section: Section | number;
  /** Where the payload starts in the file. */
  offset: number;
}

/** The entry that holds an array's payload. */
export interface Origin extends Entry {
  section: Section;
}

export interface Step {
  record: StepRecord;
  /** By key, in the order of the sections. */
  entries: Map<string, Entry>;
}

/** Enough for the steps since a key step, and the ones that they share arrays with. */
const KEPT_STEPS = 64;

export class Catalog {
  readonly source: Source;
  readonly #limits: Limits;
  readonly #extents: Extent[];
  readonly #steps = new Map<number, Step>();

  constructor(source: Source, limits: Limits) {
    this.source = source;
    this.#limits = limits;
    this.#extents = readIndex(source);
  }

  get length(): number {
    return this.#extents.length;
  }

  step(index: number): Step {
    if (this.#steps.size > KEPT_STEPS) this.#steps.clear();
    if (!this.#steps.has(index)) this.#steps.set(index, this.#read(index));
    return this.#steps.get(index)!;
  }

  /** The entry of the same array, `back` steps earlier. */
  earlier(entry: Entry, back: number): Entry {
    const found = back <= entry.step ? this.step(entry.step - back).entries.get(entry.key) : undefined;
    if (found && isSamePart(found.part, entry.part)) return found;
    throw damaged(`section ${quote(entry.name)} refers to an earlier one that is not there`);
  }

  origin(entry: Entry): Origin {
    const found = typeof entry.section === "number" ? this.earlier(entry, entry.section) : entry;
    if (typeof found.section === "number") throw damaged(`section ${quote(entry.name)} refers to no payload`);
    return found as Origin;
  }

  #read(step: number): Step {
    const extent = this.#extents[step];
    try {
      const record = readRecord(this.source, extent, this.#limits), slots = slotsOf(record);
      if (slots.length !== record.sections.length) throw new MeshError("the sections are not those of the mesh");
      let end = extent.offset;
      const entries = slots.map((slot, i): [string, Entry] => {
        const section = record.sections[i], offset = end;
        if (typeof section !== "number") checkBlocks(slot, section);
        end += payloadSize(section);
        return [slot.key, { ...slot, step, section, offset }];
      });
      return { record, entries: new Map(entries) };
    } catch (error) {
      if (!(error instanceof MeshError) || /damaged$|--max-size/.test(error.reason)) throw error;
      throw damaged(error.reason, extent.offset + extent.payloads, error);
    }
  }
}

function checkBlocks({ name, part }: Slot, section: Section): void {
  const blockLength = section[2] || part.length;
  if (blockLength % part.components || Math.ceil(part.length / blockLength) !== piecesOf(section).length) {
    throw new MeshError(`the blocks of section ${quote(name)} do not cover its values`);
  }
}
