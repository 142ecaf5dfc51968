// Undoes to_mesh.ts, for a mesh that may have been renumbered, welded, triangulated or rounded since.

import {
  asBytes,
  asRecord,
  type Attachment,
  copyOf,
  countAt,
  type Field,
  type FormatContext,
  gather,
  incidenceOf,
  type Mesh,
  MeshError,
  newArray,
  type NumberArray,
  type PlainArray,
  pointCount,
  quote,
  sameBits,
  sequence,
  toFloat32,
  typeOf,
  type ValueRecord,
} from "./kit.ts";
import { accessorOf, append, type Asset, elementOf, entry, mapLeaves, records, UNITS } from "./asset.ts";
import { drawOf, isRun, narrowed, TRIANGLES } from "./draws.ts";
import { unfoldImages } from "./images.ts";
import { keyOf } from "./join.ts";
import { BELOW_UNIT, LABELS } from "./kinds.ts";
import { type Primitive, primitivesOf, type Slot } from "./primitives.ts";
import { mendRounded, mendWeights } from "./vectors.ts";

/** The asset of a mesh with a scene. With `narrow`, indices take 16 bits where they fit, whatever they had. */
export function restore(mesh: Mesh, scene: Attachment, narrow: boolean, context: FormatContext): Asset {
  return refill(mapLeaves(asRecord(scene.data), (leaf) => leaf), mesh, narrow, context);
}

/** The same, for a caller that has no further use for the attachment, whose data becomes the asset. */
export function refill(asset: Asset, mesh: Mesh, narrow: boolean, context: FormatContext): Asset {
  const { primitives, blocks } = primitivesOf(asset);
  const fields = new Map<string, Field>(), unused = new Set(mesh.fields);
  for (const field of mesh.fields) {
    const { name, location, values, components } = field;
    if (location === "point" && !Array.isArray(values)) fields.set(keyOf(name, typeOf(values), components), field);
  }
  const vertices = groupsOf(mesh, "point", blocks.length, unused);
  const cells = groupsOf(mesh, "cell", primitives.length, unused);
  const points = toFloat32(mesh.points, "the points", context), places = new Uint32Array(pointCount(mesh));
  const marks = fields.get(keyOf(BELOW_UNIT, "uint8", 3));
  unused.delete(marks!);
  unfoldImages(asset);
  const hasRoundedWeights = mesh.fields.some(({ name, quantized }) => quantized && name.startsWith("WEIGHTS_"));

  const column = ({ name, accessor }: Slot, rows: Uint32Array): PlainArray => {
    if (name === "POSITION") {
      return asPositions(rowsOf(points, rows, 3), accessor, marks && gather(marks.values as Uint8Array, rows, 3));
    }
    const { type, components } = elementOf(accessor), field = fields.get(keyOf(name, type, components));
    if (!field) throw mismatch(`the point field ${quote(name)} is missing, or has another type`);
    const values = rowsOf(field.values as PlainArray, rows, components);
    unused.delete(field);
    return field.quantized && values instanceof Float32Array ? mendRounded(name, values) : values;
  };
  for (const block of blocks) {
    const rows = vertices[block.number];
    for (let i = 0; i < rows.length; i++) places[rows[i]] = i;
    const columns = block.slots.map((slot) => column(slot, rows));
    if (hasRoundedWeights) mendWeights(columns.filter((_, i) => block.slots[i].name.startsWith("WEIGHTS_")));
    for (const [i, slot] of block.slots.entries()) {
      const index = store(asset, slot.index, columns[i], elementOf(slot.accessor).components);
      for (const { json } of block.primitives) {
        (slot.target === undefined ? asRecord(json.attributes) : records(json.targets)[slot.target])[slot.semantic] =
          index;
      }
    }
    for (const primitive of block.primitives) {
      const draw = drawOf(mesh.cells, cells[primitive.number], primitive.json.mode);
      if (!draw) throw mismatch(`the cells of ${primitive.what} are not all points, lines or triangles`);
      const indices = localIndices(draw.indices, places, rows);
      if (!indices) throw mismatch(`${primitive.what} uses another's points`);
      if (draw.mode !== (primitive.json.mode ?? TRIANGLES)) primitive.json.mode = draw.mode;
      storeIndices(asset, primitive, indices, rows.length, narrow);
    }
  }
  for (const { name } of unused) context.lose(`field ${quote(name)} is no part of the glTF scene, and is left out`);
  for (const { name } of mesh.sets) context.lose(`set ${quote(name)} is no part of the glTF scene, and is left out`);
  return asset;
}

/** A copy of rows that rise. */
function rowsOf<T extends PlainArray>(values: T, rows: Uint32Array, components: number): T {
  if (!isRun(rows)) return gather(values, rows, components);
  const start = rows[0] * components, end = start + rows.length * components;
  // Unlike a typed array, Node's Buffer shares its memory with a slice.
  return values instanceof Uint8Array ? copyOf(values.subarray(start, end) as T) : values.slice(start, end) as T;
}

/** The place of each of these points among `rows`, or undefined if one is not there. */
function localIndices(points: Uint32Array, places: Uint32Array, rows: Uint32Array): Uint32Array | undefined {
  const indices = new Uint32Array(points.length);
  for (let i = 0; i < points.length; i++) if (rows[indices[i] = places[points[i]]] !== points[i]) return undefined;
  return indices;
}

function mismatch(reason: string): MeshError {
  return new MeshError(`the mesh no longer fits its glTF scene: ${reason}; remove the attachment to write it alone`);
}

/** The points of each block, or the cells of each primitive. */
function groupsOf(mesh: Mesh, location: keyof typeof LABELS, count: number, unused: Set<Field>): Uint32Array[] {
  const field = mesh.fields.find((field) => field.name === LABELS[location] && field.location === location);
  const total = countAt(mesh, location), labels = field?.values ?? new Uint32Array(total);
  if (!field && count === 1 && total > 0) return [sequence(total)];
  if (!(labels instanceof Uint32Array) || labels.length !== total || !areBelow(labels, count)) {
    throw mismatch(`the field ${quote(LABELS[location])} is damaged`);
  }
  unused.delete(field!);
  const { starts, cells } = incidenceOf({ offsets: sequence(total + 1), indices: labels }, count);
  return Array.from({ length: count }, (_, group) => {
    if (starts[group] === starts[group + 1]) throw mismatch(`no ${location} has ${LABELS[location]} ${group}`);
    return cells.subarray(starts[group], starts[group + 1]);
  });
}

function areBelow(labels: Uint32Array, count: number): boolean {
  for (let i = 0; i < labels.length; i++) if (labels[i] >= count) return false;
  return true;
}

/** Coordinates as the integers of KHR_mesh_quantization that they were, if they still are. */
function asPositions(points: Float32Array, accessor: ValueRecord, isBelowUnit?: Uint8Array): PlainArray {
  const { type } = elementOf(accessor), unit = accessor.normalized && UNITS[type] || 1;
  if (type === "float32") return points;
  const integers = newArray(type, points.length);
  for (let i = 0; i < points.length; i++) {
    integers[i] = Math.round(points[i] * unit);
    if (Math.fround(integers[i] / unit) !== points[i]) return points;
    if (isBelowUnit?.[i] && points[i] === -1) integers[i]--;
  }
  return integers;
}

function storeIndices(asset: Asset, { json }: Primitive, indices: Uint32Array, count: number, narrow: boolean): void {
  if (json.indices === undefined) {
    if (sameBits(indices, sequence(count))) return;
    json.indices = append(asset, "accessors", accessorOf(narrowed(indices, count), 1));
    return;
  }
  const { type } = elementOf(entry(asset, "accessors", json.indices));
  let values: NumberArray = type === "uint32" && !narrow ? indices : narrowed(indices, count);
  if (type === "uint8" && count <= 0xff) values = new Uint8Array(indices);
  json.indices = store(asset, json.indices as number, values, 1);
}

/** Fills an accessor and returns its number, or that of a copy if one who shares it has put other values there. */
function store(asset: Asset, index: number, values: PlainArray, components: number): number {
  const accessor = entry(asset, "accessors", index), taken = asBytes(accessor.data);
  const filled: ValueRecord = accessorOf(values, components);
  filled.type = accessor.type;
  if (values instanceof Float32Array && accessor.normalized) filled.normalized = false;
  if (!taken) Object.assign(accessor, filled);
  else if (filled.componentType !== accessor.componentType || !sameBits(taken, asBytes(filled.data)!)) {
    return append(asset, "accessors", { ...accessor, ...filled });
  }
  return index;
}
