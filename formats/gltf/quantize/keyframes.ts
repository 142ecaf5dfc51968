// Which keys of a track are needed. Interpolation is that of appendix C of the glTF 2.0 specification.

import { List } from "../../../plugin.ts";

/** Some engines only approximate spherical interpolation, so keys are not left more than about 50° apart. */
const MIN_SPAN_DOT = 0.9;

export interface Track {
  times: Float32Array;
  /** The values as they were, a row for each time. */
  given: Float32Array;
  /** The values that a kept key has. */
  rounded: Float32Array;
  isRotation: boolean;
  isStepped: boolean;
  /** How far each number of a key may lie from what was given. */
  toleranceAt(key: number): number;
}

/** The product of two quaternions as vectors, each given by its array and its row. */
export function dot(a: Float32Array, i: number, b: Float32Array, j: number): number {
  let sum = 0;
  for (let k = 0; k < 4; k++) sum += a[4 * i + k] * b[4 * j + k];
  return sum;
}

/** The keys from which interpolation gives back all others. The first and the last are among them. */
export function neededKeys(track: Track): Uint32Array {
  const last = track.times.length - 1, keys = new List("uint32");
  keys.push(0);
  for (let from = 0; from < last;) {
    // Doubling and then halving the stride finds a long span in n log n.
    let to = from + 1, stride = 1;
    for (; to + stride <= last && spans(track, from, to + stride); stride *= 2) to += stride;
    while ((stride >>= 1) > 0) if (to + stride <= last && spans(track, from, to + stride)) to += stride;
    keys.push(from = to);
  }
  return keys.finish();
}

/** Whether the keys between these two can go. */
function spans(
  { times, given, rounded, isRotation, isStepped, toleranceAt }: Track,
  from: number,
  to: number,
): boolean {
  const width = given.length / times.length, cosine = isRotation && !isStepped ? dot(rounded, from, rounded, to) : 1;
  if (Math.abs(cosine) < MIN_SPAN_DOT) return false;
  const angle = Math.acos(Math.min(1, Math.abs(cosine))), sine = Math.sin(angle);
  for (let key = from + 1; key < to; key++) {
    const t = isStepped ? 0 : (times[key] - times[from]) / (times[to] - times[from]), tolerance = toleranceAt(key);
    const before = sine > 0 ? Math.sin((1 - t) * angle) / sine : 1 - t;
    const after = Math.sign(cosine) * (sine > 0 ? Math.sin(t * angle) / sine : t);
    const sign = isRotation && dot(rounded, from, given, key) < 0 ? -1 : 1;
    for (let k = 0; k < width; k++) {
      const value = before * rounded[from * width + k] + after * rounded[to * width + k];
      if (!(Math.abs(sign * value - given[key * width + k]) <= tolerance)) return false;
    }
  }
  return true;
}
