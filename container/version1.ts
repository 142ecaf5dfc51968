// The outline of format version 1, which is read and no longer written. See docs/container.md.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { sliceSource, type Source } from "../core/bytes/source.ts";
import { type Frame, type Frames, readDescription, sizeOfPayloads } from "./frame.ts";
import { damaged, hasMagic, MAGIC } from "./record_head.ts";
import { cutShort } from "./records.ts";

export const HEADER_SIZE = MAGIC.length + 1;
/** The length of the index, and its checksum. */
const TRAILER_SIZE = 8;

/** Where a step's payloads start, their size, and the size of the description that follows them. */
export interface Extent {
  offset: number;
  payloads: number;
  description: number;
}

export function isVersion1(source: Source): boolean {
  const header = source.read(0, HEADER_SIZE);
  return hasMagic(header) && header[MAGIC.length] === 1;
}

export function version1Frames(source: Source, extents: readonly Extent[] = readIndex(source)): Frames {
  return {
    length: extents.length,
    frame(step, limits): Frame {
      const { offset, payloads, description } = extents[step], end = offset + payloads;
      const reader = unsealed(source.read(end, description));
      if (!reader) throw damaged("the description of the mesh fails its checksum", end);
      const record = readDescription(reader, limits);
      if (sizeOfPayloads(record) !== payloads) {
        throw damaged("the sections do not have the size that the index gives", offset);
      }
      return { record, offset, size: payloads + description, payloads: () => [sliceSource(source, offset, end)] };
    },
  };
}

export function readIndex(source: Source): Extent[] {
  if (source.size < HEADER_SIZE + TRAILER_SIZE) throw cutShort();
  const length = new ByteReader(source.read(source.size - TRAILER_SIZE, 4)).uint32();
  const start = source.size - TRAILER_SIZE - length;
  const reader = start >= HEADER_SIZE && unsealed(source.read(start, length + TRAILER_SIZE));
  if (!reader) throw cutShort();
  const extents: Extent[] = [];
  let offset = HEADER_SIZE;
  while (reader.offset < length) {
    const payloads = reader.varint(), description = reader.varint();
    extents.push({ offset, payloads, description });
    offset += payloads + description;
  }
  if (offset !== start || extents.length === 0) throw damaged("the index does not account for the whole file", start);
  return extents;
}

/** The bytes before the checksum at the end, or undefined if they fail it. */
function unsealed(bytes: Uint8Array): ByteReader | undefined {
  const body = bytes.subarray(0, -4);
  const isSound = bytes.length >= 4 && crc32(body) === new ByteReader(bytes.subarray(-4)).uint32();
  return isSound ? new ByteReader(body) : undefined;
}
