// A container that steps are appended to: what the encoder must know of it to go on as if it had never stopped.

import type { Source } from "../core/bytes/source.ts";
import { Catalog, originStep } from "./catalog.ts";
import { ContainerDecoder, type DecodeSettings } from "./decoder.ts";
import type { Frames } from "./frame.ts";
import type { Framer } from "./framer.ts";
import type { History } from "./history.ts";
import { type IndexedRecords, openRecords } from "./records.ts";
import { isVersion1, version1Frames } from "./version1.ts";
import { version2Frames } from "./version2.ts";

/** How many of a container's bytes an append leaves in place. Version 1 has no room for more, so it is laid out anew. */
export function keptBytes(source: Source): number {
  return isVersion1(source) ? 0 : openRecords(source).end;
}

export class Existing {
  /** Absent in version 1. */
  readonly records: IndexedRecords | undefined;
  readonly frames: Frames;
  readonly catalog: Catalog;
  readonly #settings: DecodeSettings;

  constructor(source: Source, settings: DecodeSettings) {
    this.records = isVersion1(source) ? undefined : openRecords(source, settings.warn);
    this.frames = this.records ? version2Frames(this.records) : version1Frames(source);
    this.catalog = new Catalog(this.frames, settings);
    this.#settings = settings;
  }

  /** The steps of a version 1 file in the outline of version 2. Their payloads are checked and copied, not recoded. */
  *relaid(framer: Framer): Generator<Uint8Array> {
    const { catalog } = this;
    for (let step = 0; !this.records && step < catalog.length; step++) {
      const { record, entries } = catalog.step(step);
      const payloads = [...entries.values()].map((entry) =>
        originStep(entry) === step ? [catalog.payload(catalog.origin(entry))] : []
      );
      yield* framer.add(record, payloads).chunks;
    }
  }

  recall(history: History): Promise<void> {
    return recall(history, this.catalog, new ContainerDecoder(this.frames, this.#settings));
  }
}

/** Decodes the last two steps into `history`, so that new ones share their arrays and are predicted from them. */
export async function recall(history: History, catalog: Catalog, decoder: ContainerDecoder): Promise<void> {
  for (history.step = Math.max(0, catalog.length - 2); history.step < catalog.length;) {
    const slots = [...catalog.step(history.step).entries.values()];
    const stored = await Promise.all(slots.map((entry) => decoder.stored(entry)));
    history.advance(
      { slots, arrays: new Map(slots.map(({ key }, i) => [key, stored[i].values])) },
      slots.map((entry, i) => ({ origin: originStep(entry), order: stored[i].order })),
    );
  }
}
