// Encodes the steps of a container, one after another: take apart, reorder, encode each array, frame.

import { gather, sameBits } from "../core/arrays/arrays.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { FormatContext } from "../core/plugins/format.ts";
import type { EncodeJob } from "../core/plugins/jobs.ts";
import type { Settled } from "../core/plugins/options.ts";
import type { Catalog } from "./catalog.ts";
import { Chooser, type Entrants } from "./chooser.ts";
import type { Coded } from "./contest.ts";
import type { ContainerDecoder } from "./decoder.ts";
import { Dependencies, type Setting } from "./dependencies.ts";
import { type Existing, recall } from "./existing.ts";
import { type Framed, Framer, keyIntervalOf } from "./framer.ts";
import { History } from "./history.ts";
import { checkOptions, type CompressOptions, type Precision } from "./options.ts";
import { Reorderer } from "./reorder.ts";
import { RoundingCheck } from "./rounding.ts";
import { storeAll } from "./schedule.ts";
import { type EncodedStep, toSections } from "./sections.ts";
import { byteSize, type Slot } from "./slots.ts";
import { type Contents, takeApart } from "./take_apart.ts";

/** A step that is ready to be stored, with the arrays that were encoded to find its order. */
interface Prepared {
  mesh: Mesh;
  contents: Contents;
  known: Map<string, Coded>;
}

export class ContainerEncoder {
  readonly #precision: Precision;
  /** A codec that is named may be meant for the points. */
  readonly #mayImply: boolean;
  readonly #setting: Setting;
  readonly #rounding: RoundingCheck;
  readonly #reorderer: Reorderer | undefined;
  readonly #framer: Framer;
  readonly #existing: Existing | undefined;
  readonly #onProgress: CompressOptions["onProgress"];
  #progress = { done: 0, total: 0 };
  #isScene = false;

  constructor(options: Settled<CompressOptions>, context: FormatContext, existing?: Existing) {
    options = {
      ...options,
      keyInterval: options.keyInterval ?? (existing?.records && keyIntervalOf(existing.records)),
    };
    const { level, precision, keyInterval } = checkOptions(options);
    const chooser = new Chooser(options.registry, options.codecs ?? [], level, context.runner);
    this.#precision = precision;
    this.#mayImply = !options.codecs?.length;
    this.#framer = new Framer(keyInterval, existing);
    this.#existing = existing;
    this.#setting = { level, chooser, history: new History(keyInterval) };
    this.#rounding = new RoundingCheck(precision, context);
    this.#reorderer = options.reorder ? new Reorderer(context, options.onReorder) : undefined;
    this.#onProgress = options.onProgress?.bind(options);
  }

  /** Takes up the file that is appended to, if any, and gives those of its bytes that must be written again. */
  async *start(): AsyncGenerator<Uint8Array> {
    await this.#existing?.recall(this.#setting.history);
    yield* this.#existing?.relaid(this.#framer) ?? [];
  }

  /** The bytes of the next step. `isLast` spares the copies that a further step would need. */
  async step(given: Mesh, isLast: boolean): Promise<Framed> {
    return this.#framer.step(await this.encode(given, isLast), isLast);
  }

  /** Goes on from steps that the caller has laid out itself, as an archive does. */
  recall(catalog: Catalog, decoder: ContainerDecoder): Promise<void> {
    return recall(this.#setting.history, catalog, decoder);
  }

  /** The next step, for a caller that lays it out itself. */
  async encode(given: Mesh, isLast: boolean, entrants: Entrants = {}): Promise<EncodedStep> {
    this.#setting.chooser.entrants = entrants;
    const { mesh, contents, known } = await this.#prepare(given, isLast), { history } = this.#setting;
    const shared = history.begin(contents), dependencies = new Dependencies(mesh, contents, this.#setting);
    const outcomes = await storeAll(contents.slots, async (slot, wait) => {
      const stored = shared.get(slot.key);
      if (stored) return stored;
      const coded = known.get(slot.key) ??
        dependencies.linked(slot, await this.#encode(slot, await dependencies.jobOf(slot, wait)));
      return { origin: history.step, order: coded.blockLength ? undefined : coded.pieces[0].order, coded };
    });
    const encoded = toSections(contents.description, outcomes, history.step);
    if (!isLast) history.advance(contents, outcomes);
    return encoded;
  }

  /** The bytes that end the file. */
  finish(receipt?: Uint8Array): Uint8Array[] {
    const end = this.#framer.finish(receipt);
    this.#rounding.finish();
    this.#setting.chooser.checkAllUsed();
    return end;
  }

  async #prepare(mesh: Mesh, isLast: boolean): Promise<Prepared> {
    const contents = takeApart(mesh, this.#precision, this.#mayImply), known = new Map<string, Coded>();
    this.#progress = { done: 0, total: contents.slots.reduce((sum, { part }) => sum + byteSize(part), 0) };
    this.#isScene = contents.description.scene !== undefined;
    this.#rounding.step(mesh, contents.geometry);
    if (isLast) this.#rounding.finish();

    const dependencies = new Dependencies(mesh, contents, this.#setting);
    const reordered = await this.#reorderer?.apply(mesh, isLast, {
      wantsPoints: dependencies.pointsLead,
      encode: async (key) => {
        const slot = contents.slots.find((slot) => slot.key === key);
        if (slot) known.set(key, await this.#encode(slot, dependencies.leadingJobOf(slot)));
        return known.get(key)?.pieces[0].reordering;
      },
    });
    if (!reordered) return { mesh, contents, known };

    const after = takeApart(reordered, this.#precision, this.#mayImply),
      rows = known.get("points")?.pieces[0].reordering?.points;
    // A quantized value that is not finite takes the place of the row before, which the new order may change.
    const mayDiffer = rows && after.description.points.lattice?.exceptions;
    if (mayDiffer && !sameBits(gather(contents.arrays.get("points")!, rows, 3), after.arrays.get("points")!)) {
      known.delete("points");
    }
    return { mesh: reordered, contents: after, known };
  }

  #encode({ name }: Slot, job: EncodeJob): Promise<Coded> {
    return this.#setting.chooser.encode(name, job, (bytes) => {
      const { total } = this.#progress;
      this.#onProgress?.({ stage: "encode", done: Math.min(total, this.#progress.done += bytes), total });
    }, this.#isScene);
  }
}
