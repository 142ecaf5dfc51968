// The fixed bytes of container version 2: the header, and the head of a record. See docs/container.md.

import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { sliceSource, type Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";

export const MAGIC: readonly number[] = [0x89, 0x4d, 0x50, 0x4b];
export const VERSION = 2;
/** The byte that follows the version. */
export const CONTENTS = { series: 0x53, archive: 0x41 } as const;
export const HEADER_SIZE = 6;
/** The last bytes of an index. The first two also start every head. */
export const END: readonly number[] = [0x8d, 0x72, 0x0a, 0xe5];
/** An index ends with the size of its record, and `END`. */
export const TRAILER_SIZE = 8;
export const MAX_HEAD_SIZE = 27;

/** The kinds of record that every container may have. */
export const INDEX = 0, COPY = 1;
/** The kinds from 2 up to this are those of a series. Those from this to 127 are an archive's. */
export const FIRST_ARCHIVE_KIND = 16;
const MASKED = 0x80;

/** What a container holds: the steps of a mesh, or files. */
export type Content = keyof typeof CONTENTS;

/** What the index says of a record. */
export interface Listed {
  kind: number;
  /** Where the writer put its head. Records refer to each other by this, even after damage has moved them. */
  address: number;
  /** The number of bytes in its body. */
  size: number;
}

export interface Head extends Listed {
  /** The CRC-32 of the body, without its mask. */
  checksum: number;
  isMasked: boolean;
}

export function hasMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

export function hasEnd(bytes: Uint8Array, at: number): boolean {
  return END.every((byte, i) => bytes[at + i] === byte);
}

export function damaged(reason: string, offset?: number, cause?: unknown): MeshError {
  return new MeshError(`${reason}; the file is damaged`, { offset }, { cause });
}

export function encodeHead({ kind, address, size, checksum, isMasked }: Head): Uint8Array {
  const writer = new ByteWriter(MAX_HEAD_SIZE);
  for (const byte of [END[0], END[1], isMasked ? kind | MASKED : kind]) writer.byte(byte);
  writer.varint(address);
  writer.varint(size);
  writer.uint32(checksum);
  writer.uint32(crc32(writer.finish()));
  return writer.finish();
}

export function headSize({ address, size }: Omit<Listed, "kind">): number {
  const varintSize = (value: number): number => value < 0x80 ? 1 : 1 + varintSize(value / 0x80);
  return 11 + varintSize(address) + varintSize(size);
}

/** The address of the next record. */
export function endOf(record: Omit<Listed, "kind">): number {
  return record.address + headSize(record) + record.size;
}

/** The head that the bytes start with: "short" if they end within what may be one, undefined if there is none. */
export function parseHead(bytes: Uint8Array): Head | "short" | undefined {
  const reader = new ByteReader(bytes);
  try {
    if (reader.byte() !== END[0] || reader.byte() !== END[1]) return undefined;
    const tag = reader.byte(), address = reader.varint(), size = reader.varint(), checksum = reader.uint32();
    const isSound = crc32(bytes.subarray(0, reader.offset)) === reader.uint32();
    return isSound ? { kind: tag & ~MASKED, address, size, checksum, isMasked: tag >= MASKED } : undefined;
  } catch {
    return reader.remaining === 0 && bytes.length < MAX_HEAD_SIZE ? "short" : undefined;
  }
}

/** A copy of the bytes from `offset` of a body, with the mask put on or taken off. */
export function toggleMask(bytes: Uint8Array, checksum: number, offset = 0): Uint8Array {
  return bytes.map((byte, i) => byte ^ (checksum >>> 8 * ((offset + i) % 4) | 1));
}

/** The body of the record whose head lies at `offset`, unchecked. */
export function bodyAt(source: Source, offset: number, head: Head): Source {
  const start = offset + headSize(head), body = sliceSource(source, start, start + head.size);
  if (!head.isMasked) return body;
  return { size: body.size, read: (from, length) => toggleMask(body.read(from, length), head.checksum, from) };
}
