// A container in memory, opened with a list of decoders and no registry.

import { MeshError } from "../core/errors.ts";
import { checkStep, type Series } from "../core/plugins/format.ts";
import { type Decoder, localRunner } from "../core/plugins/jobs.ts";
import { DEFAULT_MAX_BYTES } from "../core/limits.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Progress } from "../core/plugins/options.ts";
import { bytesSource } from "../core/bytes/source.ts";
import { validateOnCells } from "../core/mesh/validate.ts";
import { ContainerDecoder, type DecodeSettings } from "./decoder.ts";

/** How to decode. */
export interface DecodeOptions {
  /** The names of the fields to decode. By default, all. */
  fields?: readonly string[];
  /** Codecs beside the built-in ones, or their decoding halves. */
  codecs?: readonly Decoder[];
  /** The most bytes that one time step may decode to. 8 GiB by default. */
  maxBytes?: number;
  /** Receives each warning. By default they go to `console.warn`. */
  onWarning?(message: string): void;
  /** Is told how far the work has come. */
  onProgress?(progress: Progress): void;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The steps of a container. `options.codecs` are added to `builtIn.codecs`. */
export function openWith(
  builtIn: Pick<DecodeSettings, "codecs" | "advice">,
  bytes: Uint8Array | ArrayBuffer,
  options: DecodeOptions,
): Series {
  if (bytes instanceof ArrayBuffer) bytes = new Uint8Array(bytes);
  if (!(bytes instanceof Uint8Array)) throw new MeshError("the input must be a Uint8Array or an ArrayBuffer");
  const { maxBytes = DEFAULT_MAX_BYTES, signal } = options, codecs = [...builtIn.codecs, ...options.codecs ?? []];
  const settings = {
    ...options,
    ...builtIn,
    codecs,
    maxBytes,
    warn: options.onWarning ?? console.warn,
    runner: localRunner(signal),
  };
  const decoder = new ContainerDecoder(bytesSource(bytes), settings);
  return {
    length: decoder.length,
    async step(index): Promise<Mesh> {
      checkStep(index, decoder.length);
      const mesh = await decoder.step(index);
      validateOnCells(mesh);
      return mesh;
    },
  };
}

/** The step that is asked for, or the only one. */
export function chosenStep(series: Series, step: number | undefined): Promise<Mesh> {
  if (series.length === 1 || step !== undefined) return series.step(step ?? 0);
  throw new MeshError(`the file has ${series.length} time steps; give a step, or use openContainer`);
}
