// What glTF asks of the floats in an attribute.

import type { PlainArray, Reporter } from "../../plugin.ts";

/** Khronos's validator allows a unit vector somewhat more than this. */
const UNIT_TOLERANCE = 5e-4;

/** Scales x, y and z of each row to length 1, in place. Returns how many rows changed; those of no length do not. */
export function normalize(values: Float32Array, components: number, tolerance = UNIT_TOLERANCE): number {
  let changed = 0;
  for (let at = 0; at < values.length; at += components) {
    const x = values[at], y = values[at + 1], z = values[at + 2], length = Math.sqrt(x * x + y * y + z * z);
    if (length === 0 || Math.abs(length - 1) <= tolerance) continue;
    for (let k = 0; k < 3; k++) values[at + k] /= length;
    changed++;
  }
  return changed;
}

/** Makes directions that were rounded to a grid unit vectors again, in place. */
export function mendRounded(name: string, values: Float32Array): Float32Array {
  if (name === "NORMAL") normalize(values, 3);
  if (name === "TANGENT") {
    normalize(values, 4);
    for (let at = 3; at < values.length; at += 4) values[at] = values[at] < 0 ? -1 : 1;
  }
  return values;
}

/** Makes the weights of each vertex sum to 1 again, in place, if they are floats. Each array has four of them. */
export function mendWeights(sets: PlainArray[]): void {
  if (!sets.every((values) => values instanceof Float32Array)) return;
  for (let at = 0; at < sets[0]?.length; at += 4) {
    const sum = sets.reduce((sum, values) => sum + values[at] + values[at + 1] + values[at + 2] + values[at + 3], 0);
    if (sum > 0) { for (const values of sets) for (let k = at; k < at + 4; k++) values[k] /= sum; }
  }
}

/** Turns texture coordinates over, in place: glTF counts v from the top of the image, and other formats from below. */
export function flipV(values: Float32Array, context: Reporter): Float32Array {
  let isExact = true;
  for (let at = 1; at < values.length; at += 2) {
    const v = values[at];
    values[at] = 1 - v;
    isExact &&= 1 - values[at] === v || v !== v;
  }
  if (!isExact) context.lose("glTF counts v from the top of an image, and 1 - v is rounded to float32");
  return values;
}
