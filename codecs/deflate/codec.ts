import { bytesOf, concat, type NumberArray } from "../../core/arrays/arrays.ts";
import type { Codec, Level, Part } from "../../core/plugins/codec.ts";
import { deflateSync } from "../../core/bytes/deflate.ts";
import { EFFORTS } from "../shared/encoder/deflate_efforts.ts";
import { decodeDeflate, STORED } from "./decoder/decode.ts";
import { applyFilter, Filter } from "./decoder/filters.ts";

/** The size of the sample that the filters are tried on: a share of the array, between two limits in bytes. */
const SAMPLES: Record<Level, [share: number, least: number, most: number]> = {
  fast: [1 / 256, 1 << 11, 1 << 14],
  default: [1 / 64, 1 << 14, 1 << 17],
  max: [1 / 32, 1 << 16, 1 << 17],
};

/** The general codec, which takes any array. */
export const deflate: Codec = {
  name: "deflate",
  description: "any array: deflate, after a byte shuffle or a delta where that helps",
  blocks: true,
  accepts: () => true,
  estimate: (values, part, { level }) =>
    Math.min(values.byteLength, isWorthTrying(part, level) ? trial(values, part.components, level).size : Infinity) + 1,
  encode(values, { components }, { level }) {
    const { filter } = trial(values, components, level), packed = pack(values, components, filter, level);
    const isSmaller = packed.length < values.byteLength;
    return {
      data: concat("uint8", [Uint8Array.of(isSmaller ? filter : STORED), isSmaller ? packed : bytesOf(values)]),
    };
  },
  decode: decodeDeflate,
};

/** A trial takes longer than the kernels need for the whole of a small array, and seldom beats them on their own kinds. */
function isWorthTrying({ kind, type, length }: Part, level: Level): boolean {
  if (level === "max" || type === "uint8") return true;
  return level === "default" && kind !== "indices" && !type.startsWith("float") && length <= 1 << 16;
}

function pack(values: NumberArray, components: number, filter: number, level: Level): Uint8Array {
  return deflateSync(applyFilter(values, components, filter), { level: EFFORTS[level] });
}

/** The filter that does best on a stretch from the middle, and the size that it promises for the whole. */
function trial(values: NumberArray, components: number, level: Level): { filter: number; size: number } {
  const [share, least, most] = SAMPLES[level], rows = values.length / components;
  const bytes = Math.min(most, Math.max(least, share * values.byteLength));
  const count = Math.min(rows, Math.ceil(rows * bytes / values.byteLength)), first = Math.floor((rows - count) * 0.55);
  const sample = values.subarray(first * components, (first + count) * components);
  const filters = [0, Filter.shuffle, Filter.delta | Filter.shuffle];
  const sizes = filters.map((filter) => pack(sample, components, filter, level).length), size = Math.min(...sizes);
  return { filter: filters[sizes.indexOf(size)], size: size * rows / count };
}
