// Which codecs may take an array: those that the user named, or else those of the level.

import type { Codec, Level } from "../core/plugins/codec.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { EncodeJob, Runner } from "../core/plugins/jobs.ts";
import type { Registry } from "../core/plugins/registry.ts";
import { type Coded, encodeBest } from "./contest.ts";

/** It competes for the arrays of a scene at every level. */
const SCENE_CODEC = "row-copies";
/** They compete at `max` for rounded values. They have little to learn or store, and so can win on a small mesh. */
const ROUNDED_CODECS = ["float-split", "hex-spectral"];
/** A page would spend more on its decoder than it saves on a scene. */
const LARGE_CODEC = "stencil";

/** Changes to which codecs compete. */
export interface Entrants {
  /** Leaves out the slow ones. */
  isQuick?: boolean;
  /** Adds those of a scene, for arrays that were taken out of one. */
  isFromScene?: boolean;
}

export class Chooser {
  /** They hold until they are set again. */
  entrants: Entrants = {};
  readonly #named: Codec[];
  readonly #others: Codec[];
  /** Someone waits while a scene loads, so below `max` it has no slow codec. */
  readonly #forScenes: Codec[];
  readonly #forRounded: Codec[];
  readonly #unused: Set<Codec>;
  readonly #runner: Runner;

  constructor(registry: Registry, names: readonly string[], level: Level, runner: Runner) {
    this.#named = [...new Set(names)].map((name) => registry.codec(name));
    this.#others = registry.codecs.filter((codec) =>
      !this.#named.includes(codec) && (codec.levels?.includes(level) ?? true)
    );
    this.#forScenes = registry.codecs.filter((codec) =>
      this.#others.includes(codec)
        ? (level === "max" || !codec.slow) && codec.name !== LARGE_CODEC
        : codec.name === SCENE_CODEC
    );
    this.#forRounded = registry.codecs.filter(({ name }) => level === "max" && ROUNDED_CODECS.includes(name));
    this.#unused = new Set(this.#named);
    this.#runner = runner;
  }

  /** The named codecs that take the array. */
  named({ part, context }: EncodeJob): Codec[] {
    return this.#named.filter((codec) => codec.accepts(part, context));
  }

  /** Whether a codec that visits the values in its own order might be chosen. */
  mayReorder({ values, part, context }: EncodeJob): boolean {
    const applies = (codec: Codec): boolean => !!codec.reorders && codec.accepts(part, context);
    return this.#named.some(applies) ||
      this.#others.some((codec) => applies(codec) && codec.estimate?.(values, part, context) !== Infinity);
  }

  async encode(name: string, job: EncodeJob, onDone: (bytes: number) => void, isScene = false): Promise<Coded> {
    const named = this.named(job), forced = await encodeBest(named, job, this.#runner, onDone);
    if (forced) {
      for (const codec of named) this.#unused.delete(codec);
      return forced;
    }
    const { isQuick, isFromScene } = this.entrants;
    const usual = isFromScene ? new Set([...this.#others, ...this.#forScenes]) : this.#others;
    const others = [...isScene ? this.#forScenes : usual, ...job.part.type === "uint32" ? this.#forRounded : []]
      .filter((codec) => !(isQuick && codec.slow) && codec.accepts(job.part, job.context));
    const coded = await encodeBest(others, job, this.#runner, onDone);
    if (!coded) {
      throw new MeshError(`no codec in the registry takes ${quote(name)}; add deflate, which takes any array`);
    }
    return coded;
  }

  /** Throws if a named codec has applied nowhere. */
  checkAllUsed(): void {
    for (const { name, reorders } of this.#unused) {
      const hint = reorders ? ", or needs --reorder" : "";
      throw new MeshError(`the codec ${quote(name)} applies to no array of this mesh${hint}`);
    }
  }
}
