// The attributes of vertices, but for their positions. An application's own, whose names start with _, stay exact.

import { asRecord, AUTO_BITS, roundToStep, texcoordStep, type ValueRecord } from "../../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records, valuesOf } from "../asset.ts";
import { roundDirections } from "../filters.ts";
import type { Block, Slot } from "../primitives.ts";
import { type Edits, withValues } from "./edits.ts";

/** Gives every primitive of the block this accessor for the slot. */
export function setSlot(edits: Edits, block: Block, { semantic, target }: Slot, accessor: ValueRecord): void {
  for (const { json } of block.primitives) {
    edits.set(target === undefined ? asRecord(json.attributes) : records(json.targets)[target], semantic, accessor);
  }
}

export function roundAttributes(asset: Asset, block: Block, edits: Edits): void {
  // An extension of a primitive may give it other materials.
  const hasImage = block.primitives.some(({ json: { material, extensions } }) =>
    extensions
      ? asset.textures
      : material !== undefined && /Texture"/.test(JSON.stringify(entry(asset, "materials", material)))
  );
  for (const slot of block.slots) {
    const accessor = rounded(slot, hasImage);
    if (accessor) setSlot(edits, block, slot, accessor);
  }
  roundSkin(block, edits);
}

function rounded({ semantic, target, accessor }: Slot, hasImage: boolean): ValueRecord | undefined {
  const { type, components } = elementOf(accessor), kind = semantic.replace(/_\d+$/, "");
  if (type === "int8" || type === "uint8" || (type !== "float32" && !accessor.normalized)) return undefined;
  const values = floatsOf(accessor);
  if (kind === "NORMAL" || kind === "TANGENT") {
    if (target !== undefined) return asFractions(accessor, values, Int8Array);
    return components < 3 ? undefined : withValues(accessor, directions(values, components), true);
  }
  if (kind === "COLOR") return asFractions(accessor, values, target === undefined ? Uint8Array : Int8Array);
  if (kind !== "TEXCOORD" || type !== "float32") return undefined;
  return withValues(accessor, roundToStep(values, texcoordStep(values, components, AUTO_BITS.texcoord, hasImage)));
}

/** Normalized bytes, or floats of no less precision if a value lies outside their range. */
export function asFractions(
  accessor: ValueRecord,
  values: Float32Array,
  Bytes: typeof Int8Array | typeof Uint8Array,
): ValueRecord {
  const [least, one] = Bytes === Int8Array ? [-127, 127] : [0, 255];
  const steps = values.map((value) => Math.round(value * one));
  if (steps.every((step) => step >= least && step <= one)) return withValues(accessor, new Bytes(steps), true);
  return withValues(accessor, roundToStep(values, 1 / (one + 1)));
}

/** Unit vectors in bytes. A tangent has its sign as a fourth. */
function directions(values: Float32Array, components: number): Int8Array {
  const count = values.length / components, rows = new Float32Array(4 * count);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < 3; k++) rows[4 * row + k] = values[components * row + k];
    if (components === 4) rows[4 * row + 3] = values[4 * row + 3] < 0 ? -127 : 127;
  }
  return roundDirections(rows).filter((_, at) => at % 4 < components);
}

/** Weights become bytes that sum to 255 over all sets of a vertex. A joint that is left with no weight becomes 0. */
function roundSkin(block: Block, edits: Edits): void {
  const find = (name: string): Slot | undefined =>
    block.slots.find((slot) => slot.name === name && elementOf(slot.accessor).components === 4);
  const sets: { weights: Slot; joints: Slot }[] = [];
  for (let weights, joints; (weights = find(`WEIGHTS_${sets.length}`)) && (joints = find(`JOINTS_${sets.length}`));) {
    sets.push({ weights, joints });
  }
  if (sets.length === 0) return;
  const given = sets.map(({ weights }) => floatsOf(weights.accessor));
  const bytes = sets.map(() => new Uint8Array(4 * block.count)), shares = new Float64Array(4 * sets.length);
  for (let at = 0; at < 4 * block.count; at += 4) {
    for (let k = 0; k < shares.length; k++) shares[k] = Math.max(0, given[k >> 2][at + k % 4]);
    apportion(shares, 255).forEach((share, k) => bytes[k >> 2][at + k % 4] = share);
  }
  sets.forEach(({ weights, joints }, set) => {
    const numbers = Uint16Array.from(valuesOf(joints.accessor), (joint, at) => bytes[set][at] > 0 ? joint : 0);
    const narrow = numbers.every((joint) => joint < 256) ? new Uint8Array(numbers) : numbers;
    setSlot(edits, block, weights, withValues(weights.accessor, bytes[set], true));
    setSlot(edits, block, joints, withValues(joints.accessor, narrow));
  });
}

/** Whole numbers in the proportions of `shares` that sum to `total`, by the largest remainder. All zeros stay so. */
function apportion(shares: Float64Array, total: number): Float64Array {
  const sum = shares.reduce((a, b) => a + b), exact = shares.map((share) => share * total / sum || 0);
  const whole = exact.map(Math.floor);
  for (let left = sum > 0 ? total - whole.reduce((a, b) => a + b) : 0; left > 0; left--) {
    let best = 0;
    for (let k = 1; k < whole.length; k++) if (exact[k] - whole[k] > exact[best] - whole[best]) best = k;
    whole[best]++;
  }
  return whole;
}
