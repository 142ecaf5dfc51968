// Finds the dimensions of a grid from the values alone.

import { log2 } from "../../shared/numbers/powers.ts";

type Floats = Float32Array | Float64Array;

const SAMPLES = 96;
/** By how many bits of each value a stride must beat the strides beside it. */
const MIN_DEPTH = 0.75;

/** The rows in a line and the lines in a plane, if the rows form a grid. */
export function findStrides(numbers: Floats, components: number): [number, number] | undefined {
  const rows = numbers.length / components, width = firstStride(numbers, components, 1);
  if (width === undefined) return undefined;
  return [width, (firstStride(numbers, components, width) ?? rows) / width];
}

/** The least multiple of `unit` that divides the rows, and at which they are far more alike than a unit either side. */
function firstStride(numbers: Floats, components: number, unit: number): number | undefined {
  const count = numbers.length / components / unit, divisors: number[] = [];
  for (let d = 2; d * d <= count; d++) if (count % d === 0) divisors.push(d, count / d);
  return divisors.sort((a, b) => a - b).map((divisor) => divisor * unit).find((stride) => {
    const bits = (lag: number): number => bitsAt(numbers, components, unit, lag, stride + 2 * unit);
    return stride > 2 * unit && bits(stride) + MIN_DEPTH < Math.min(bits(stride - unit), bits(stride + unit));
  });
}

/** The mean logarithm of the differences at `lag`, and of the mixed differences at `lag` and `unit`. */
function bitsAt(numbers: Floats, components: number, unit: number, lag: number, first: number): number {
  const span = numbers.length / components - first, back = lag * components, side = unit * components;
  let bits = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = (first + Math.floor(sample * 0.6180339887 % 1 * span)) * components;
    let plain = 0, mixed = 0;
    for (let at = start; at < start + components; at++) {
      const difference = numbers[at] - numbers[at - back], floor = Math.abs(numbers[at]) * 1e-7;
      plain += Math.abs(difference) + floor;
      mixed += Math.abs(difference - numbers[at - side] + numbers[at - side - back]) + floor;
    }
    bits += log2(plain) + log2(mixed);
  }
  return bits / SAMPLES;
}
