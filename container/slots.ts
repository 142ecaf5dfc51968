// The arrays that a description calls for, in the order of their sections.

import { type NumberType, widthOf } from "../core/arrays/arrays.ts";
import { shapeOf } from "../core/mesh/cell_types.ts";
import type { Part, PartKind } from "../core/plugins/codec.ts";
import { MeshError } from "../core/errors.ts";
import type { ArrayDescription, Description, FieldDescription } from "./description.ts";

/** The place of one array in a mesh. */
export interface Slot {
  /** The same in every time step. */
  key: string;
  role: "cells" | "points" | "field" | "meta";
  name: string;
  part: Part;
  /** For a field with indices: their key. */
  indices?: string;
}

export function cellCountOf({ cells }: Description): number {
  return cells.census.reduce((sum, [, count]) => sum + count, 0);
}

export function byteSize({ type, length }: Part): number {
  return length * widthOf(type);
}

/** Whether the slot may be predicted from another field, and another from it. */
export function isLinkable({ part: { kind, location } }: Slot): boolean {
  return kind === "field" && (location === "point" || location === "cell");
}

export function isSamePart(a: Part, b: Part): boolean {
  return a.kind === b.kind && a.type === b.type && a.length === b.length && a.components === b.components;
}

/** The key of each field. Fields with one name and location are told apart by their order. */
export function fieldKeys(fields: readonly Pick<FieldDescription, "name" | "location">[] = []): string[] {
  const seen = new Map<string, number>();
  return fields.map(({ name, location }) => {
    const key = `${location} ${JSON.stringify(name)}`, count = seen.get(key) ?? 0;
    seen.set(key, count + 1);
    return `${key} ${count}`;
  });
}

/** The location in the key of any slot of a field. */
export function locationIn(key: string): FieldDescription["location"] {
  return key.slice(0, key.indexOf(" ")) as FieldDescription["location"];
}

export function slotsOf(description: Description): Slot[] {
  const { points, fields = [], meta = 0, scene = [] } = description, keys = fieldKeys(fields);
  const heights = stackHeights(fields);
  const slots = [
    ...cellSlots(description),
    ...pointSlots(description),
    ...fields.flatMap((field, i) =>
      field.under === undefined ? fieldSlots(keys[i], field, description, heights[i]) : []
    ),
    ...setSlots(description),
    plain("attachments", "meta", "uint8", meta),
    ...scene.map(([name, type, components, length], i) => {
      return { ...plain(`scene ${i}`, "meta", type, length, { components }), name };
    }),
  ].filter(({ part }) => part.length > 0);
  const rows = { point: points.length / 3, cell: cellCountOf(description), corner: description.cells.corners };
  for (const { name, part: { length, components, location } } of slots) {
    if (length % components === 0 && (location === "mesh" || length === rows[location] * components)) continue;
    throw new MeshError(`the length of ${JSON.stringify(name)} does not fit the mesh`);
  }
  return slots;
}

function plain(key: string, role: Slot["role"], type: NumberType, length: number, rest: Partial<Part> = {}): Slot {
  return { key, role, name: key, part: { kind: "other", type, length, components: 1, location: "mesh", ...rest } };
}

function cellSlots(description: Description): Slot[] {
  const { census, corners, size, faces = 0, implied } = description.cells;
  if (implied) return [];
  const varying = census.reduce((sum, [type, count]) => sum + (shapeOf(type)?.size ? 0 : count), 0);
  return [
    plain("types", "cells", "uint8", census.length > 1 ? cellCountOf(description) : 0),
    plain("sizes", "cells", "uint32", size === undefined ? varying : 0),
    plain("faces", "cells", "uint32", faces),
    plain("indices", "cells", "uint32", corners, { kind: "indices", components: size || 1 }),
  ];
}

function pointSlots({ points, grid }: Description): Slot[] {
  const [nx, ny, nz] = grid?.dimensions ?? [0, 0, 0];
  if (points.implied) return [plain("axes", "points", points.type as NumberType, nx + ny + nz)];
  const slot = { key: "points", role: "points", name: "points" } as const;
  return arraySlots(slot, points, { kind: "points", components: 3, location: "point" });
}

function arraySlots(
  slot: Omit<Slot, "part">,
  { type, length, lattice }: ArrayDescription,
  part: Omit<Part, "type" | "length">,
): Slot[] {
  if (type === "string") return [{ ...plain(slot.key, slot.role, "uint8", length), name: slot.name }];
  if (!lattice) return [{ ...slot, part: { ...part, type, length } }];
  if (!type.startsWith("float") || lattice.origin.length !== part.components) {
    throw new MeshError(`the lattice of ${JSON.stringify(slot.name)} does not fit its values`);
  }
  const components = 1 + widthOf(type) / 4;
  const exceptions = plain(`${slot.key} exceptions`, slot.role, "uint32", lattice.exceptions * components, {
    components,
  });
  return [{ ...slot, part: { ...part, type: "uint32", length } }, { ...exceptions, name: `${slot.name} exceptions` }];
}

/** Whether two fields may share a slot. */
export function canStack(a: FieldDescription, b: FieldDescription): boolean {
  const isPlain = ({ location, type, lattice, indexed }: FieldDescription): boolean =>
    location === "point" && type !== "string" && !lattice && !indexed;
  return isPlain(a) && isPlain(b) && a.type === b.type && a.components === b.components && a.length === b.length;
}

/** How many fields the slot of each field holds. */
function stackHeights(fields: readonly FieldDescription[]): number[] {
  const heights = fields.map(() => 1);
  fields.forEach((field, i) => {
    const { under, name } = field;
    if (under === undefined) return;
    if (under < i && fields[under].under === undefined && canStack(fields[under], field)) heights[under]++;
    else throw new MeshError(`${JSON.stringify(name)} does not fit the field whose slot it shares`);
  });
  return heights;
}

function fieldSlots(key: string, field: FieldDescription, { cells }: Description, height: number): Slot[] {
  const { name, components, role, location, indexed } = field, slot = { key, role: "field", name } as const;
  if (height > 1) {
    const stack = { ...slot, name: `${name} and ${height - 1} more` };
    return arraySlots(stack, { ...field, length: height * field.length }, {
      kind: "field",
      components,
      role,
      location: "mesh",
    });
  }
  if (!indexed) return arraySlots(slot, field, { kind: "field", components, role, location });
  const indices = plain(`${key} indices`, "field", "uint32", cells.corners, {
    kind: "corner-indices",
    location: "corner",
    role,
  });
  return [
    { ...indices, name: `${name} indices` },
    ...arraySlots({ ...slot, indices: indices.key }, field, { kind: "field", components, role, location: "mesh" }),
  ];
}

function setSlots({ sets = [] }: Description): Slot[] {
  const members = (kind: PartKind, components: number): Slot => {
    const runs = sets.filter((set) => (set.kind === "face") === (components === 2)).map((set) => set.count);
    return plain(kind, "meta", "uint32", components * runs.reduce((sum, run) => sum + run, 0), {
      kind,
      components,
      runs,
    });
  };
  const values = sets.reduce((sum, set) => sum + (set.values ?? 0), 0);
  return [members("members", 1), members("face-members", 2), plain("set-values", "meta", "float64", values)];
}
