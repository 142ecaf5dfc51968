// An asset as a mesh. The points are the blocks of vertices in turn, each in its own space and only once however many
// nodes show it. Two label fields say where each point and cell belongs, so that the mesh can be renumbered freely.

import { asRecord, checkSize, type Field, joinCells, type Limits, type Mesh } from "../../plugin.ts";
import { type Asset, elementOf, entry, floatsOf, records, setBounds, UNITS, valuesOf } from "./asset.ts";
import { cellsOf } from "./draws.ts";
import { foldImages } from "./images.ts";
import { type Column, joinVertices } from "./join.ts";
import { BELOW_UNIT, LABELS, SCENE } from "./kinds.ts";
import { indicesOf, type Primitive, primitivesOf, type Slot } from "./primitives.ts";

/** Extensions of a mesh or a primitive that are known not to refer to its vertices or triangles by number. */
const ORDER_FREE = ["KHR_materials_variants", "KHR_xmp_json_ld", "EXT_structural_metadata"];

/** Moves the geometry of an asset into a mesh, and attaches the rest. */
export function toMesh(asset: Asset, limits: Limits): Mesh {
  const { primitives, blocks } = primitivesOf(asset), starts = [0];
  for (const { count } of blocks) starts.push(starts.at(-1)! + count);
  checkSize(12 * starts.at(-1)!, "the points", limits);
  const drawn = ({ json, block }: Primitive): number =>
    json.indices === undefined ? block.count : Number(entry(asset, "accessors", json.indices).count);
  checkSize(primitives.reduce((sum, primitive) => sum + 4 * drawn(primitive), 0), "the cells", limits);

  const parts = blocks.map(({ count, slots }) => ({
    count,
    columns: slots.flatMap(columnsOf),
  }));
  const { points, fields } = joinVertices(parts, limits);
  const lists = primitives.map((each) =>
    cellsOf(each.json.mode, indicesOf(asset, each), starts[each.block.number], each.what)
  );
  fields.push(...labels("point", blocks.map(({ count }) => count)));
  fields.push(...labels("cell", lists.map(({ types }) => types.length)));

  for (const accessor of new Set(blocks.flatMap(({ slots }) => slots.map((slot) => slot.accessor)))) {
    // A file's bounds may be a little off. The true ones are written, so with them a copy equals its original.
    if (accessor.min || accessor.max) setBounds(accessor);
    delete accessor.data;
  }
  for (const { json } of primitives) {
    if (json.indices !== undefined) delete entry(asset, "accessors", json.indices).data;
  }
  foldImages(asset);
  const positional = [...records(asset.meshes), ...primitives.map(({ json }) => json)].some((json) =>
    Object.keys(asRecord(json.extensions)).some((name) => !ORDER_FREE.includes(name))
  );
  const attachments = [{ kind: SCENE, name: "scene", data: asset, ...positional && { positional } }];
  return { points, cells: joinCells(lists), fields, sets: [], attachments, extras: {} };
}

function columnsOf({ name, accessor }: Slot): Column[] {
  const { type, components } = elementOf(accessor), values = valuesOf(accessor), unit = UNITS[type];
  if (name !== "POSITION") return [{ name, components, values }];
  const points = { name, components, values: floatsOf(accessor) };
  if (!accessor.normalized || !unit || !values.includes(-unit - 1)) return [points];
  return [points, { name: BELOW_UNIT, components, values: Uint8Array.from(values, (value) => Number(value < -unit)) }];
}

function labels(location: keyof typeof LABELS, counts: number[]): Field[] {
  if (counts.length < 2) return [];
  const values = new Uint32Array(counts.reduce((sum, count) => sum + count));
  for (let i = 0, start = 0; i < counts.length; i++) values.fill(i, start, start += counts[i]);
  return [{ name: LABELS[location], location, components: 1, role: "label", values }];
}
