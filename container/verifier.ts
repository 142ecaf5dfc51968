// The option `verify`: each step is decoded from the bytes that were made for it, before they leave the encoder.

import { chunkSource } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import { Catalog, originStep } from "./catalog.ts";
import { ContainerDecoder, type DecodeSettings } from "./decoder.ts";
import type { Frame, Frames } from "./frame.ts";
import type { Framed } from "./framer.ts";
import { recordReader } from "./records.ts";
import { frameAt } from "./version2.ts";

/** The first difference between a step and what it decodes to, in words. */
export type Compare = (given: Mesh, decoded: Mesh) => string | undefined;

export class Verifier {
  readonly #compare: Compare;
  readonly #catalog: Catalog;
  readonly #decoder: ContainerDecoder;
  /** The bytes of the last steps, and of those that hold their arrays. Nothing else is needed for the next. */
  readonly #kept = new Map<number, Framed>();
  #step: number;

  /** `before` has the steps of the file that is appended to. */
  constructor(compare: Compare, settings: DecodeSettings, before?: Frames) {
    const first = this.#step = before?.length ?? 0;
    const frames: Frames = {
      length: Infinity,
      frame: (step, limits) => step < first ? before!.frame(step, limits) : this.#frame(step),
    };
    this.#compare = compare;
    this.#catalog = new Catalog(frames, settings);
    this.#decoder = new ContainerDecoder(frames, { ...settings, maxBytes: Infinity });
  }

  /** Throws unless the bytes of the next step decode to `given`. */
  async check(given: Mesh, framed: Framed): Promise<void> {
    const step = this.#step++;
    this.#kept.set(step, framed);
    const fault = await this.#decoder.step(step).then((decoded) => this.#compare(given, decoded), (error) => {
      if (error instanceof MeshError) return error.reason.replace(/; the file is damaged$/, "");
      throw error;
    });
    if (fault) {
      throw new MeshError(`step ${step} does not decode to what was given: ${fault}; try another --level or --codec`);
    }
    const recent = [step, step - 1].filter((step) => step >= 0);
    const origins = recent.flatMap((step) => [step, ...[...this.#catalog.step(step).entries.values()].map(originStep)]);
    for (const kept of this.#kept.keys()) if (!origins.includes(kept)) this.#kept.delete(kept);
  }

  /** A catalog holds many frames, so a frame finds its bytes anew at each read and does not keep them alive. */
  #frame(step: number): Frame {
    const { start, end, address } = this.#kept.get(step)!;
    const read = (offset: number, length: number): Uint8Array =>
      chunkSource(this.#kept.get(step)!.chunks).read(offset - start, length);
    return frameAt(recordReader({ size: end, read }), address, step, { maxBytes: Infinity });
  }
}
