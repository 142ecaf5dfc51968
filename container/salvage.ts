// Finds the steps of a damaged container that are still whole. The checksums decide: nothing is guessed.

import { ByteReader } from "../core/bytes/bytes.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { chunkSource, type Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { OpenSeries } from "../core/plugins/read.ts";
import { damaged, type Frame, type Frames } from "./frame.ts";
import { mend } from "./mend.ts";
import { type SalvagedRecords, salvageRecords } from "./record_salvage.ts";
import { type Extent, isVersion1, readIndex, version1Frames } from "./version1.ts";
import { walkSteps } from "./version1_walk.ts";
import { frameAt, readStepHead, SPARE, STEP, stepAddresses } from "./version2.ts";

/** What is left of a container. The steps keep their numbers: `step` rejects for a lost one, and iteration skips it. */
export interface SalvagedSeries extends OpenSeries {
  /** The numbers of the steps that are lost. If the file was cut short, more may have followed the last. */
  lost: number[];
  /** What is wrong with the file, in a sentence for each place. It is empty if the file is sound. */
  faults: string[];
}

/** Decodes every step, to find which are whole. `faults` has what `salvageFrames` found. */
export async function sortOut(series: OpenSeries, faults: string[]): Promise<SalvagedSeries> {
  const lost: number[] = [], whole: number[] = [], reasons = new Set<string>();
  for (let step = 0; step < series.length; step++) {
    try {
      await series.step(step);
      whole.push(step);
    } catch (error) {
      const [, reason] = error instanceof MeshError && /^(.*); the file is damaged$/s.exec(error.reason) || [];
      if (!reason) throw error;
      lost.push(step);
      reasons.add(reason);
    }
  }
  return {
    ...series,
    lost,
    faults: [...new Set([...faults, ...reasons])],
    async *[Symbol.asyncIterator](): AsyncGenerator<Mesh> {
      for (const step of whole) yield series.step(step);
    },
  };
}

/** The steps whose descriptions can be found, in a file of either version. What is wrong is added to `faults`. */
export function salvageFrames(source: Source, limits: Limits, faults: string[]): Frames {
  const index = unlessDamaged(() => readIndex(source));
  const records = index || isVersion1(source) ? undefined : salvageRecords(source);
  const frames = records ? fromRecords(records, source.size, faults) : fromVersion1(source, index, limits, faults);
  if (frames.length === 0) throw new MeshError("no step of a container is found in the file, so nothing is salvaged");
  return frames;
}

function fromRecords(records: SalvagedRecords, fileSize: number, faults: string[]): Frames {
  const addresses = new Map<number, number>();
  let length = 0, last = { step: -1, checksum: 0 }, isMixed = false;
  faults.push(...records.faults);
  for (const address of stepAddresses(records)) {
    const body = unlessDamaged(() => records.read(address, STEP));
    const head = body && unlessDamaged(() => readStepHead(new ByteReader(body)));
    // A step takes many bytes, so a greater number than this is no step's.
    if (!head || head.step > fileSize) {
      length++;
      continue;
    }
    isMixed ||= head.step <= last.step || (head.step === last.step + 1 && head.parent !== last.checksum);
    if (!isMixed) addresses.set(head.step, address);
    last = { step: head.step, checksum: crc32(body) };
    length = Math.max(length, head.step + 1);
  }
  if (isMixed) faults.push("the file has records of another container, and the steps from there on are not trusted");
  if (!records.hasEnd) faults.push(mayLack(length));
  const spares = [...records.list()].filter(({ kind }) => kind === SPARE);
  return {
    length,
    frame(step, limits) {
      if (!addresses.has(step)) throw damaged(`the description of step ${step} is lost`);
      const onMend = (): unknown => faults.push(`a flipped bit in step ${step} is put right`);
      return withMending(frameAt(records, addresses.get(step)!, step, limits), onMend);
    },
    spares: (size) => spares.flatMap((spare) => spare.size === size ? records.bodies(spare.address, size) : []),
  };
}

/** The frame with one more place for each of its payloads, which is mended when the others have failed. */
function withMending(frame: Frame, onMend: () => void): Frame {
  const lazily = (source: Source): Source => {
    let mended: Source | undefined;
    const read = (offset: number, length: number): Uint8Array => {
      const chunks = mended ? undefined : mend(source, frame.record);
      if (chunks) onMend();
      return (mended ??= chunkSource(chunks ?? [])).read(offset, length);
    };
    return { size: source.size, read };
  };
  const found = frame.payloads(), places = [...found, ...found.map(lazily)];
  return { ...frame, payloads: () => places };
}

function fromVersion1(source: Source, index: Extent[] | undefined, limits: Limits, faults: string[]): Frames {
  const extents = index ?? walkSteps(source, limits);
  if (!isVersion1(source)) faults.push("the header is damaged");
  if (!index) faults.push("the index at the end is missing or does not fit the file", mayLack(extents.length));
  return version1Frames(source, extents);
}

function mayLack(length: number): string {
  return `if the file had a step ${length} or later ones, they are lost`;
}

function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    // An error that names a file is the disk's, and says nothing of the bytes.
    if (!(error instanceof MeshError) || error.place.file) throw error;
  }
}
