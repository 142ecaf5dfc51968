// Stores the arrays of files as the steps of runs, through the container's own encoder.

import { Catalog } from "../container/catalog.ts";
import { ContainerDecoder } from "../container/decoder.ts";
import type { Description } from "../container/description.ts";
import { ContainerEncoder } from "../container/encoder.ts";
import type { CompressOptions } from "../container/options.ts";
import { cellCountOf } from "../container/slots.ts";
import { encodeValue } from "../container/value_coding.ts";
import { bytesOf, concat } from "../core/arrays/arrays.ts";
import { crc32 } from "../core/bytes/crc32.ts";
import { KEY_INTERVAL } from "../core/bytes/file_entry.ts";
import { unread } from "../core/mesh/deferred.ts";
import { cellCount, type Mesh, pointCount, sizeOfArrays } from "../core/mesh/mesh.ts";
import type { Value } from "../core/mesh/value.ts";
import { formatContext, type Settled } from "../core/plugins/options.ts";
import type { Contents } from "./contents.ts";
import type { StepPlace } from "./listing.ts";
import { patternOf } from "./order.ts";
import { Recent } from "./recent.ts";
import { decodeSettings, KEPT_ARRAYS } from "./replayer.ts";
import { framesOf, neededSteps, type StoredStep, type StoredSteps } from "./steps.ts";

/** The arrays of one file: its `own` steps of a run, from `step`, and all that are `needed` to decode those. */
export interface Encoded {
  run: Run;
  step: number;
  own: StoredStep[];
  needed: StoredSteps;
}

export class Run {
  static #count = 0;
  readonly id = Run.#count++;
  /** That of its first step, once that is written. */
  address = 0;
  /** What its files have in common, and a checksum of some points of the last one. */
  outline = "";
  fingerprint = 0;
  /** Whether one of its steps is not stored, so that no later one may be. */
  isClosed = false;
  readonly #options: Settled<CompressOptions>;
  readonly #encoder: ContainerEncoder;
  /** The steps that later ones may need. */
  #steps: StoredSteps = new Map();
  #length = 0;
  #slowHasWon = false;

  constructor(options: Settled<CompressOptions>) {
    this.#options = options;
    this.#encoder = new ContainerEncoder({ ...options, keyInterval: KEY_INTERVAL }, formatContext(options));
  }

  /** Goes on from a run that the archive holds already. */
  async resume(contents: Contents, address: number): Promise<void> {
    const length = this.#length = contents.runs.get(this.address = address)!.size;
    this.#steps = contents.stepsFor(address, Math.max(0, length - 2), length - 1);
    const frames = { ...framesOf(this.#steps), length }, settings = decodeSettings(this.#options);
    await this.#encoder.recall(new Catalog(frames, settings), new ContainerDecoder(frames, settings));
  }

  async encode(meshes: readonly Mesh[], isLast: boolean, isFromScene: boolean): Promise<Encoded> {
    const step = this.#length, own: StoredStep[] = [];
    for (const mesh of meshes) {
      const isQuick = this.#isQuick(mesh, step + own.length);
      const { record, payloads } = await this.#encoder.encode(
        mesh,
        isLast && own.length + 1 === meshes.length,
        { isQuick, isFromScene },
      );
      this.#slowHasWon = record.sections.some((section) =>
        typeof section !== "number" && this.#options.registry.codec(section[0]).slow
      );
      // The ranges of the values are for `info`, which shows none of an archive.
      for (const array of [record.points, ...record.fields ?? []]) delete array.range;
      own.push({ description: encodeValue(record as unknown as Value), payloads: concat("uint8", payloads.flat()) });
    }
    this.#length += own.length;
    this.#steps = neededSteps(step, this.#length - 1, (at) => own[at - step] ?? this.#steps.get(at));
    return { run: this, step, own, needed: this.#steps };
  }

  /** Slow codecs take most of the time even where they lose, so they are tried only on a mesh, after a key step. */
  #isQuick(mesh: Mesh, step: number): boolean {
    if (this.#options.level === "max" || this.#slowHasWon) return false;
    return step % KEY_INTERVAL > 1 || pointCount(mesh) === 0;
  }
}

/** Finds the run that a file belongs to. */
export class Runs {
  readonly #options: Settled<CompressOptions>;
  readonly #open = new Recent<Run, Run>(KEPT_ARRAYS, 1 << 20);
  readonly #contents: Contents | undefined;
  /** The last steps of the runs that the archive holds already, by the patterns of their names. */
  readonly #dormant = new Map<string, StepPlace[]>();

  constructor(options: Settled<CompressOptions>, contents: Contents | undefined) {
    this.#options = options;
    this.#contents = contents;
    const seen = new Set<number>();
    for (const { name, pieces: [piece, next] } of contents?.members.values() ?? []) {
      if (!piece?.arrays || next || seen.has(piece.arrays.run)) continue;
      if (piece.arrays.step + piece.arrays.count < contents!.runs.get(piece.arrays.run)!.size) continue;
      seen.add(piece.arrays.run);
      const pattern = patternOf(name);
      if (!this.#dormant.has(pattern)) this.#dormant.set(pattern, []);
      this.#dormant.get(pattern)!.push(piece.arrays);
    }
  }

  /** The latest run with arrays of the same sizes, and if possible the same points; or else a new one. */
  async find(name: string, mesh: Mesh): Promise<Run> {
    const { fields } = mesh, points = unread(mesh)?.axes[0] ?? mesh.points;
    const outline = outlineOf(3 * pointCount(mesh), cellCount(mesh), fields.map(({ values }) => values.length));
    const fingerprint = crc32(bytesOf(points.subarray(points.length >> 1, (points.length >> 1) + 256)));
    const alike = this.#open.values().filter((run) => run.outline === outline);
    const run = await this.#wake(name, outline) ?? alike.find((run) => run.fingerprint === fingerprint) ?? alike[0] ??
      new Run(this.#options);
    this.#open.set(run, Object.assign(run, { outline, fingerprint }), sizeOfArrays(mesh));
    return run;
  }

  /** Ends a run whose last step is not stored, so that nothing is predicted from that step. */
  close(run: Run): void {
    run.isClosed = true;
    this.#open.delete(run);
  }

  async #wake(name: string, outline: string): Promise<Run | undefined> {
    const places = this.#dormant.get(patternOf(name)) ?? [];
    for (let i = places.length - 1; i >= 0; i--) {
      const { run: address, step } = places[i];
      const { record } = this.#contents!.framesOf(address).frame(step, formatContext(this.#options));
      if (outlineOfStored(record) !== outline) continue;
      places.splice(i, 1);
      const run = new Run(this.#options);
      await run.resume(this.#contents!, address);
      return run;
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
