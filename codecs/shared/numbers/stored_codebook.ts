// The shape of a codebook as bytes: a mask of the entries that are not 0, then those entries.

import { type ByteReader, type ByteWriter, unzigzag, zigzag } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import { Codebook, isUsable, MAX_DIGITS, REACH } from "./codebook.ts";

const ENTRIES = 8;

/** Writes the shape of a codebook. */
export function writeCodebook(writer: ByteWriter, { shape }: Codebook): void {
  const { digits, places, bits, binaryPlaces, top, single, reprinted = 0, every = 1, phase = 0 } = shape;
  const entries = [2 * digits + Number(single), places, bits, binaryPlaces, top, reprinted, every - 1, phase];
  writer.byte(entries.reduce((mask, entry, k) => entry === 0 ? mask : mask | 1 << k, 0));
  for (const entry of entries) if (entry !== 0) writer.varint(zigzag(entry));
}

/** Reads what {@linkcode writeCodebook} wrote. */
export function readCodebook(reader: ByteReader): Codebook {
  const mask = reader.byte();
  const entries = Array.from({ length: ENTRIES }, (_, k) => mask >> k & 1 ? unzigzag(reader.varint()) : 0);
  const [flags, places, bits, binaryPlaces, top, reprinted, skipped, phase] = entries, digits = flags >> 1;
  const furthest = Math.max(2 * Math.abs(places), Math.abs(binaryPlaces), Math.abs(top), 2 * reprinted);
  const isSound = Math.min(digits, bits, reprinted, skipped) >= 0 && digits + bits > 0 && furthest <= REACH + 64;
  if (isSound && digits <= MAX_DIGITS && bits <= 52) {
    const single = (flags & 1) === 1;
    const codebook = new Codebook({
      digits,
      places,
      bits,
      binaryPlaces,
      top,
      single,
      reprinted,
      every: skipped + 1,
      phase,
    });
    if (isUsable(codebook)) return codebook;
  }
  throw new MeshError("the description of a column's numbers is damaged");
}
