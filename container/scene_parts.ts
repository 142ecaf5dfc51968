// The little that the container knows of a glTF scene. All of it is part of the format version.

import { type PlainArray, widthOf } from "../core/arrays/arrays.ts";
import type { Attachment, Field } from "../core/mesh/mesh.ts";
import { asList, asRecord, type Value, type ValueRecord } from "../core/mesh/value.ts";

/** The point field that says which block of vertices a point belongs to. Without it there is one block. */
export const BLOCK_FIELD = "gltf:block";

/** The values of `Folds.range` that do not stand for a field. */
export const KEPT = 0, OWN_DATA = 1, POINTS = 2, FIRST_FIELD = 3;

/** The type of each `componentType`, and the integer that stands for 1 in it. */
const TYPES = new Map<Value | undefined, [Element["type"], number]>([
  [5120, ["int8", 127]],
  [5121, ["uint8", 255]],
  [5122, ["int16", 32767]],
  [5123, ["uint16", 65535]],
  [5125, ["uint32", 1]],
  [5126, ["float32", 1]],
]);
const SHAPES = new Map<Value | undefined, number>(
  Object.entries({ SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 }),
);

/** What an accessor holds. */
export interface Element {
  type: "int8" | "uint8" | "int16" | "uint16" | "uint32" | "float32";
  components: number;
  /** The size of all its data. */
  bytes: number;
  /** What its numbers were divided by, if they became points. */
  unit: number;
}

/** Undefined for an accessor that glTF does not allow. */
export function elementOf({ componentType, type: shape, count, normalized }: ValueRecord): Element | undefined {
  const [type, unit] = TYPES.get(componentType) ?? [], components = SHAPES.get(shape);
  if (!type || !components || !Number.isSafeInteger(count) || (count as number) < 1) return undefined;
  return { type, components, bytes: (count as number) * components * widthOf(type), unit: normalized ? unit! : 1 };
}

/** The first attachment that is a scene. */
export function sceneOf(attachments: readonly Attachment[]): Attachment | undefined {
  return attachments.find(({ kind }) => kind === "gltf/scene");
}

export function recordsOf(list: Value | undefined): ValueRecord[] {
  return asList(list).map(asRecord);
}

/** The name under which an image has its bytes. */
export function placeOfImage(image: ValueRecord): "data" | "bufferView" {
  return image.data === undefined ? "bufferView" : "data";
}

/** The least and the greatest value of each component. */
export interface Bounds {
  min: number[];
  max: number[];
}

/** The bounds of the rows with each label, or of all rows under the label 0. */
export function boundsByBlock(values: PlainArray, components: number, labels?: Field["values"]): Map<number, Bounds> {
  const blocks = new Map<number, Bounds>(), rows = values.length / components;
  for (let start = 0, end = 0; start < rows; start = end) {
    const label = labels instanceof Uint32Array ? labels[start] : 0;
    if (labels instanceof Uint32Array) { do end++; while (end < rows && labels[end] === label); }
    else end = rows;
    const { min, max } = blocks.get(label) ?? blocks.set(label, { min: [], max: [] }).get(label)!;
    for (let k = 0; k < components; k++) {
      let least = min[k] ?? Infinity, greatest = max[k] ?? -Infinity;
      for (let at = start * components + k; at < end * components; at += components) {
        if (values[at] < least) least = values[at];
        if (values[at] > greatest) greatest = values[at];
      }
      min[k] = least;
      max[k] = greatest;
    }
  }
  return blocks;
}

/** A copy of the bounds, as the integers that they were before they were divided by `unit`. */
export function scaledBounds({ min, max }: Bounds, unit: number): Bounds {
  const scale = (value: number): number => unit === 1 ? value : Math.round(value * unit);
  return { min: min.map(scale), max: max.map(scale) };
}
