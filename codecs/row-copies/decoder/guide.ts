// Points that lie in one place, or in each other's mirror image, tend to have the same normals, weights and the rest.

import { viewAs } from "../../../core/arrays/arrays.ts";

/** For each point, the last point before it with that property, or -1. */
export interface Guide {
  /** It has the same coordinates. */
  twins: Int32Array;
  /** It has the same coordinates but for their signs. */
  images: Int32Array;
}

/** How many images are passed in the search for a twin. */
const MAX_STEPS = 16;

export function guideOf(points: Float32Array): Guide {
  const words = viewAs("int32", points), count = words.length / 3, shift = Math.clz32(count) - 1;
  const twins = new Int32Array(count), images = new Int32Array(count), mask = -1 >>> shift;
  const slots = new Int32Array(mask + 1).fill(-1);
  for (let point = 0; point < count; point++) {
    const x = words[3 * point], y = words[3 * point + 1], z = words[3 * point + 2];
    let slot = mix(mix(mix(x << 1) + (y << 1)) + (z << 1)) >>> shift, other = slots[slot];
    for (let step = 1; other >= 0 && differences(words, other, x, y, z) << 1 !== 0; step++) {
      other = slots[slot = slot + step & mask];
    }
    slots[slot] = point;
    images[point] = other;
    for (let step = 1; other >= 0 && differences(words, other, x, y, z) !== 0; step++) {
      other = step < MAX_STEPS ? images[other] : -1;
    }
    twins[point] = other;
  }
  return { twins, images };
}

function mix(word: number): number {
  return Math.imul(word ^ word >>> 15, 0x9e3779b1);
}

function differences(words: Int32Array, point: number, x: number, y: number, z: number): number {
  return words[3 * point] ^ x | words[3 * point + 1] ^ y | words[3 * point + 2] ^ z;
}
