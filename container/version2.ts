// The records that hold a mesh or a time series in format version 2. See docs/container.md.

import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import { type Frame, type Frames, readDescription, sizeOfPayloads } from "./frame.ts";
import { damaged, endOf, headSize } from "./record_head.ts";
import type { RecordReader, Records } from "./records.ts";

/** The kinds of record. */
export const PAYLOADS = 2, STEP = 3, SPARE = 4, RECEIPT = 5;

/** What the record of a step has before the description. */
export interface StepHead {
  step: number;
  /** The CRC-32 of the record of the step before. It tells salvage when records of two files are mixed. */
  parent: number;
  keyInterval: number;
  /** The address of the record with the step's payloads. */
  payloads: number;
}

export function writeStepHead({ step, parent, keyInterval, payloads }: StepHead): ByteWriter {
  const writer = new ByteWriter();
  writer.varint(step);
  if (step > 0) writer.uint32(parent);
  writer.varint(keyInterval);
  writer.varint(payloads);
  return writer;
}

export function readStepHead(reader: ByteReader): StepHead {
  const step = reader.varint();
  return { step, parent: step > 0 ? reader.uint32() : 0, keyInterval: reader.varint(), payloads: reader.varint() };
}

/** The address of each step's record. */
export function stepAddresses(records: Records): number[] {
  if (records.content === "archive") {
    throw new MeshError("the file is an archive of files, not a mesh; unpack it, or name one of them with --member");
  }
  return [...records.list()].filter(({ kind }) => kind === STEP).map(({ address }) => address);
}

export function version2Frames(records: Records): Frames {
  const addresses = stepAddresses(records);
  if (addresses.length === 0) throw damaged("the index lists no mesh");
  return { length: addresses.length, frame: (step, limits) => frameAt(records, addresses[step], step, limits) };
}

export function frameAt(records: RecordReader, address: number, step: number, limits: Limits): Frame {
  const body = records.read(address, STEP), reader = new ByteReader(body), head = readStepHead(reader);
  if (head.step !== step) throw damaged(`step ${head.step} lies where step ${step} belongs`, address);
  const record = readDescription(reader, limits), payloads = { address: head.payloads, size: sizeOfPayloads(record) };
  return {
    record,
    offset: payloads.address + headSize(payloads),
    size: endOf(payloads) - payloads.address + endOf({ address, size: body.length }) - address,
    payloads: () => records.bodies(payloads.address, payloads.size),
  };
}
