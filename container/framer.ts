// Lays encoded steps out as a file.

import { crc32 } from "../core/bytes/crc32.ts";
import { MeshError } from "../core/errors.ts";
import { type Description, packUses, type Piece, type Section } from "./description.ts";
import { encodeIndex, encodeRecord, HEADER, type IndexEntry } from "./frame.ts";
import type { Outcome } from "./history.ts";

export class Framer {
  readonly #index: IndexEntry[] = [];

  /** The bytes of the next step: its payloads, then its record. */
  step(description: Description, outcomes: readonly Outcome[]): Uint8Array[] {
    const payloads: Uint8Array[] = [], step = this.#index.length;
    const sections = outcomes.map(({ origin, coded }): Section | number => {
      if (!coded) return step - origin;
      const own = coded.pieces.flatMap(({ data, order }) => order ? [data, order] : [data]);
      const pieces = coded.pieces.map((
        { uses, data, order },
      ): Piece => [packUses(uses), data.length, order?.length ?? 0]);
      payloads.push(...own);
      return [coded.codec, own.reduce((crc, bytes) => crc32(bytes, crc), 0), coded.blockLength, ...pieces];
    });
    const record = encodeRecord({ ...description, sections });
    this.#index.push({ payloads: payloads.reduce((sum, bytes) => sum + bytes.length, 0), record: record.length });
    return [...step === 0 ? [Uint8Array.from(HEADER)] : [], ...payloads, record];
  }

  /** The bytes that end the file. */
  finish(): Uint8Array {
    if (this.#index.length === 0) throw new MeshError("there is no mesh to write");
    return encodeIndex(this.#index);
  }
}
