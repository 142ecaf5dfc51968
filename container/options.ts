import type { Level } from "../core/plugins/codec.ts";
import { MeshError, quote } from "../core/errors.ts";
import type { Reordering } from "../core/mesh/mesh.ts";
import type { CommonOptions } from "../core/plugins/options.ts";
import { checkTolerances, type Tolerance, type Tolerances } from "./tolerance.ts";

/** The number of bits, from 1 to 32, to round to. */
export interface Quantization {
  /** For the coordinates. */
  points?: number;
  /** For fields, by name. */
  fields?: Record<string, number>;
}

/** All the rounding that a container is asked for. */
export interface Precision {
  bits: Quantization;
  tolerances: Tolerances;
}

/** How to compress. */
export interface CompressOptions extends CommonOptions {
  /** How hard to look for a small encoding. `"default"` by default. */
  level?: Level;
  /** Lets points and cells be renumbered, and cells be rotated. Fields, sets and time steps follow. */
  reorder?: boolean;
  /** Is given the renumbering of each step under `reorder`, for other arrays that you hold for the same mesh. */
  onReorder?(reordering: Required<Reordering>, step: number): void;
  /**
   * Rounds the coordinates, or named fields, to a uniform grid with this many bits. `"auto"` does what `quantizeAuto`
   * does, for any format.
   */
  quantize?: number | Quantization | "auto";
  /** Lets the values of float fields move by at most this much. Zeros, NaN and infinities stay as they are. */
  tolerance?: Tolerance | Tolerances;
  /** Codecs to use wherever they apply. It is an error if one applies nowhere. */
  codecs?: readonly string[];
  /** The distance between the time steps that are not predicted from earlier ones. 16, or that of the file appended to. */
  keyInterval?: number;
  /** Decodes each step and compares it with what was given, before it is written. A difference is an error. */
  verify?: boolean;
}

/** How to decompress. */
export interface DecompressOptions extends CommonOptions {
  /** Which step of a time series to decode, counted from 0. */
  step?: number;
  /** The names of the fields to decode. By default, all. */
  fields?: readonly string[];
}

/** The options of the encoder that have a default, checked. */
export function checkOptions(
  { level = "default", quantize, tolerance, keyInterval = 16 }: CompressOptions,
): { level: Level; precision: Precision; keyInterval: number } {
  if (!["fast", "default", "max"].includes(level)) {
    throw new MeshError(`the level must be fast, default or max, not ${quote(String(level))}`);
  }
  const bits = typeof quantize === "object" ? quantize ?? {} : quantize === "auto" ? {} : { points: quantize };
  for (const count of [bits.points ?? 1, ...Object.values(bits.fields ?? {})]) {
    if (Number.isInteger(count) && count >= 1 && count <= 32) continue;
    throw new MeshError(`quantize takes a number of bits from 1 to 32, not ${count}`);
  }
  if (!(Number.isInteger(keyInterval) && keyInterval >= 1)) {
    throw new MeshError(`the key interval must be a whole number from 1, not ${keyInterval}`);
  }
  const tolerances = checkTolerances(tolerance);
  const twice = Object.keys(tolerances.fields ?? {}).find((name) => Object.hasOwn(bits.fields ?? {}, name));
  if (twice !== undefined) throw new MeshError(`field ${quote(twice)} is given both bits and a tolerance; choose one`);
  return { level, precision: { bits, tolerances }, keyInterval };
}
