// Rounding to multiples of a power of two. Float32Array | Float64Array hold those exactly, so the result needs no scale or offset beside it.

import { rangesOf } from "../arrays/ranges.ts";

/** The bits that `quantize: "auto"` gives each kind of value. They are gltfpack's defaults. */
export const AUTO_BITS = {
  position: 14,
  texcoord: 12,
  normal: 8,
  color: 8,
  weight: 8,
  rotation: 12,
  translation: 16,
  scale: 16,
} as const;

/** The greatest power of two that is at most `limit`, or 0 if that is not a positive number. */
export function binaryStep(limit: number): number {
  if (!(limit > 0 && limit < Infinity)) return 0;
  const step = 2 ** Math.round(Math.log2(limit));
  return step > limit ? step / 2 : step;
}

/** The longest side of the box round the rows of all these arrays. */
export function longestSide(arrays: readonly (Float32Array | Float64Array)[], components: number): number {
  const box = Array.from({ length: components }, () => [Infinity, -Infinity]);
  for (const values of arrays) {
    rangesOf(values, components).forEach((range, k) => {
      if (range) box[k] = [Math.min(box[k][0], range[0]), Math.max(box[k][1], range[1])];
    });
  }
  return Math.max(0, ...box.map(([least, greatest]) => greatest - least));
}

/**
 * The step for texture coordinates: 2^bits to the least power of two that holds their range. With `hasImage` that is no
 * more than the image, however often it repeats.
 */
export function texcoordStep(
  values: Float32Array | Float64Array,
  components: number,
  bits: number,
  hasImage = true,
): number {
  const side = longestSide([values], components) || 1, below = binaryStep(side);
  return Math.min(hasImage ? 1 : Infinity, below < side ? 2 * below : below) / 2 ** bits;
}

/** Each value as the nearest multiple of `step`, a power of two. A step of 0 changes nothing. */
export function roundToStep<T extends Float32Array | Float64Array>(values: T, step: number): T {
  // Adding 0 turns -0 into 0.
  return values.map((value) => Number.isFinite(value / step) ? Math.round(value / step) * step + 0 : value) as T;
}
