// Lays encoded steps out as a file, or as what is appended to one.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { MeshError } from "../core/errors.ts";
import type { Catalog } from "./catalog.ts";
import type { StepRecord } from "./description.ts";
import { sizeOfPayloads, writeDescription } from "./frame.ts";
import { checkOf } from "./mend.ts";
import { RecordWriter } from "./record_writer.ts";
import type { IndexedRecords } from "./records.ts";
import type { EncodedStep } from "./sections.ts";
import { slotsOf } from "./slots.ts";
import { Spares } from "./spares.ts";
import { PAYLOADS, readStepHead, RECEIPT, STEP, stepAddresses, writeStepHead } from "./version2.ts";

/** A single mesh below this many bytes is spared the dozen that a second checksum takes. */
const MIN_CHECKED_SIZE = 1 << 16;

/** The bytes of a step, where they lie in the file, and the address of its record among them. */
export interface Framed {
  chunks: Uint8Array[];
  start: number;
  end: number;
  address: number;
}

export class Framer {
  readonly #writer: RecordWriter;
  readonly #spares: Spares;
  readonly #keyInterval: number;
  #step = 0;
  #parent = 0;
  #size = 0;

  /** Starts a file, or goes on from the last step of one. */
  constructor(keyInterval: number, { records, catalog }: { records?: IndexedRecords; catalog?: Catalog } = {}) {
    this.#keyInterval = keyInterval;
    this.#writer = new RecordWriter(records ?? "series");
    this.#spares = new Spares(this.#writer);
    if (!records || !catalog) return;
    const last = lastStepOf(records);
    this.#step = catalog.length;
    this.#size = records.end;
    this.#parent = crc32(last.body);
    this.#spares.resume(records, catalog, last);
  }

  /** The next step, as the encoder gives it. */
  step({ record, payloads }: EncodedStep, isLast: boolean): Framed {
    const isSmallMesh = this.#step === 0 && isLast && sizeOfPayloads(record) < MIN_CHECKED_SIZE;
    return this.add({ ...record, check: isSmallMesh ? undefined : checkOf(payloads.flat()) }, payloads);
  }

  /** The next step, from its record and the payload of each section, in pieces. */
  add(record: StepRecord, payloads: readonly Uint8Array[][]): Framed {
    const head = { step: this.#step++, parent: this.#parent, keyInterval: this.#keyInterval };
    const writer = writeStepHead({ ...head, payloads: this.#writer.add(PAYLOADS, payloads.flat()) });
    writeDescription(writer, record);
    const body = writer.finish(), address = this.#writer.add(STEP, body);
    this.#parent = crc32(body);
    const arrays = slotsOf(record).map((slot, i) => ({ ...slot, section: record.sections[i], payload: payloads[i] }));
    this.#spares.step({ address, body }, arrays);
    const chunks = this.#writer.take(), start = this.#size;
    for (const chunk of chunks) this.#size += chunk.length;
    return { chunks, start, end: this.#size, address };
  }

  /** The bytes that end the file. */
  finish(receipt?: Uint8Array): Uint8Array[] {
    if (this.#step === 0) throw new MeshError("there is no mesh to write");
    if (receipt) this.#writer.add(RECEIPT, receipt);
    return this.#writer.finish();
  }
}

/** The key interval with which a file's last step was written. */
export function keyIntervalOf(records: IndexedRecords): number {
  return readStepHead(new ByteReader(lastStepOf(records).body)).keyInterval;
}

function lastStepOf(records: IndexedRecords): { address: number; body: Uint8Array } {
  const address = stepAddresses(records).at(-1)!;
  return { address, body: records.read(address, STEP) };
}
