// The values of animations and of instances. Times stay exact.

import {
  asRecord,
  AUTO_BITS,
  binaryStep,
  gather,
  type PlainArray,
  roundToStep,
  type Value,
  type ValueRecord,
} from "../../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records, valuesOf } from "../asset.ts";
import { roundQuaternions } from "../filters.ts";
import { asFractions } from "./attributes.ts";
import { type Edits, instanceAttributes, withValues } from "./edits.ts";
import { dot, neededKeys } from "./keyframes.ts";

/** A track that drops keys needs times of its own, and its values are harder to predict. So it must drop enough. */
const MAX_KEPT_SHARE = 0.5;

/** The step of a quaternion's components. Those that are stored lie within ±1/√2. */
const ROTATION_STEP = Math.SQRT1_2 / (2 ** (AUTO_BITS.rotation - 1) - 1);

/** Values after rounding, and the step of each row. */
interface Rounded {
  accessor: ValueRecord;
  stepAt(row: number): number;
}

export function roundAnimations(asset: Asset, edits: Edits): void {
  for (const animation of records(asset.animations)) {
    const channels = records(animation.channels), paths = new Map<Value | undefined, Value | undefined>();
    for (const { sampler, target } of channels) {
      const { path } = asRecord(target);
      paths.set(sampler, paths.has(sampler) && paths.get(sampler) !== path ? undefined : path);
    }
    records(animation.samplers).forEach((sampler, i) => {
      if (sampler.extensions === undefined) roundTrack(asset, sampler, paths.get(i), edits);
    });
  }
}

export function roundInstances(asset: Asset, edits: Edits): void {
  for (const attributes of records(asset.nodes).map(instanceAttributes)) {
    for (const [name, index] of Object.entries(attributes)) {
      const rounded = roundValues(entry(asset, "accessors", index), name.toLowerCase());
      if (rounded) edits.set(attributes, name, rounded.accessor);
    }
  }
}

function roundTrack(asset: Asset, sampler: ValueRecord, path: Value | undefined, edits: Edits): void {
  const input = entry(asset, "accessors", sampler.input), output = entry(asset, "accessors", sampler.output);
  const times = floatsOf(input), given = floatsOf(output), width = given.length / times.length;
  if (!Number.isInteger(width)) return;
  if (sampler.interpolation === "CUBICSPLINE") {
    const step = elementOf(output).type === "float32" && splineStep(path, times, given);
    if (step) edits.set(sampler, "output", withValues(output, roundToStep(given, step)));
    return;
  }
  const isRotation = path === "rotation", isStepped = sampler.interpolation === "STEP";
  const rounded = roundValues(output, path);
  if (!rounded || (isRotation && !isStepped && reversesTurn(given, floatsOf(rounded.accessor)))) return;
  const { accessor, stepAt } = rounded;
  const keys = neededKeys({ times, given, rounded: floatsOf(accessor), isRotation, isStepped, toleranceAt: stepAt });
  if (keys.length > MAX_KEPT_SHARE * times.length) return edits.set(sampler, "output", accessor);
  const values: PlainArray = gather(valuesOf(accessor), keys, width);
  edits.set(sampler, "input", withValues(input, gather(times, keys)));
  edits.set(sampler, "output", withValues(accessor, values, Boolean(accessor.normalized)));
}

/** Between keys that are half a turn apart, the slightest change decides which way a node turns. */
function reversesTurn(given: Float32Array, rounded: Float32Array): boolean {
  for (let key = 1; key < given.length / 4; key++) {
    const flips = dot(given, key - 1, rounded, key - 1) * dot(given, key, rounded, key);
    if (!(flips * dot(given, key - 1, given, key) * dot(rounded, key - 1, rounded, key) > 0)) return true;
  }
  return false;
}

/** Undefined for values that are not rounded. */
function roundValues(accessor: ValueRecord, path: Value | undefined): Rounded | undefined {
  const { type, components } = elementOf(accessor), values = floatsOf(accessor);
  if (type !== "float32" || !values.every(Number.isFinite)) return undefined;
  if (path === "rotation" && components === 4) {
    const rounded = withValues(accessor, roundQuaternions(values, AUTO_BITS.rotation), true);
    return { accessor: rounded, stepAt: () => 2 * ROTATION_STEP };
  }
  if (path === "weights") return { accessor: asFractions(accessor, values, Uint8Array), stepAt: () => 1 / 255 };
  if (path === "translation") {
    const step = signedStep(values, AUTO_BITS.translation);
    return { accessor: withValues(accessor, roundToStep(values, step)), stepAt: () => step };
  }
  if (path !== "scale" || components !== 3) return undefined;
  // A scale may run over many orders of magnitude, so each key has a step of its own.
  const rows = values.slice(),
    steps = Array.from({ length: values.length / 3 }, (_, row) => {
      const own = values.subarray(3 * row, 3 * row + 3), step = signedStep(own, AUTO_BITS.scale);
      rows.set(roundToStep(own, step), 3 * row);
      return step;
    });
  return { accessor: withValues(accessor, rows), stepAt: (row) => steps[row] };
}

/** The step at which the largest of these values takes `bits`, with its sign. */
function signedStep(values: Float32Array, bits: number): number {
  return binaryStep(values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)) / 2 ** (bits - 2);
}

/** A spline keeps its keys, and floats. Its tangents are multiplied by the time between keys, and so is their error. */
function splineStep(path: Value | undefined, times: Float32Array, values: Float32Array): number | undefined {
  const width = values.length / times.length / 3, points = values.filter((_, at) => Math.floor(at / width) % 3 === 1);
  const longest = times.reduce((most, time, key) => key > 0 ? Math.max(most, time - times[key - 1]) : most, 1);
  if (path === "rotation") return binaryStep(ROTATION_STEP / longest);
  if (path === "weights") return binaryStep(2 ** -AUTO_BITS.weight / longest);
  if (path === "translation" || path === "scale") return binaryStep(signedStep(points, AUTO_BITS[path]) / longest);
}
