// Undoes scene_fold.ts. Nothing that it is given is trusted.

import { bytesOf, fromBytes, type NumberArray, type PlainArray } from "../core/arrays/arrays.ts";
import { ByteReader } from "../core/bytes/bytes.ts";
import { MeshError } from "../core/errors.ts";
import type { Attachment, Field } from "../core/mesh/mesh.ts";
import { asBytes, asRecord } from "../core/mesh/value.ts";
import type { Description, Folds } from "./description.ts";
import {
  BLOCK_FIELD,
  type Bounds,
  boundsByBlock,
  elementOf,
  FIRST_FIELD,
  KEPT,
  OWN_DATA,
  placeOfImage,
  POINTS,
  recordsOf,
  scaledBounds,
  sceneOf,
} from "./scene_parts.ts";

/** Gives the values of the field with this number, or for -1 the points. */
export type FetchColumn = (number: number) => Promise<Field["values"]>;

/** Puts back into the scene among the attachments what was taken out of it. */
export async function unfoldScene(
  attachments: Attachment[],
  folds: Folds,
  description: Description,
  arrays: NumberArray[],
  column: FetchColumn,
): Promise<void> {
  const scene = asRecord(sceneOf(attachments)?.data), accessors = recordsOf(scene.accessors);
  const readers = arrays.map((array) => new ByteReader(bytesOf(array)));
  const blocks = await blocksOf(new Set(folds.range), description, column), own = new Map<Uint8Array, Bounds>();
  let next = 0;
  accessors.forEach((accessor, i) => {
    const source = sure(folds.source[i]), range = sure(folds.range[i]);
    if (source === 0 && range === KEPT) return;
    const { type, components, bytes, unit } = sure(elementOf(accessor));
    if (source > 0) accessor.data = sure(readers[source - 1]).bytes(bytes).slice();
    if (source < 0) accessor.data = sure(asBytes(accessors[-source - 1]?.data));
    if (range === OWN_DATA) {
      const data = sure(asBytes(accessor.data));
      if (!own.has(data)) own.set(data, sure(boundsByBlock(fromBytes(type, data), components).get(0)));
      Object.assign(accessor, scaledBounds(own.get(data)!, 1));
    } else if (range !== KEPT) {
      const bounds = sure(blocks.get(range)?.get(folds.mesh[next++]));
      Object.assign(accessor, scaledBounds(bounds, range === POINTS ? unit : 1));
    }
  });
  recordsOf(scene.images).forEach((image, i) => {
    if (folds.image[i] > 0) image[placeOfImage(image)] = sure(readers.at(-1)).bytes(folds.image[i]).slice();
  });
}

/** The bounds of each block, in each of these columns. */
async function blocksOf(
  ranges: Set<number>,
  { fields = [] }: Description,
  column: FetchColumn,
): Promise<Map<number, Map<number, Bounds>>> {
  const blocks = new Map<number, Map<number, Bounds>>(), labels = fields.findIndex(({ name }) => name === BLOCK_FIELD);
  for (const range of ranges) {
    if (range < POINTS) continue;
    const components = range === POINTS ? 3 : sure(fields[range - FIRST_FIELD]).components;
    const values = await column(range - FIRST_FIELD) as PlainArray;
    blocks.set(range, boundsByBlock(values, components, labels < 0 ? undefined : await column(labels)));
  }
  return blocks;
}

function sure<T>(value: T | undefined): T {
  if (value === undefined) throw new MeshError("the stored scene is malformed");
  return value;
}
