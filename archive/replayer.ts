// From a piece's recipe and the stored steps of its run to its bytes. Packing checks each file this way too.

import { ContainerDecoder, type DecodeSettings } from "../container/decoder.ts";
import type { Frames } from "../container/frame.ts";
import { damaged } from "../container/record_head.ts";
import { sameBits } from "../core/arrays/arrays.ts";
import { checkSize } from "../core/limits.ts";
import { amend } from "../core/mesh/deferred.ts";
import { type Mesh, sizeOfArrays } from "../core/mesh/mesh.ts";
import { validateMesh } from "../core/mesh/validate.ts";
import { type CommonOptions, formatContext, type Settled } from "../core/plugins/options.ts";
import { sha256 } from "./listing.ts";
import { Recent } from "./recent.ts";
import type { Deflater } from "./recipe/deflate.ts";
import { replay } from "./recipe/replay.ts";

/** What a piece is made from, beside the stored steps. */
export interface Replay {
  recipe: Uint8Array;
  size: number;
  hash: Uint8Array;
  /** `run` is any number that tells the run from others, and `isLast` says that no later step will be asked for. */
  arrays?: { run: number; step: number; count: number; isLast: boolean };
}

/** A run that is being decoded. It takes one piece at a time, whose `frames` the decoder then reads. */
interface Decoding {
  decoder: ContainerDecoder;
  frames: Frames;
  turn: Promise<unknown>;
}

/** The bytes of arrays that are kept for the next steps of runs. */
export const KEPT_ARRAYS = 64 << 20;

export function decodeSettings(options: Settled<CommonOptions>): DecodeSettings {
  const { maxBytes, runner } = formatContext(options), { registry: { codecs }, signal } = options;
  return { codecs, advice: "load it with --plugin", runner, maxBytes, signal };
}

export class Replayer {
  readonly #settings: DecodeSettings;
  readonly #runs = new Recent<number, Decoding>(KEPT_ARRAYS, 1 << 20);

  constructor(settings: DecodeSettings) {
    this.#settings = settings;
  }

  /** The bytes of a piece, checked against its SHA-256. */
  async bytesOf({ recipe, size, hash, arrays }: Replay, frames?: Frames, deflater?: Deflater): Promise<Uint8Array> {
    const bytes = await replay(recipe, size, arrays && await this.#meshOf(arrays, frames!), this.#settings, deflater);
    if (!sameBits(await sha256(bytes), hash)) throw damaged("the bytes do not have their SHA-256");
    return bytes;
  }

  async #meshOf({ run, step, count, isLast }: Required<Replay>["arrays"], frames: Frames): Promise<Mesh> {
    const decoding = this.#runs.get(run) ?? this.#start(run, frames);
    const turn = decoding.turn.then(() => this.#decode(Object.assign(decoding, { frames }).decoder, step, count));
    decoding.turn = turn.then(() => {}, () => this.#runs.delete(run));
    const mesh = await turn;
    if (isLast) this.#runs.delete(run);
    else this.#runs.set(run, decoding, sizeOfArrays(mesh));
    return mesh;
  }

  #start(run: number, frames: Frames): Decoding {
    const frame: Frames["frame"] = (step, limits) => decoding.frames.frame(step, limits);
    const decoder = new ContainerDecoder({ length: Infinity, frame }, this.#settings);
    const decoding: Decoding = { decoder, frames, turn: Promise.resolve() };
    this.#runs.set(run, decoding, 0);
    return decoding;
  }

  /** The first step, with the fields of the others after its own. */
  async #decode(decoder: ContainerDecoder, first: number, count: number): Promise<Mesh> {
    let all: Mesh | undefined;
    for (let step = first; step < first + count; step++) {
      const mesh = await decoder.step(step);
      validateMesh(mesh);
      all = all ? amend(all, { fields: all.fields.concat(mesh.fields) }) : mesh;
      if (count > 1) checkSize(sizeOfArrays(all), "the arrays of the file", this.#settings);
    }
    return all!;
  }
}
