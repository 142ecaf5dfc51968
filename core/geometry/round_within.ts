// Rounding under an error bound. The lattice passes through zero, so a zero stays and no value changes its sign.

import { rangesOf } from "../arrays/ranges.ts";
import type { Quantized } from "../mesh/mesh.ts";
import { binaryStep } from "./binary_grid.ts";
import { type Rounded, settle } from "./quantize.ts";

type Floats = Float32Array | Float64Array;

/** The steps to choose from in each octave. With few, the time steps of a run mostly get the same lattice. */
const STEPS_PER_OCTAVE = 8;
/** The lattice starts at a multiple of at least this many steps, so that its start seldom moves either. */
const LEAST_REACH = 1 << 14;
/** How many steps a lattice can have on each side of its centre. */
const GREATEST_REACH = 1 << 30;

/**
 * Moves no value by more than `tolerance`. Gives undefined if the values have too few digits for that to save anything.
 * `earlier` is the record of a rounding that they have been through.
 */
export function roundWithin(
  values: Floats,
  components: number,
  tolerance: number,
  earlier?: Quantized,
): Rounded | undefined {
  const octave = binaryStep(2 * Math.min(tolerance, Number.MAX_VALUE / GREATEST_REACH / 8));
  const step = octave * Math.min(2, Math.floor(2 * tolerance / octave * STEPS_PER_OCTAVE) / STEPS_PER_OCTAVE);
  if (!(step > 0) || areDecimals(values, step)) return undefined;

  // Values that no lattice could span with the others, such as 1e30 for "no data", become exceptions.
  const [least, greatest] = (rangesOf(values, 1)[0] ?? [0, 0]).map((value) => Math.round(value / step));
  const span = greatest - least, fits = span < GREATEST_REACH;
  const reach = fits ? Math.max(LEAST_REACH, 2 * binaryStep(span)) : GREATEST_REACH;
  const first = reach * ((fits ? Math.round((least / 2 + greatest / 2) / reach) : 0) - 1);
  const precision = values instanceof Float32Array ? 1 << 22 : Number.MAX_SAFE_INTEGER / 4 / STEPS_PER_OCTAVE;
  const places = new Uint32Array(values.length);
  let balance = 0;
  for (let i = 0; i < values.length; i++) {
    const line = Math.round(values[i] / step), place = line - first, isOnLattice = place >= 0 && place <= 2 * reach;
    places[i] = isOnLattice ? place : i < components ? reach : places[i - components];
    if (values[i] === values[i - components] || Number.isNaN(line)) continue;
    balance += isOnLattice && Math.abs(line) < precision ? 1 : -1;
  }
  if (balance <= 0 || !Number.isFinite(first * step)) return undefined;

  const isWithin = (rounded: number, value: number): boolean =>
    value === 0 ? Object.is(rounded, value) : Math.abs(rounded - value) <= tolerance;
  const settled = settle(values, { origin: Array(components).fill(first * step), step }, places, isWithin);
  if (earlier && settled.values.every((value, i) => Object.is(value, values[i]))) {
    return { ...settled, quantized: earlier };
  }
  const bits = Math.min(32 - Math.clz32(fits ? span | 1 : -1), earlier?.bits ?? 32);
  return { ...settled, quantized: { bits, error: tolerance + (earlier?.error ?? 0), tolerance } };
}

/** Whether all values are multiples of a power of ten that is no finer than `step`, which the codecs find themselves. */
function areDecimals(values: Floats, step: number): boolean {
  const exponent = Number(step.toExponential().split("e")[1]);
  const unit = Number(`1e${exponent + (Number(`1e${exponent}`) < step ? 1 : 0)}`);
  const slack = values instanceof Float32Array ? 1e-7 : 1e-15;
  return !values.some((value) => Math.abs(Math.round(value / unit) * unit - value) > slack * Math.abs(value));
}
