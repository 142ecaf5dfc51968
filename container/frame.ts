// What both versions of the container give the decoder: for each step, its description and its payloads.

import type { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { deflateSync, inflateExact } from "../core/bytes/deflate.ts";
import type { Source } from "../core/bytes/source.ts";
import { checkSize, type Limits } from "../core/limits.ts";
import type { Value } from "../core/mesh/value.ts";
import { payloadSize, type StepRecord, toStepRecord } from "./description.ts";
import { decodeValue, encodeValue } from "./value_coding.ts";

export { damaged, hasMagic } from "./record_head.ts";

/** What one step has in the file. */
export interface Frame {
  record: StepRecord;
  /** Where its payloads start. */
  offset: number;
  /** The bytes that it takes, with its description. */
  size: number;
  /** Its payloads, unchecked. In a damaged file there may be several places to try. */
  payloads(): Source[];
}

/** The steps of a file. */
export interface Frames {
  readonly length: number;
  /** Reads the description of a step. Throws a MeshError if it is damaged. */
  frame(step: number, limits: Limits): Frame;
  /** The payloads of this size that are stored a second time. */
  spares?(size: number): Source[];
}

export function writeDescription(writer: ByteWriter, record: StepRecord): void {
  const plain = encodeValue(record as unknown as Value), packed = deflateSync(plain);
  const isPacked = packed.length + 2 < plain.length;
  writer.varint(isPacked ? plain.length : 0);
  writer.bytes(isPacked ? packed : plain);
}

/** Reads a description from all the bytes that are left. */
export function readDescription(reader: ByteReader, limits: Limits): StepRecord {
  const size = reader.varint();
  checkSize(size, "the description of the mesh", limits);
  return toStepRecord(decodeValue(size ? inflateExact(reader.bytes(), size) : reader.bytes()));
}

export function sizeOfPayloads({ sections }: StepRecord): number {
  return sections.reduce<number>((sum, section) => sum + payloadSize(section), 0);
}
