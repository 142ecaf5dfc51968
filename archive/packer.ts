// Turns the bytes of one file into what is stored. It tries ever plainer ways until one gives the same bytes back.

import type { CompressOptions } from "../container/options.ts";
import { hasMagic } from "../container/record_head.ts";
import { sameBits } from "../core/arrays/arrays.ts";
import { isGzip } from "../core/bytes/gzip.ts";
import { bytesSource } from "../core/bytes/source.ts";
import type { Limits } from "../core/limits.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { formatContext, type Settled } from "../core/plugins/options.ts";
import { openSeries } from "../core/plugins/read.ts";
import type { Contents } from "./contents.ts";
import { findRecipe } from "./finder/find.ts";
import { type Layer, Unwrapper } from "./finder/layers.ts";
import { plainRecipe } from "./finder/recipe_writer.ts";
import { type Method, sha256 } from "./listing.ts";
import { replay } from "./recipe/replay.ts";
import { Run, Runs, type Step } from "./runs.ts";

/** A file or a window, ready to be written. */
export interface Packed {
  method: Method;
  recipe: Uint8Array;
  step?: Step;
}

/** A file, or a window of one. */
export interface Job {
  name: string;
  bytes: Uint8Array;
  hash: Uint8Array;
  isWindow: boolean;
}

/** In a smaller file, arrays would not repay their description. */
const LEAST_SIZE = 1500;

export class Packer {
  readonly #options: Settled<CompressOptions>;
  readonly #limits: Limits;
  readonly #runs: Runs;

  constructor(options: Settled<CompressOptions>, contents: Contents | undefined) {
    this.#options = options;
    this.#limits = formatContext(options);
    this.#runs = new Runs(options, contents);
  }

  async pack(job: Job): Promise<Packed> {
    if (job.bytes.length >= LEAST_SIZE) {
      const unwrapper = new Unwrapper(this.#limits), layers = await unwrapper.unwrap(job.bytes);
      const mesh = job.isWindow ? undefined : await this.#read(job.name, unwrapper.gunzipped ?? job.bytes);
      for (const known of mesh ? [mesh, undefined] : [undefined]) {
        try {
          return await this.#attempt(job, layers, known, unwrapper);
        } catch (error) {
          this.#options.signal?.throwIfAborted();
          formatContext(this.#options).warn(
            `${job.name} is stored in a plainer way, since ${(error as Error).message}`,
          );
        }
      }
    }
    return { method: "bytes", recipe: plainRecipe(job.bytes) };
  }

  /** What a reader makes of the file, if any takes it. */
  async #read(name: string, bytes: Uint8Array): Promise<Mesh | undefined> {
    if (hasMagic(bytes) || isGzip(bytesSource(bytes))) return undefined;
    const { registry, maxBytes, signal } = this.#options;
    try {
      return await (await openSeries(bytes, { registry, maxBytes, signal, name, onWarning(): void {} })).step(0);
    } catch {
      return undefined;
    }
  }

  async #attempt(job: Job, layers: Layer[], known: Mesh | undefined, { deflater }: Unwrapper): Promise<Packed> {
    const { recipe, mesh, usesReader } = findRecipe(layers, known, this.#limits);
    const run = mesh && (job.isWindow ? new Run(this.#options) : await this.#runs.find(job.name, mesh));
    try {
      const step = await run?.encode(mesh!, job.isWindow), decoded = step && await run!.decode(step);
      const bytes = await replay(recipe, job.bytes.length, decoded, this.#limits, deflater);
      if (!sameBits(await sha256(bytes), job.hash)) throw new Error("the recipe makes other bytes");
      return { method: usesReader ? "mesh" : step ? "numbers" : "bytes", recipe, step };
    } catch (error) {
      if (run) this.#runs.close(run);
      throw error;
    }
  }
}
