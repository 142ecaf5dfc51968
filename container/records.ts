// The records of a version 2 container, found through its index. Series and archives are both made of them.
// record_writer.ts writes them, and record_salvage.ts finds them in a damaged file. See docs/container.md.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { sliceSource, type Source } from "../core/bytes/source.ts";
import { MeshError, plural } from "../core/errors.ts";
import {
  bodyAt,
  type Content,
  CONTENTS,
  COPY,
  damaged,
  endOf,
  hasEnd,
  hasMagic,
  type Head,
  HEADER_SIZE,
  INDEX,
  type Listed,
  MAGIC,
  MAX_HEAD_SIZE,
  parseHead,
  TRAILER_SIZE,
  VERSION,
} from "./record_head.ts";

/** Reads records by their addresses. */
export interface RecordReader {
  /** The body of a record, checked. A record that is damaged, or of another kind, is a MeshError. */
  read(address: number, kind: number): Uint8Array;
  /**
   * The body of a record, unchecked, for a caller that reads parts of it and has their checksums.
   * In a damaged file there may be several places to try.
   */
  bodies(address: number, size: number): Source[];
}

export interface Records extends RecordReader {
  readonly content: Content;
  /** The records in the order of their addresses, without indexes and copies. */
  list(): Iterable<Listed>;
}

/** The records of a sound file. */
export interface IndexedRecords extends Records {
  /** Where the last index ends, and an append starts. What follows is an append that did not finish. */
  readonly end: number;
}

/** What a container holds, from its first six bytes. Version 1 has only series. */
export function contentOf(header: Uint8Array): Content | undefined {
  if (!hasMagic(header)) return undefined;
  return header[MAGIC.length] !== 1 && header[MAGIC.length + 1] === CONTENTS.archive ? "archive" : "series";
}

export function cutShort(): MeshError {
  return new MeshError("the index at the end is missing or fails its checksum; the file is cut short or damaged");
}

/** Opens a file by its indexes. `warn` is told if an unfinished append follows the last of them. */
export function openRecords(source: Source, warn?: (message: string) => void): IndexedRecords {
  const content = checkHeader(source), end = endsAsIndex(source) ? source.size : lastIndexEnd(source);
  const reader = recordReader(sliceSource(source, 0, end));
  const indexes: Uint8Array[] = [];
  for (let start = end; start > HEADER_SIZE;) {
    const address = start - new ByteReader(source.read(Math.max(0, start - TRAILER_SIZE), 4)).uint32();
    if (address < HEADER_SIZE || endOf(headAt(source, address)) !== start) throw cutShort();
    const index = reader.read(address, INDEX);
    let next = start = new ByteReader(index).varint();
    for (const record of listedIn(index)) next = endOf(record);
    if (next !== address || start < HEADER_SIZE) throw damaged("the index does not account for the file", address);
    indexes.push(index);
  }
  indexes.reverse();
  if (end < source.size) {
    warn?.(
      `the file ends with ${plural(source.size - end, "byte")} of an append that did not finish, or was cut short ` +
        "there; it is read as it was before that append",
    );
  }
  return {
    content,
    end,
    ...reader,
    *list(): Generator<Listed> {
      for (const index of indexes) for (const record of listedIn(index)) if (record.kind !== COPY) yield record;
    },
  };
}

/** Reads records that lie where they were written. */
export function recordReader(source: Source): RecordReader {
  return {
    read(address, kind): Uint8Array {
      const head = headAt(source, address), body = bodyAt(source, address, head).read(0, head.size);
      if (head.kind !== kind) throw damaged("a record is not of the kind that is expected", address);
      if (crc32(body) !== head.checksum) throw damaged("a record fails its checksum", address);
      return body;
    },
    bodies: (address) => [bodyAt(source, address, headAt(source, address))],
  };
}

function headAt(source: Source, address: number): Head {
  const head = parseHead(source.read(address, MAX_HEAD_SIZE));
  if (typeof head === "object" && head.address === address && endOf(head) <= source.size) return head;
  throw damaged("the head of a record fails its checksum or is out of place", address);
}

/** The records that the body of an index lists. */
export function* listedIn(index: Uint8Array): Generator<Listed> {
  const reader = new ByteReader(index.subarray(0, -TRAILER_SIZE));
  for (let address = reader.varint(); reader.remaining > 0;) {
    const record = { kind: reader.byte(), address, size: reader.varint() };
    yield record;
    address = endOf(record);
  }
}

function checkHeader(source: Source): Content {
  const header = source.read(0, HEADER_SIZE), content = contentOf(header), version = header[MAGIC.length];
  if (!content) throw new MeshError("the file does not start as a container does", { offset: 0 });
  if (header.length < HEADER_SIZE) throw cutShort();
  if (version !== VERSION) {
    throw new MeshError(`the container has version ${version}, and this meshpack reads up to ${VERSION}; upgrade it`);
  }
  if (header[HEADER_SIZE - 1] !== CONTENTS[content]) throw damaged("the header names no known content", 5);
  return content;
}

function endsAsIndex(source: Source): boolean {
  return hasEnd(source.read(source.size - 4, 4), 0);
}

/**
 * The end of the last index, in a file that does not end with one. A writer that was stopped leaves sound heads all
 * the way, and an unfinished record at most. Anything else is damage, which an append must not cut off.
 */
function lastIndexEnd(source: Source): number {
  let end = 0;
  for (let address = HEADER_SIZE; address < source.size;) {
    const head = parseHead(source.read(address, MAX_HEAD_SIZE));
    if (head === "short") break;
    if (head?.address !== address) throw cutShort();
    address = endOf(head);
    if (head.kind === INDEX && address <= source.size) end = address;
  }
  if (end === 0) throw cutShort();
  return end;
}
