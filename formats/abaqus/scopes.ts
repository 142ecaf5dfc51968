// Each instance of a part numbers its nodes and elements for itself, and so does the model around them.

import { MeshError, quote } from "../../plugin.ts";
import { cross, type Frame, frameOf, GLOBAL, minus, rotation, within } from "../shared/frames.ts";
import { type Block, forEachRow, required } from "./blocks.ts";

/** An instance, or the model itself, which has no name. */
export interface Scope {
  name: string;
  blocks: Block[];
  frame: Frame;
}

/** The instances, each with the blocks of its part, and then the model. */
export function scopesOf(blocks: readonly Block[]): Scope[] {
  const model: Scope = { name: "", blocks: [], frame: GLOBAL },
    parts = new Map<string, Scope>(),
    instances: Scope[] = [];
  let open = model;
  for (const block of blocks) {
    if (block.keyword === "PART") {
      open = { name: required(block, "NAME"), blocks: [], frame: GLOBAL };
      parts.set(open.name.toUpperCase(), open);
    } else if (block.keyword === "INSTANCE") {
      const name = required(block, "PART"), part = parts.get(name.toUpperCase());
      if (!part) throw new MeshError(`the instance is of the part ${quote(name)}, which the deck lacks`, block.place);
      instances.push(open = { name: required(block, "NAME"), blocks: [...part.blocks], frame: placementOf(block) });
    } else if (block.keyword === "ENDPART" || block.keyword === "ENDINSTANCE") open = model;
    else open.blocks.push(block);
  }
  if (instances.length > 0) return [...instances, model];
  // Without an assembly, the parts stand where they are.
  return parts.size > 1 ? [...parts.values(), model] : [{ ...model, blocks: [...blocks] }];
}

/** An instance is moved, and then turned about an axis. */
function placementOf(block: Block): Frame {
  const [shift = [], turn = []] = numbersOf(block), moved = { ...GLOBAL, origin: vectorAt(shift, 0) };
  if (!turn[6]) return moved;
  const turned = rotation(vectorAt(turn, 0), vectorAt(turn, 3), turn[6]);
  if (!turned) throw new MeshError("the two points of the instance's axis of rotation are the same", block.place);
  return within(turned, moved);
}

/** The frame of a *SYSTEM: its origin, a point on its x axis, and one in its xy plane. */
export function systemOf(block: Block): Frame {
  const [first = [], second] = numbersOf(block), origin = vectorAt(first, 0);
  if (first.length <= 3) return { ...GLOBAL, origin };
  const x = minus(vectorAt(first, 3), origin), z = second ? cross(x, minus(vectorAt(second, 0), origin)) : [0, 0, 1];
  const frame = frameOf("rectangular", origin, z, x);
  if (!frame) throw new MeshError("the points of the *SYSTEM lie on one line", block.place);
  return frame;
}

function vectorAt(numbers: number[], start: number): number[] {
  return [0, 1, 2].map((k) => numbers[start + k] ?? 0);
}

function numbersOf(block: Block): number[][] {
  const rows: number[][] = [];
  forEachRow(block, (fields) =>
    rows.push(fields.map((field) => {
      const value = Number(field.replace(/d/i, "e"));
      if (!Number.isFinite(value)) throw new MeshError(`expected a number, found ${quote(field)}`);
      return value;
    })));
  return rows;
}
