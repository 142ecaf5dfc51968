// Turns the bytes of files into what is stored. Each is analysed, encoded, and then checked by decoding it. While one
// file is encoded, other threads may analyse the next and check the last. The result does not depend on who does what.

import type { CompressOptions } from "../container/options.ts";
import { formatContext } from "../core/plugins/options.ts";
import { analyse, type Analysis, type Subject } from "./analysis.ts";
import type { Contents } from "./contents.ts";
import type { Crew, Crewed } from "./crew.ts";
import { recalling } from "./finder/layers.ts";
import { plainRecipe } from "./finder/recipe_writer.ts";
import type { Method } from "./listing.ts";
import { decodeSettings, Replayer } from "./replayer.ts";
import { type Encoded, Run, Runs } from "./runs.ts";
import { framesOf } from "./steps.ts";

/** A file or a window, ready to be written. */
export interface Packed {
  method: Method;
  recipe: Uint8Array;
  encoded?: Encoded;
}

/** A file, or a window of one. */
export interface Job extends Subject {
  hash: Uint8Array;
  isWindow: boolean;
}

/** The stages of a job, as calls that each give the next. The jobs must go through each stage in the same order. */
export type Encode = () => Promise<Settle>;
export type Settle = () => Promise<Packed>;

/** In a smaller file, arrays would not repay their description. */
const LEAST_SIZE = 1500;

export class Packer {
  readonly #options: Crewed<CompressOptions>;
  readonly #crew: Crew;
  readonly #runs: Runs;
  readonly #replayer: Replayer;

  constructor(options: Crewed<CompressOptions>, crew: Crew, contents: Contents | undefined) {
    this.#options = options;
    this.#crew = crew;
    this.#runs = new Runs(options, contents);
    this.#replayer = new Replayer(decodeSettings(options));
  }

  start(job: Job): Encode {
    const early = job.bytes.length >= LEAST_SIZE ? this.#crew.analyse(job) : undefined;
    return async () => {
      const settle = await this.#attempt(job, early, !job.isWindow).catch((error) => () => Promise.reject(error));
      return () => settle().catch((error) => this.#plainer(job, error));
    };
  }

  /** Goes without a reader, and failing that without arrays. */
  async #plainer(job: Job, error: unknown): Promise<Packed> {
    this.#options.signal?.throwIfAborted();
    formatContext(this.#options).warn(`${job.name} is stored in a plainer way, since ${(error as Error).message}`);
    const settled = this.#attempt({ ...job, mayRead: false }, undefined, false).then((settle) => settle());
    return await settled.catch(() => this.#plain(job));
  }

  async #plain(job: Job): Promise<Packed> {
    const recipe = plainRecipe(job.bytes);
    await this.#replayer.bytesOf({ recipe, size: job.bytes.length, hash: job.hash });
    return { method: "bytes", recipe };
  }

  async #attempt(job: Job, early: Promise<Analysis | undefined> | undefined, mayJoin: boolean): Promise<Settle> {
    if (job.bytes.length < LEAST_SIZE) return () => this.#plain(job);
    const analysis = await early ?? await analyse(job, this.#options),
      { recipe, steps, usesReader, isScene } = analysis;
    const run = steps.length === 0
      ? undefined
      : mayJoin
      ? await this.#runs.find(job.name, steps[0])
      : new Run(this.#options);
    const fail = (error: unknown): never => {
      if (run) this.#runs.close(run);
      throw error;
    };
    const encoded = await run?.encode(steps, !mayJoin, isScene).catch(fail),
      check = this.#check(job, analysis, encoded);
    return async () => {
      await check().catch(fail);
      if (run?.isClosed) throw new Error("another file of its run was");
      return { method: usesReader ? "mesh" : encoded ? "numbers" : "bytes", recipe, encoded };
    };
  }

  /** Starts the check in a thread if there is one, and gives a call that ends it. */
  #check({ bytes, hash, isWindow }: Job, { recipe, opened }: Analysis, encoded?: Encoded): () => Promise<void> {
    const arrays = encoded && { run: encoded.run.id, step: encoded.step, count: encoded.own.length, isLast: isWindow };
    const replay = { recipe, size: bytes.length, hash, arrays }, steps = encoded?.needed ?? new Map();
    const early = arrays && this.#crew.takes(bytes.length) ? this.#crew.replay(replay, steps, opened) : undefined;
    return async () => {
      if (!await early) await this.#replayer.bytesOf(replay, framesOf(steps), await recalling(opened));
    };
  }
}
