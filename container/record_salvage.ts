// Finds the records of a damaged version 2 container, by searching it from the front for sound heads.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32, flippedBit } from "../core/bytes/crc32.ts";
import { chunksOf, chunkSource, sliceSource, type Source } from "../core/bytes/source.ts";
import { plural } from "../core/errors.ts";
import {
  bodyAt,
  type Content,
  CONTENTS,
  COPY,
  damaged,
  END,
  endOf,
  FIRST_ARCHIVE_KIND,
  hasMagic,
  type Head,
  HEADER_SIZE,
  headSize,
  INDEX,
  type Listed,
  MAGIC,
  MAX_HEAD_SIZE,
  parseHead,
  VERSION,
} from "./record_head.ts";
import { listedIn, openRecords, type Records } from "./records.ts";

/** `list` also has the lost records that a head or an index tells of, and `read` falls back on a copy. */
export interface SalvagedRecords extends Records {
  /** What is wrong with the file, in a sentence for each place. It is empty if the file is sound. */
  readonly faults: string[];
  /** Whether the last record is a sound index. If not, records may be missing that nothing tells of. */
  readonly hasEnd: boolean;
}

/** A sound head, where it lies now, and whether its body is sound too. */
interface Found extends Head {
  offset: number;
  isSound: boolean;
}

const WINDOW = 1 << 20;

/** Reads the whole file once. Returns undefined if it has no record of version 2. With `mends`, a record with one
 * flipped bit is put right by its checksums, which is for a caller that checks what it reads by other means too. */
export function salvageRecords(source: Source, mends = false): SalvagedRecords | undefined {
  const sought = findRecords(source), found = mends ? withHeadsMended(source, sought) : sought;
  const listed = new Map<number, Listed>(), sound = new Map<number, Source>();
  if (found.length === 0) return undefined;
  const note = ({ kind, address, size }: Listed, body?: Source): void => {
    if (kind === INDEX || kind === COPY || sound.has(address)) return;
    listed.set(address, { kind, address, size });
    if (body) sound.set(address, body);
  };
  for (const record of found) {
    const body = record.isSound ? bodyAt(source, record.offset, record) : undefined;
    note(record, body ?? (mends ? withBitMended(source, record) : undefined));
    if (body && record.kind === INDEX) { for (const entry of listedIn(body.read(0, body.size))) note(entry); }
    if (body && record.kind === COPY) {
      const reader = new ByteReader(body.read(0, 16)), address = reader.varint(), kind = reader.byte();
      note({ kind, address, size: body.size - reader.offset }, sliceSource(body, reader.offset));
    }
  }
  const records = [...listed.values()].sort((a, b) => a.address - b.address), last = found.at(-1)!;
  const named = source.read(HEADER_SIZE - 1, 1)[0] === CONTENTS.archive;
  const content = (records.length > 0 ? records[0].kind >= FIRST_ARCHIVE_KIND : named) ? "archive" : "series";
  const hasEnd = last.kind === INDEX && last.isSound;
  return {
    content,
    hasEnd,
    faults: [...faultsOf(source, content, found), ...hasEnd ? [] : ["the index at the end is missing"]],
    list: () => records,
    read(address, kind): Uint8Array {
      const body = listed.get(address)?.kind === kind ? sound.get(address) : undefined;
      if (!body) throw damaged("a record is lost", address);
      return body.read(0, body.size);
    },
    bodies: (address, size) => sound.has(address) ? [sound.get(address)!] : placesOf(source, found, address, size),
  };
}

/** Checks every record of a version 2 file, with the copies and spares that no decoder reads. Other files pass. */
export function checkRecords(source: Source): void {
  const header = source.read(0, HEADER_SIZE);
  if (!hasMagic(header) || header[MAGIC.length] !== VERSION) return;
  const [fault] = salvageRecords(sliceSource(source, 0, openRecords(source).end))!.faults;
  if (fault) throw damaged(fault);
}

/** Where no head follows a record, one with a flipped bit may. It is not counted as sound, so the fault is still told. */
function withHeadsMended(source: Source, found: readonly Found[]): Found[] {
  const ends = [HEADER_SIZE, ...found.map((record) => record.offset + endOf(record) - record.address)];
  return ends.flatMap((offset, i) => {
    const before = i > 0 ? [found[i - 1]] : [];
    if (offset >= (found[i]?.offset ?? source.size)) return before;
    const bytes = source.read(offset, MAX_HEAD_SIZE);
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const head = parseHead(bytes.with(bit >> 3, bytes[bit >> 3] ^ 1 << (bit & 7)));
      if (typeof head === "object" && head.address === offset) return [...before, { ...head, offset, isSound: false }];
    }
    return before;
  });
}

function withBitMended(source: Source, record: Found): Source | undefined {
  const body = bodyAt(source, record.offset, record), bytes = body.read(0, body.size);
  if (bytes.length !== record.size) return undefined;
  const difference = crc32(bytes) ^ record.checksum;
  if (difference === 0) return body;
  const bit = flippedBit(difference, bytes.length);
  if (bit === undefined) return undefined;
  const at = bit >>> 3, byte = Uint8Array.of(bytes[at] ^ 1 << (bit & 7));
  return chunkSource([bytes.subarray(0, at), byte, bytes.subarray(at + 1)]);
}

/** No body holds a sound head, so a record that reaches past the next head has lost bytes, and none is read twice. */
function findRecords(source: Source): Found[] {
  const found: Found[] = [];
  for (let start = 0; start < source.size; start += WINDOW) {
    const bytes = source.read(start, WINDOW + MAX_HEAD_SIZE);
    for (let at = bytes.indexOf(END[0]); at >= 0 && at < WINDOW; at = bytes.indexOf(END[0], at + 1)) {
      const head = bytes[at + 1] === END[1] && parseHead(bytes.subarray(at, at + MAX_HEAD_SIZE));
      if (typeof head === "object") found.push({ ...head, offset: start + at, isSound: false });
    }
  }
  found.forEach((record, i) => {
    if (record.offset + headSize(record) + record.size > (found[i + 1]?.offset ?? source.size)) return;
    let checksum = 0;
    for (const chunk of chunksOf(bodyAt(source, record.offset, record))) checksum = crc32(chunk, checksum);
    record.isSound = checksum === record.checksum;
  });
  return found;
}

/** Bytes that were lost or inserted in a body leave its start in line with the heads before, and its end with those after. */
function placesOf(source: Source, found: readonly Found[], address: number, size: number): Source[] {
  const before = found.findLast((record) => record.address <= address);
  const after = found.find((record) => record.address > address);
  const head = before?.address === address ? before : { kind: 0, address, size, checksum: 0, isMasked: false };
  const shifts = new Set([before, after].map((record) => record ? record.offset - record.address : 0));
  return [...shifts].map((shift) => {
    const body = bodyAt(source, address + shift, head), first = -(address + shift + headSize(head));
    return { size, read: (offset, length) => offset < first ? new Uint8Array() : body.read(offset, length) };
  });
}

function* faultsOf(source: Source, content: Content, found: readonly Found[]): Generator<string> {
  const header = source.read(0, HEADER_SIZE);
  if ([...MAGIC, VERSION, CONTENTS[content]].some((byte, i) => header[i] !== byte)) yield "the header is damaged";
  let offset = HEADER_SIZE, address = HEADER_SIZE;
  const stretch = (end: number): string => `${plural(end - offset, "byte")} from byte ${offset} cannot be read`;
  for (const record of found) {
    if (!record.isSound) continue;
    if (record.offset > offset) yield stretch(record.offset);
    else if (record.address !== address) yield `records are missing or out of place at byte ${offset}`;
    address = endOf(record);
    offset = record.offset + address - record.address;
  }
  if (offset < source.size) yield stretch(source.size);
}
