// A step's encoded arrays as its record and payloads, which a series and an archive each lay out in their own way.

import { crc32 } from "../core/bytes/crc32.ts";
import { type Description, packUses, type Piece, type Section, type StepRecord } from "./description.ts";
import type { Outcome } from "./history.ts";

export interface EncodedStep {
  record: StepRecord;
  /** For each section, in pieces. */
  payloads: Uint8Array[][];
}

export function toSections(description: Description, outcomes: readonly Outcome[], step: number): EncodedStep {
  const payloads = outcomes.map(({ coded }) =>
    coded?.pieces.flatMap(({ data, order }) => order ? [data, order] : [data]) ?? []
  );
  const sections = outcomes.map(({ origin, coded }, i): Section | number => {
    if (!coded) return step - origin;
    const pieces = coded.pieces.map((
      { uses, data, order },
    ): Piece => [packUses(uses), data.length, order?.length ?? 0, ...coded.links ?? []]);
    return [coded.codec, payloads[i].reduce((crc, bytes) => crc32(bytes, crc), 0), coded.blockLength, ...pieces];
  });
  return { record: { ...description, sections }, payloads };
}
