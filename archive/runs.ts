// Stores the arrays of files as the steps of runs, through the container's own encoder, and decodes each step again.

import { Catalog } from "../container/catalog.ts";
import { ContainerDecoder } from "../container/decoder.ts";
import { type Description, toStepRecord } from "../container/description.ts";
import { ContainerEncoder } from "../container/encoder.ts";
import type { Frame, Frames } from "../container/frame.ts";
import type { CompressOptions } from "../container/options.ts";
import { cellCountOf } from "../container/slots.ts";
import { decodeValue, encodeValue } from "../container/value_coding.ts";
import { bytesOf, concat } from "../core/arrays/arrays.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { bytesSource } from "../core/bytes/source.ts";
import { cellCount, type Mesh, sizeOfArrays } from "../core/mesh/mesh.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import type { Value } from "../core/mesh/value.ts";
import { formatContext, type Settled } from "../core/plugins/options.ts";
import { type Contents, KEPT_ARRAYS } from "./contents.ts";
import type { Piece } from "./listing.ts";
import { patternOf } from "./order.ts";
import { Recent } from "./recent.ts";
import { decodeSettings } from "./unpack.ts";

/** A step in its stored form. */
export interface Step {
  run: Run;
  step: number;
  description: Uint8Array;
  payloads: Uint8Array;
}

export class Run {
  /** That of its first step, once that is written. */
  address = 0;
  /** What its files have in common, and a checksum of some points of the last one. */
  outline = "";
  fingerprint = 0;
  readonly #encoder: ContainerEncoder;
  readonly #decoder: ContainerDecoder;
  /** The steps that the decoder may yet ask for. */
  readonly #frames = new Map<number, Frame>();
  #length: number;

  /** `earlier` has the steps that the archive holds already. */
  constructor(options: Settled<CompressOptions>, earlier?: Frames) {
    const frame: Frames["frame"] = (step, limits) => this.#frames.get(step) ?? earlier!.frame(step, limits);
    this.#encoder = new ContainerEncoder(options, formatContext(options));
    this.#decoder = new ContainerDecoder({ length: Infinity, frame }, decodeSettings(options));
    this.#length = earlier?.length ?? 0;
  }

  /** Goes on from the last of the earlier steps. */
  resume(catalog: Catalog): Promise<void> {
    return this.#encoder.recall(catalog, this.#decoder);
  }

  async encode(mesh: Mesh, isLast: boolean): Promise<Step> {
    const { record, payloads } = await this.#encoder.encode(mesh, isLast);
    // The ranges of the values are for `info`, which shows none of an archive.
    for (const array of [record.points, ...record.fields ?? []]) delete array.range;
    const description = encodeValue(record as unknown as Value);
    return { run: this, step: this.#length++, description, payloads: concat("uint8", payloads.flat()) };
  }

  /** The mesh that unpacking will get from a step. The steps must come in their order. */
  async decode({ step, description, payloads }: Step): Promise<Mesh> {
    const record = toStepRecord(decodeValue(description));
    this.#frames.set(step, { record, offset: 0, size: payloads.length, payloads: () => [bytesSource(payloads)] });
    const mesh = await this.#decoder.step(step);
    const needed = [step, step - 1].flatMap((last) =>
      this.#frames.get(last)?.record.sections.map((section) => typeof section === "number" ? last - section : last)
    );
    for (const old of this.#frames.keys()) if (old < step - 1 && !needed.includes(old)) this.#frames.delete(old);
    validateMesh(mesh);
    return mesh;
  }
}

/** Finds the run that a file belongs to. */
export class Runs {
  readonly #options: Settled<CompressOptions>;
  readonly #open = new Recent<Run, Run>(KEPT_ARRAYS);
  readonly #contents: Contents | undefined;
  /** The last steps of the runs that the archive holds already, by the patterns of their names. */
  readonly #dormant = new Map<string, Piece[]>();

  constructor(options: Settled<CompressOptions>, contents: Contents | undefined) {
    this.#options = options;
    this.#contents = contents;
    const seen = new Set<number>();
    for (const { name, pieces: [piece, next] } of contents?.members.values() ?? []) {
      if (!piece?.arrays || next || seen.has(piece.arrays.run)) continue;
      if (piece.arrays.step + 1 < contents!.runs.get(piece.arrays.run)!.size) continue;
      seen.add(piece.arrays.run);
      const pattern = patternOf(name);
      if (!this.#dormant.has(pattern)) this.#dormant.set(pattern, []);
      this.#dormant.get(pattern)!.push(piece);
    }
  }

  /** The latest run with arrays of the same sizes, and if possible the same points; or else a new one. */
  async find(name: string, mesh: Mesh): Promise<Run> {
    const { points, fields } = mesh;
    const outline = outlineOf(points.length, cellCount(mesh), fields.map(({ values }) => values.length));
    const fingerprint = crc32(bytesOf(points.subarray(points.length >> 1, (points.length >> 1) + 256)));
    const alike = this.#open.values().filter((run) => run.outline === outline);
    const run = await this.#wake(name, outline) ?? alike.find((run) => run.fingerprint === fingerprint) ?? alike[0] ??
      new Run(this.#options);
    this.#open.set(run, Object.assign(run, { outline, fingerprint }), sizeOfArrays(mesh));
    return run;
  }

  /** Ends a run whose last step is not stored, so that nothing is predicted from that step. */
  close(run: Run): void {
    this.#open.delete(run);
  }

  async #wake(name: string, outline: string): Promise<Run | undefined> {
    const pieces = this.#dormant.get(patternOf(name)) ?? [];
    for (let i = pieces.length - 1; i >= 0; i--) {
      const { run: address, step } = pieces[i].arrays!, frames = this.#contents!.framesOf(address);
      const catalog = new Catalog(frames, decodeSettings(this.#options));
      if (outlineOfStored(catalog.step(step).record) !== outline) continue;
      pieces.splice(i, 1);
      const run = new Run(this.#options, frames);
      await run.resume(catalog);
      return Object.assign(run, { address });
    }
  }
}

/** Without points, the longest array stands for the mesh. */
function outlineOf(coordinates: number, cells: number, lengths: readonly number[]): string {
  return coordinates > 0 ? `${coordinates} ${cells}` : `${Math.max(...lengths)}`;
}

function outlineOfStored(step: Description): string {
  return outlineOf(step.points.length, cellCountOf(step), (step.fields ?? []).map(({ length }) => length));
}
