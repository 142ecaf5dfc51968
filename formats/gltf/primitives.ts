// The primitives of an asset, and the vertices that they draw from.

import { asRecord, MeshError, type PlainArray, quote, sequence, type ValueRecord } from "./kit.ts";
import { type Asset, elementOf, entry, records, valuesOf, whole } from "./asset.ts";

/** One attribute of a primitive or of one of its morph targets. */
export interface Slot {
  semantic: string;
  /** The number of the morph target, if it belongs to one. */
  target?: number;
  /** The semantic, after `target 0 ` or the like if it belongs to one. */
  name: string;
  /** The number of its accessor. */
  index: number;
  accessor: ValueRecord;
}

/** Vertices that one primitive has, or several share. */
export interface Block {
  number: number;
  count: number;
  slots: Slot[];
  primitives: Primitive[];
}

export interface Primitive {
  /** Its place among the primitives of all meshes. */
  number: number;
  /** The number of its mesh. */
  mesh: number;
  json: ValueRecord;
  block: Block;
  /** For messages. */
  what: string;
}

/** The primitives of all meshes in turn, and their blocks in the order of first use. */
export function primitivesOf(asset: Asset): { primitives: Primitive[]; blocks: Block[] } {
  const primitives: Primitive[] = [], blocks = new Map<string, Block>();
  records(asset.meshes).forEach((owner, mesh) => {
    records(owner.primitives).forEach((json, place) => {
      const what = `primitive ${place} of mesh ${mesh}`, slots = slotsOf(asset, json);
      const key = JSON.stringify(slots.map(({ name, index }) => `${index} ${name}`).sort());
      const block = blocks.get(key) ?? { number: blocks.size, count: countOf(slots, what), slots, primitives: [] };
      const primitive = { number: primitives.length, mesh, json, block, what };
      if (json.material !== undefined) entry(asset, "materials", json.material);
      blocks.set(key, block);
      block.primitives.push(primitive);
      primitives.push(primitive);
    });
  });
  return { primitives, blocks: [...blocks.values()] };
}

function slotsOf(asset: Asset, primitive: ValueRecord): Slot[] {
  const slots: Slot[] = [];
  [asRecord(primitive.attributes), ...records(primitive.targets)].forEach((attributes, place) => {
    for (const [semantic, index] of Object.entries(attributes)) {
      const target = place > 0 ? place - 1 : undefined, name = place > 0 ? `target ${target} ${semantic}` : semantic;
      slots.push({ semantic, target, name, index: index as number, accessor: entry(asset, "accessors", index) });
    }
  });
  return slots;
}

function countOf(slots: Slot[], what: string): number {
  if (slots.length === 0) throw new MeshError(`${what} has no attributes`);
  const count = whole(slots[0].accessor.count, `the vertex count of ${what}`, 1);
  for (const { name, accessor } of slots) {
    if (accessor.count !== count) throw new MeshError(`${what} has ${count} vertices, but ${quote(name)} has not`);
    const { type, components } = elementOf(accessor);
    if (name === "POSITION" && (components !== 3 || type === "uint32")) {
      throw new MeshError(`the POSITION of ${what} is not three floats or short integers`);
    }
  }
  return count;
}

/** The vertices that a primitive draws, in turn. */
export function indicesOf(asset: Asset, { json, block, what }: Primitive): PlainArray {
  if (json.indices === undefined) return sequence(block.count);
  const accessor = entry(asset, "accessors", json.indices), indices = valuesOf(accessor);
  if (accessor.type !== "SCALAR" || !elementOf(accessor).type.startsWith("uint")) {
    throw new MeshError(`the indices of ${what} are not unsigned integers`);
  }
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= block.count) throw new MeshError(`${what} uses vertex ${indices[i]}, but has ${block.count}`);
  }
  return indices;
}
