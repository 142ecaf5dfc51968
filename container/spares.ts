// Stores a second time what many steps depend on, so that damage to it does not cost them all.

import { crc32 } from "../core/bytes/crc32.ts";
import type { Catalog } from "./catalog.ts";
import { payloadSize, type Section } from "./description.ts";
import type { RecordWriter } from "./record_writer.ts";
import type { Records } from "./records.ts";
import type { Slot } from "./slots.ts";
import { SPARE, STEP } from "./version2.ts";

/** Spare payloads take up to this share of the file, so a long series gets one even of its geometry. */
const SHARE = 0.01;
/** Those of sets, attachments and fields may take this many bytes more. */
const ALLOWANCE = 16384;

/** The record of a step. */
interface Written {
  address: number;
  body: Uint8Array;
}

/** An array of a step. Its payload is empty if an earlier step holds it. */
interface Framed extends Slot {
  section: Section | number;
  payload: Uint8Array[];
}

/** An array of the last step that has no spare yet. */
interface Candidate {
  isGeometry: boolean;
  size: number;
  payload(): Uint8Array[];
}

export class Spares {
  readonly #writer: RecordWriter;
  #candidates = new Map<string, Candidate>();
  #last: Written | undefined;
  #spent = 0;

  constructor(writer: RecordWriter) {
    this.#writer = writer;
  }

  /** Takes up where the writer of a file left off. */
  resume(records: Records, catalog: Catalog, last: Written): void {
    const spares = [...records.list()].filter(({ kind }) => kind === SPARE);
    this.#last = last;
    this.#spent = spares.reduce((sum, { size }) => sum + size, 0);
    for (const entry of catalog.step(catalog.length - 1).entries.values()) {
      const origin = catalog.origin(entry), size = payloadSize(origin.section);
      const hasSpare = spares.some((spare) =>
        spare.size === size && crc32(records.bodies(spare.address, size)[0].read(0, size)) === origin.section[1]
      );
      if (hasSpare) continue;
      this.#candidates.set(entry.key, {
        isGeometry: isGeometry(entry),
        size,
        payload: () => [catalog.payload(origin)],
      });
    }
  }

  /** Notes a step that was written, and repeats what it shares with earlier ones. */
  step(written: Written, arrays: readonly Framed[]): void {
    // An array is shared with the next step or never, so each record is repeated once at most.
    if (arrays.some(({ section }) => section === 1)) this.#writer.repeat(this.#last!.address, STEP, this.#last!.body);
    this.#last = written;
    const shared = new Set(arrays.filter(({ section }) => typeof section === "number").map(({ key }) => key));
    const waiting = [...this.#candidates].filter(([key]) => shared.has(key)).sort(([, a], [, b]) => a.size - b.size);
    this.#candidates = new Map();
    for (const [key, candidate] of waiting) {
      const budget = SHARE * written.address + (candidate.isGeometry ? 0 : ALLOWANCE);
      if (this.#spent + candidate.size > budget) this.#candidates.set(key, candidate);
      else {
        this.#writer.add(SPARE, candidate.payload());
        this.#spent += candidate.size;
      }
    }
    for (const array of arrays.filter(({ key }) => !shared.has(key))) {
      const { key, section, payload } = array;
      this.#candidates.set(key, { isGeometry: isGeometry(array), size: payloadSize(section), payload: () => payload });
    }
  }
}

function isGeometry({ role }: Slot): boolean {
  return role === "cells" || role === "points";
}
