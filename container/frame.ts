// The outline of the file: the magic, each step's payloads and record, and the index. See docs/container.md.

import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { deflateSync, inflateExact } from "../core/bytes/deflate.ts";
import { MeshError } from "../core/errors.ts";
import { checkSize, type Limits } from "../core/limits.ts";
import type { Source } from "../core/bytes/source.ts";
import type { Value } from "../core/mesh/value.ts";
import { payloadSize, type StepRecord, toStepRecord } from "./description.ts";
import { decodeValue, encodeValue } from "./value_coding.ts";

const MAGIC = [0x89, 0x4d, 0x50, 0x4b];
export const VERSION = 1;
export const HEADER: readonly number[] = [...MAGIC, VERSION];
/** The length of the index, and its checksum. */
const TRAILER_SIZE = 8;

/** The sizes of what one step has in the file. */
export interface IndexEntry {
  payloads: number;
  record: number;
}

/** An entry, and where the step's payloads start. */
export interface Extent extends IndexEntry {
  offset: number;
}

export function hasMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

export function damaged(reason: string, offset?: number, cause?: unknown): MeshError {
  return new MeshError(`${reason}; the file is damaged`, { offset }, { cause });
}

function sealed(writer: ByteWriter): Uint8Array {
  writer.uint32(crc32(writer.finish()));
  return writer.finish();
}

/** The bytes before the checksum at the end, or undefined if they fail it. */
function unsealed(bytes: Uint8Array): ByteReader | undefined {
  const body = bytes.subarray(0, -4);
  const isSound = bytes.length >= 4 && crc32(body) === new ByteReader(bytes.subarray(-4)).uint32();
  return isSound ? new ByteReader(body) : undefined;
}

export function encodeRecord(record: StepRecord): Uint8Array {
  const plain = encodeValue(record as unknown as Value), packed = deflateSync(plain), writer = new ByteWriter();
  const isPacked = packed.length + 2 < plain.length;
  writer.varint(isPacked ? plain.length : 0);
  writer.bytes(isPacked ? packed : plain);
  return sealed(writer);
}

export function readRecord(source: Source, { offset, payloads, record }: Extent, limits: Limits): StepRecord {
  const reader = unsealed(source.read(offset + payloads, record));
  if (!reader) throw damaged("the description of the mesh fails its checksum", offset + payloads);
  const size = reader.varint();
  checkSize(size, "the description of the mesh", limits);
  const step = toStepRecord(decodeValue(size ? inflateExact(reader.bytes(), size) : reader.bytes()));
  if (step.sections.reduce<number>((sum, section) => sum + payloadSize(section), 0) !== payloads) {
    throw damaged("the sections do not have the size that the index gives", offset);
  }
  return step;
}

export function encodeIndex(entries: readonly IndexEntry[]): Uint8Array {
  const writer = new ByteWriter();
  for (const { payloads, record } of entries) {
    writer.varint(payloads);
    writer.varint(record);
  }
  writer.uint32(writer.length);
  return sealed(writer);
}

export function readIndex(source: Source): Extent[] {
  const header = source.read(0, HEADER.length), version = header[MAGIC.length];
  if (!hasMagic(header)) throw new MeshError("the file does not start as a container does", { offset: 0 });
  const cut = new MeshError("the index at the end is missing or fails its checksum; the file is cut short or damaged");
  if (source.size < HEADER.length + TRAILER_SIZE) throw cut;
  if (version !== VERSION) {
    throw new MeshError(`the container has version ${version}, and this meshpack reads version ${VERSION}; upgrade it`);
  }
  const length = new ByteReader(source.read(source.size - TRAILER_SIZE, 4)).uint32();
  const start = source.size - TRAILER_SIZE - length;
  const reader = start >= HEADER.length && unsealed(source.read(start, length + TRAILER_SIZE));
  if (!reader) throw cut;
  const extents: Extent[] = [];
  let offset = HEADER.length;
  while (reader.offset < length) {
    const payloads = reader.varint(), record = reader.varint();
    extents.push({ offset, payloads, record });
    offset += payloads + record;
  }
  if (offset !== start || extents.length === 0) throw damaged("the index does not account for the whole file", start);
  return extents;
}
