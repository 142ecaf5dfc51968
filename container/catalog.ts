// Finds the sections of a container, reading the record of a step only when it is asked for.

import { crc32 } from "../core/bytes/crc32.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import type { Source } from "../core/bytes/source.ts";
import { payloadSize, piecesOf, type Section } from "./description.ts";
import { damaged, type Frame, type Frames } from "./frame.ts";
import { openRecords } from "./records.ts";
import { isLinkable, isSamePart, type Slot, slotsOf } from "./slots.ts";
import { isVersion1, version1Frames } from "./version1.ts";
import { version2Frames } from "./version2.ts";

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

export interface Step extends Frame {
  /** By key, in the order of the sections. */
  entries: Map<string, Entry>;
}

export interface CatalogSettings extends Limits {
  /** Is told if the file ends with an append that did not finish. */
  warn?(message: string): void;
}

/** Enough for the steps since a key step, and the ones that they share arrays with. */
const KEPT_STEPS = 64;

export class Catalog {
  readonly #limits: Limits;
  readonly #frames: Frames;
  readonly #steps = new Map<number, Step>();

  constructor(file: Source | Frames, settings: CatalogSettings) {
    this.#limits = settings;
    if ("frame" in file) this.#frames = file;
    else this.#frames = isVersion1(file) ? version1Frames(file) : version2Frames(openRecords(file, settings.warn));
  }

  get length(): number {
    return this.#frames.length;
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

  /** The bytes of a section, checked. */
  payload({ name, step, offset, section }: Origin): Uint8Array {
    const frame = this.step(step), size = payloadSize(section);
    const firstSound = (sources: Source[], start: number): Uint8Array | undefined => {
      for (const source of sources) {
        const bytes = source.read(start, size);
        if (bytes.length === size && crc32(bytes) === section[1]) return bytes;
      }
    };
    const bytes = firstSound(frame.payloads(), offset - frame.offset) ??
      firstSound(this.#frames.spares?.(size) ?? [], 0);
    if (!bytes) throw damaged(`section ${quote(name)} fails its checksum`);
    return bytes;
  }

  #read(step: number): Step {
    try {
      const frame = this.#frames.frame(step, this.#limits), { record } = frame, slots = slotsOf(record);
      if (slots.length !== record.sections.length) throw new MeshError("the sections are not those of the mesh");
      let end = frame.offset;
      const entries = slots.map((slot, i): [string, Entry] => {
        const section = record.sections[i], offset = end;
        if (typeof section !== "number") checkBlocks(slot, section);
        end += payloadSize(section);
        return [slot.key, { ...slot, step, section, offset }];
      });
      checkLinks(entries.map(([, entry]) => entry));
      return { ...frame, entries: new Map(entries) };
    } catch (error) {
      if (!(error instanceof MeshError) || /damaged$|--max-size/.test(error.reason)) throw error;
      throw damaged(`in step ${step}, ${error.reason}`, undefined, error);
    }
  }
}

/** The step that holds an entry's payload. */
export function originStep({ step, section }: Entry): number {
  return typeof section === "number" ? step - section : step;
}

/** The numbers of the slots, in its own step, of the fields that a section uses. */
export function linksOf({ section }: Entry): number[] {
  return typeof section === "number" ? [] : section[3].slice(3);
}

function checkLinks(entries: Entry[]): void {
  const waiting = entries.map((entry) => linksOf(entry).length), users = entries.map((): number[] => []);
  entries.forEach((entry, i) => {
    for (const link of linksOf(entry)) {
      if (entries[link] && [entry, entries[link]].every(isLinkable)) users[link].push(i);
    }
  });
  const ready = [...waiting.keys()].filter((i) => waiting[i] === 0);
  for (const i of ready) for (const user of users[i]) if (--waiting[user] === 0) ready.push(user);
  const stuck = entries.find((_, i) => waiting[i] > 0);
  if (stuck) throw new MeshError(`section ${quote(stuck.name)} depends on itself, or on a field that is not there`);
}

function checkBlocks({ name, part }: Slot, section: Section): void {
  const blockLength = section[2] || part.length;
  if (blockLength % part.components || Math.ceil(part.length / blockLength) !== piecesOf(section).length) {
    throw new MeshError(`the blocks of section ${quote(name)} do not cover its values`);
  }
}
