// Regions have two forms: a label, which is a number on each point or cell, and sets. Each format has one of them.

import { isFloat } from "../arrays/arrays.ts";
import { shapeOf } from "../mesh/cell_types.ts";
import { exactlyAs } from "../arrays/casts.ts";
import { MovedSet } from "../geometry/child_cells.ts";
import { quote, type Reporter } from "../errors.ts";
import { loseOfSets } from "./losses.ts";
import { List } from "../arrays/list.ts";
import type { Field, Mesh, MeshSet } from "../mesh/mesh.ts";

/** The name of a label field that has no other. */
export const LABEL = "label";

/** A field that serves as labels. */
export interface Labels {
  /** The field. */
  field: Field;
  /** Its values. */
  values: Int32Array;
  /** False if neither its role nor its name says that it holds labels. */
  isDeclared: boolean;
}

/** The labels that a file gave, as a field, or as none if they are all 0. */
export function labelFields(location: "point" | "cell", values: Int32Array): Field[] {
  return values.some((label) => label !== 0) ? [{ name: LABEL, location, components: 1, role: "label", values }] : [];
}

/** The field that best serves as labels: by its name, then by its role, then any that holds whole numbers. */
export function findLabels(mesh: Mesh, location: "point" | "cell"): Labels | undefined {
  const rank = ({ name, role }: Field): number =>
    name === LABEL ? 0 : LABEL_NAMES.test(name) ? 1 : role === "label" ? 2 : 3;
  const fields = mesh.fields.filter((field) =>
    field.location === location && field.components === 1 && field.role !== "id" && field.name !== "vtkGhostType"
  );
  for (const field of fields.sort((a, b) => rank(a) - rank(b))) {
    const values = Array.isArray(field.values) ? undefined : exactlyAs("int32", field.values);
    if (values) return { field, values, isDeclared: rank(field) < 3 };
  }
  return undefined;
}

/** The labels to make sets of: those that are called so, or any others where the mesh has no sets of that kind. */
export function labelsForSets(mesh: Mesh, kind: "point" | "cell"): Labels | undefined {
  const labels = findLabels(mesh, kind);
  return labels?.field.name === LABEL || !mesh.sets.some((set) => set.kind === kind) ? labels : undefined;
}

/** The mesh without a field that is written as labels, which have no name. */
export function withoutLabels(mesh: Mesh, { field }: Labels, context: Pick<Reporter, "lose">): Mesh {
  if (field.name !== LABEL) context.lose(`${field.location} field ${quote(field.name)} is kept without its name`);
  return { ...mesh, fields: mesh.fields.filter((other) => other !== field) };
}

/** A set for each label, in rising order and named by its number. */
export function setsOfLabels({ field, values }: Labels): MeshSet[] {
  const kind = field.location === "point" ? "point" : "cell";
  return membersByLabel(values).sort(([a], [b]) => a - b).map(([label, members]) => ({
    name: String(label),
    kind,
    members,
  }));
}

/** The number that a set's name is, if it is one. */
export function numberInName({ name }: MeshSet): number | undefined {
  return String(Number(name) | 0) === name ? Number(name) : undefined;
}

/**
 * A different number above 0 for each set: its code, else the number that is its name, else the least that is free.
 * The code of a boundary set is a kind of condition, which many sets share, and so is never taken.
 */
export function numberSets(sets: readonly MeshSet[], context: Pick<Reporter, "lose">): number[] {
  const taken = new Set<number>();
  const claim = (wish = 0): number => wish > 0 && wish === (wish | 0) && !taken.has(wish) && taken.add(wish) ? wish : 0;
  const numbers = sets.map((set) => set.role === "boundary" ? 0 : claim(set.code))
    .map((number, i) => number || claim(numberInName(sets[i])));
  for (let i = 0, next = 1; i < sets.length; i++) while (numbers[i] === 0) numbers[i] = claim(next++);
  loseOfSets("the code", sets.filter((set, i) => set.code !== undefined && set.code !== numbers[i]), context);
  return numbers;
}

/** The cell sets, by dimension. A set whose cells differ in dimension has a part in each; an empty one is in none. */
export function setsByDimension({ sets, cells: { types } }: Mesh): MeshSet[][] {
  const result: MeshSet[][] = [[], [], [], []];
  for (const set of sets.filter(({ kind }) => kind === "cell")) {
    const parts: MovedSet[] = [];
    set.members.forEach((cell, row) => {
      (parts[shapeOf(types[cell])!.dimension] ??= new MovedSet(set, "cell")).add(row, cell);
    });
    parts.forEach((part, dimension) => result[dimension].push(part.finish()));
  }
  return result;
}

/** Gives each member the number of the first set that holds it. */
export function paintLabels(sets: readonly MeshSet[], labels: Int32Array, context: Pick<Reporter, "lose">): void {
  // A label of 0 or less cannot be a set's number, and so comes back from other formats only as a name.
  const isBelowOne = (set: MeshSet): boolean => (numberInName(set) ?? 1) < 1, overlapping = new Set<MeshSet>();
  const given = numberSets(sets.filter((set) => !isBelowOne(set)), context).reverse();
  const numbers = sets.map((set) => isBelowOne(set) ? Number(set.name) : given.pop()!);
  sets.forEach((set, i) => {
    for (const member of set.members) if ((labels[member] ||= numbers[i]) !== numbers[i]) overlapping.add(set);
  });
  sets.forEach(({ name, kind }, i) => {
    if (name === String(numbers[i])) return;
    context.lose(`${kind} set ${quote(name)} is written as label ${numbers[i]}, without its name`);
  });
  loseOfSets("the members that another set has too", [...overlapping], context);
}

/** What VTK, meshio, Gmsh and common solvers call an array of labels. */
export const LABEL_NAMES: RegExp =
  /^(labels?|ref|(material|mat|region|block)[_ ]?(ids?|s)?|medit:ref|gmsh:physical|cellentityids)$/i;

/** For the formats that have groups but no arrays: each value of a label on the cells becomes a set, as `region_3`. */
export function labelsToSets(mesh: Mesh): Mesh {
  const sets = mesh.fields.filter(isCellLabel).flatMap(setsOf);
  return { ...mesh, fields: mesh.fields.filter((field) => !isCellLabel(field)), sets: [...mesh.sets, ...sets] };
}

function isCellLabel({ name, role, location, components, values }: Field): boolean {
  return (role === "label" || LABEL_NAMES.test(name)) && location === "cell" && components === 1 && !isFloat(values);
}

function setsOf({ name, values }: Field): MeshSet[] {
  return membersByLabel(values).map(([label, members]) => ({ name: `${name}_${label}`, kind: "cell", members }));
}

/** Each label, in order of first use, with the places that have it. */
export function membersByLabel<T extends Field["values"]>(labels: T): [label: T[number], members: Uint32Array][] {
  const lists = new Map<T[number], List<"uint32">>();
  for (let place = 0; place < labels.length; place++) {
    if (!lists.has(labels[place])) lists.set(labels[place], new List("uint32", 1));
    lists.get(labels[place])!.push(place);
  }
  return Array.from(lists, ([label, list]) => [label, list.finish()]);
}
