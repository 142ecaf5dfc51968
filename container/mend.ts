// Puts a single flipped bit in a payload right. The CRC-32 of the section says where it is. But about one in 2³² / n
// of all other faults in n bits looks the same, so a second and unrelated checksum must agree before it is believed.

import { crc32, flippedBit } from "../core/bytes/crc32.ts";
import type { Source } from "../core/bytes/source.ts";
import { payloadSize, type StepRecord } from "./description.ts";

/** The `check` of a step: the 32-bit FNV-1a of its payloads. */
export function checkOf(payloads: readonly Uint8Array[]): number {
  let hash = 0x811c9dc5 | 0;
  for (const bytes of payloads) for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

/** The payloads of a step as they were written, if no section has more than one flipped bit. */
export function mend(payloads: Source, { sections, check }: StepRecord): Uint8Array[] | undefined {
  const mended: Uint8Array[] = [];
  let offset = 0;
  for (const section of check === undefined ? [] : sections) {
    if (typeof section === "number") continue;
    const bytes = payloads.read(offset, payloadSize(section)), difference = crc32(bytes) ^ section[1];
    const bit = difference === 0 ? undefined : flippedBit(difference, bytes.length);
    if (difference !== 0 && bit === undefined) return undefined;
    mended.push(bit === undefined ? bytes : bytes.with(bit >>> 3, bytes[bit >>> 3] ^ 1 << (bit & 7)));
    offset += bytes.length;
  }
  return checkOf(mended) === check ? mended : undefined;
}
