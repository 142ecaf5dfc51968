// Sets as fields, for the formats that have arrays but no groups. Each set becomes a mask, named so that it can be
// made a set again: `set:rim`, `material.3:steel`, `boundary.faces.6:inlet`. In the mask of a face set, bit k of a
// cell's value stands for its face k. Masks that would share a name are counted: `set:rim`, `set#2:rim`.

import { faceCount } from "../mesh/cells.ts";
import { amend } from "../mesh/deferred.ts";
import { plural, quote, type Reporter } from "../errors.ts";
import { List } from "../arrays/list.ts";
import { countAt, type Field, memberCount, type Mesh, type MeshSet, type SetRole } from "../mesh/mesh.ts";

const MASK_NAME = /^(set|material|object|smoothing|boundary)(\.faces)?(?:\.(0|-?[1-9]\d{0,14}))?(?:#[1-9]\d*)?:(.*)$/s;

/** With more sets than this, a mask for each would dwarf the mesh. */
const MAX_MASKS = 256;

/** The mesh with its sets turned into point and cell fields. */
export function setsToFields(mesh: Mesh, context: Pick<Reporter, "lose">): Mesh {
  for (const set of mesh.sets) {
    if (set.values?.length) context.lose(`the values of set ${quote(set.name)} are left out`);
  }
  let fields: Field[];
  if (mesh.sets.length <= MAX_MASKS) fields = countRepeats(mesh.sets.map((set) => maskOf(set, mesh, context)));
  else {
    context.lose(`${plural(mesh.sets.length, "set")} are written as numbers, without their names, faces or overlaps`);
    fields = numberSets(mesh);
  }
  return amend(mesh, { fields: [...mesh.fields, ...fields], sets: [] });
}

/** Undoes {@linkcode setsToFields}. A field stays a field unless it would be written again just as it is. */
export function fieldsToSets(mesh: Mesh): Mesh {
  const found = mesh.fields.map((field) => setOf(field, mesh));
  if (found.filter(Boolean).length > MAX_MASKS) return mesh;
  return amend(mesh, {
    fields: mesh.fields.filter((_, i) => !found[i]),
    sets: [...mesh.sets, ...found.filter((set) => set !== undefined)],
  });
}

function locationOf(set: MeshSet): "point" | "cell" {
  return set.kind === "point" ? "point" : "cell";
}

function maskOf(set: MeshSet, mesh: Mesh, context: Pick<Reporter, "lose">): Field {
  const location = locationOf(set), values = new Uint8Array(countAt(mesh, location)), isFaces = set.kind === "face";
  for (let i = 0; i < memberCount(set); i++) {
    const member = set.members[isFaces ? 2 * i : i], face = isFaces ? set.members[2 * i + 1] : 0;
    if (face > 7) context.lose(`set ${quote(set.name)} loses the edges of a polygon after its eighth`);
    else if (values[member] >> face & 1) context.lose(`set ${quote(set.name)} loses its repeated members`);
    else values[member] |= 1 << face;
  }
  const name = `${set.role ?? "set"}${isFaces ? ".faces" : ""}${
    set.code === undefined ? "" : "." + set.code
  }:${set.name}`;
  return { name, location, components: 1, values };
}

function countRepeats(masks: Field[]): Field[] {
  return masks.map((mask, i) => {
    const before = masks.slice(0, i).filter(({ name, location }) => name === mask.name && location === mask.location);
    return before.length > 0 ? { ...mask, name: mask.name.replace(":", `#${before.length + 1}:`) } : mask;
  });
}

/** One field for each role and location, holding the number of a set from 1, or 0. */
function numberSets(mesh: Mesh): Field[] {
  const fields = new Map<string, Field & { values: Int32Array }>();
  mesh.sets.forEach((set, number) => {
    const location = locationOf(set), name = set.role ?? "set", key = name + location;
    if (!fields.has(key)) {
      fields.set(key, {
        name,
        location,
        components: 1,
        role: "label",
        values: new Int32Array(countAt(mesh, location)),
      });
    }
    const { values } = fields.get(key)!;
    for (let i = 0; i < set.members.length; i += set.kind === "face" ? 2 : 1) values[set.members[i]] = number + 1;
  });
  return [...fields.values()];
}

function setOf({ name: fieldName, location, components, values }: Field, mesh: Mesh): MeshSet | undefined {
  const match = MASK_NAME.exec(fieldName);
  if (!match || components !== 1 || !(values instanceof Uint8Array)) return undefined;
  const [, role, isFaces, code, name] = match;
  if (location !== "cell" && (location !== "point" || isFaces)) return undefined;
  const members = new List("uint32");
  for (let member = 0; member < values.length; member++) {
    if (values[member] > 0 && values[member] >> (isFaces ? Math.min(8, faceCount(mesh.cells, member)) : 1)) {
      return undefined;
    }
    for (let face = 0; values[member] >> face; face++) {
      if (!(values[member] >> face & 1)) continue;
      members.push(member);
      if (isFaces) members.push(face);
    }
  }
  return {
    name,
    kind: isFaces ? "face" : location,
    members: members.finish(),
    ...role !== "set" && { role: role as SetRole },
    ...code !== undefined && { code: Number(code) },
  };
}
