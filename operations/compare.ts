// Whether two meshes hold the same thing.

import { firstDifference, isBig, type NumberArray, sameBits, typeOf } from "../core/arrays/arrays.ts";
import { cellTypeName } from "../core/mesh/cell_types.ts";
import { amend, unread } from "../core/mesh/deferred.ts";
import { plural, quote } from "../core/errors.ts";
import {
  cellCount,
  type Field,
  hasNamesake,
  type Mesh,
  type MeshSet,
  pointCount,
  type Quantized,
  timeOf,
} from "../core/mesh/mesh.ts";
import { renumber } from "../core/geometry/renumber.ts";
import { asRecord, isSameValue, type Value } from "../core/mesh/value.ts";
import type { Format } from "../core/plugins/format.ts";
import { compareInAnyOrder } from "./fingerprints.ts";

/** How to compare. */
export interface CompareOptions {
  /** Allows renumbered points and cells, and rotated cells, as `reorder` makes them. */
  anyOrder?: boolean;
  /**
   * Is told of a title, a grid's structure, a role or a set's code that only one of the meshes has. That is no
   * difference by itself, because some formats have no place for these and others must make them up.
   */
  onUnmatched?(words: string): void;
  /** The formats whose `dataExtras` are compared, where both meshes have them. */
  formats?: readonly Pick<Format, "name" | "dataExtras">[];
}

/**
 * The first difference between two meshes, in words, or undefined if there is none.
 *
 * Values of one number type must have the same bits, and values of different types the same value. Where one mesh
 * records that it was quantized, they may differ by its bound. Fields and sets are matched by name, and the members of
 * a set may come in any order. Only a format's spelling (`extras`) is not compared, but for what `formats` asks.
 */
export function compareMeshes(a: Mesh, b: Mesh, options: CompareOptions = {}): string | undefined {
  const { anyOrder } = options;
  for (const [noun, count] of [["point", pointCount], ["cell", cellCount]] as const) {
    if (count(a) !== count(b)) return `the first has ${plural(count(a), noun)}, the second ${count(b)}`;
  }
  const fields = matched(a.fields, b.fields, (field) => `${field.location} field ${quote(field.name)}`);
  if (typeof fields === "string") return fields;
  const sets = matched(a.sets, b.sets, (set) => `${set.kind} set ${quote(set.name)}`);
  if (typeof sets === "string") return sets;
  const attachments = matched(a.attachments, b.attachments, ({ name, kind }) => `attachment ${quote(name)} (${kind})`);
  if (typeof attachments === "string") return attachments;
  b = amend(b, { fields, sets, attachments });
  const changed = a.attachments.find(({ data }, i) => !isSameValue(data as Value, attachments[i].data));
  if (changed) return `attachment ${quote(changed.name)} differs`;
  const isOrdered = ({ location }: Field): boolean => !anyOrder || location === "mesh";
  return (anyOrder ? compareInAnyOrder(a, b) : compareInOrder(a, b)) ??
    firstOf(a.fields, (field, i) => isOrdered(field) ? compareFields(field, fields[i], nameOf(a, field)) : undefined) ??
    compareDescriptions(a, b, options) ?? compareExtras(a, b, "the mesh", options) ??
    firstOf(a.fields, (field, i) => compareExtras(field, fields[i], nameOf(a, field), options)) ??
    firstOf(a.sets, (set, i) => compareExtras(set, sets[i], `set ${quote(set.name)}`, options));
}

function nameOf(mesh: Mesh, field: Field): string {
  return `${hasNamesake(mesh, field) ? `${field.location} ` : ""}field ${quote(field.name)}`;
}

type HasExtras = Pick<Field, "extras">;

function compareExtras(
  a: HasExtras,
  b: HasExtras,
  owner: string,
  { formats = [] }: CompareOptions,
): string | undefined {
  return firstOf(formats, ({ name, dataExtras = [] }) => {
    const [first, second] = [a, b].map(({ extras }) => asRecord(extras?.[name]));
    const key = dataExtras.find((key) =>
      first[key] !== undefined && second[key] !== undefined && !isSameValue(first[key], second[key])
    );
    return key && `${owner} is not the same in its ${name} ${key}`;
  });
}

/** Something that a mesh says of itself, a field or a set, as a message prints it. */
interface Description {
  what: string;
  value: string | undefined;
  /** True if a mesh that lacks it differs from one that has it. */
  isData?: boolean;
}

function descriptionsOf(mesh: Mesh, anyOrder = false): Description[] {
  const { title, grid, fields, sets } = mesh, time = timeOf(mesh);
  return [
    { what: "the time", value: Object.is(time, -0) ? "-0" : time?.toString(), isData: true },
    { what: "the title", value: title ? JSON.stringify(title) : undefined },
    { what: "the grid", value: anyOrder ? undefined : grid?.dimensions.join(" x ") },
    ...fields.flatMap(({ name, role, componentNames = [] }) => [
      { what: `the role of field ${quote(name)}`, value: role },
      { what: `the list of component names of field ${quote(name)}`, value: listOf(componentNames), isData: true },
    ]),
    ...sets.flatMap(({ name, role, code }) => [
      { what: `the role of set ${quote(name)}`, value: role },
      { what: `the code of set ${quote(name)}`, value: code?.toString() },
    ]),
  ];
}

/** Names that are empty at the end of a list are no names. */
function listOf(names: string[]): string | undefined {
  return names.slice(0, names.findLastIndex(Boolean) + 1).map((name) => JSON.stringify(name)).join(", ") || undefined;
}

function compareDescriptions(a: Mesh, b: Mesh, { anyOrder, onUnmatched }: CompareOptions): string | undefined {
  const others = descriptionsOf(b, anyOrder);
  for (const [i, { what, value, isData }] of descriptionsOf(a, anyOrder).entries()) {
    const other = others[i].value;
    if (value === other) continue;
    const words = `${what} is ${value ?? "missing"} in the first, and ${other ?? "missing"} in the second`;
    if (isData || (value !== undefined && other !== undefined)) return words;
    onUnmatched?.(words);
  }
  return undefined;
}

function firstOf<T>(items: readonly T[], compare: (item: T, i: number) => string | undefined): string | undefined {
  return items.reduce<string | undefined>((found, item, i) => found ?? compare(item, i), undefined);
}

/** The second list in the order of the first, or what one of them lacks. */
function matched<T extends { name: string }>(a: T[], b: T[], describe: (item: T) => string): T[] | string {
  const keyOf = (item: T): string => describe(item) + item.name, left = new Map<string, T[]>(), result: T[] = [];
  for (const item of b.toReversed()) (left.get(keyOf(item)) ?? left.set(keyOf(item), []).get(keyOf(item))!).push(item);
  for (const item of a) {
    const partner = left.get(keyOf(item))?.pop();
    if (!partner) return `only the first has the ${describe(item)}`;
    result.push(partner);
  }
  const [extra] = [...left.values()].flat();
  return extra ? `only the second has the ${describe(extra)}` : result;
}

/** Whether both meshes are the same grid, known from the axes alone. */
function areSameUnread(a: Mesh, b: Mesh): boolean {
  const [first, ...others] = [a, a.cells, b, b.cells].map(unread);
  return others.every((other) =>
    first && other?.type === first.type && first.axes.every((axis, i) => sameBits(axis, other.axes[i]))
  );
}

function compareInOrder(a: Mesh, b: Mesh): string | undefined {
  if (a.sets.length === 0 && areSameUnread(a, b)) return undefined;
  const point = compareValues(a.points, b.points, boundOf(a, b));
  if (point) return `${"xyz"[point.at % 3]} of point ${Math.floor(point.at / 3)} ${point.words}`;
  const { types, offsets, indices, faces = new Uint32Array(0) } = a.cells, type = firstDifference(types, b.cells.types);
  if (type >= 0) {
    return `cell ${type} is a ${cellTypeName(types[type])} in the first, a ${
      cellTypeName(b.cells.types[type])
    } in the second`;
  }
  const end = firstDifference(offsets, b.cells.offsets),
    corner = end < 0 ? firstDifference(indices, b.cells.indices) : -1;
  const cell = corner >= 0 ? offsets.findIndex((offset) => offset > corner) - 1 : end - 1;
  if (cell >= 0) return `cell ${cell} has other points`;
  if (!sameBits(faces, b.cells.faces ?? new Uint32Array(0))) return "the polyhedra have other faces";
  if (a.sets.length === 0) return undefined;
  const [first, second] = [a, b].map((mesh) => renumber({ ...mesh, fields: [] }, {}).sets);
  return firstOf(first, (set, i) => compareSets(set, second[i]));
}

function compareSets(a: MeshSet, b: MeshSet): string | undefined {
  if (!sameBits(a.members, b.members)) return `set ${quote(a.name)} has other members`;
  const none = new Float64Array(0);
  return sameBits(a.values ?? none, b.values ?? none) ? undefined : `set ${quote(a.name)} has other values`;
}

function compareFields(a: Field, b: Field, name: string): string | undefined {
  const none = new Uint32Array(0);
  if (a.components !== b.components || a.values.length !== b.values.length) return `${name} has another shape`;
  if (!sameBits(a.indices ?? none, b.indices ?? none)) return `${name} has other indices`;
  const value = compareValues(a.values, b.values, boundOf(a, b));
  return value && `row ${Math.floor(value.at / a.components)} of ${name} ${value.words}`;
}

/** How far apart two arrays may be. Two with the same record were rounded alike. */
function boundOf({ quantized: a }: { quantized?: Quantized }, { quantized: b }: { quantized?: Quantized }): number {
  // Rounding with no error still makes -0 into 0, so its bound must not ask for the same bits.
  return a?.error === b?.error ? 0 : (a?.error ?? 0) + (b?.error ?? 0) || Number.MIN_VALUE;
}

function compareValues(
  a: NumberArray | string[],
  b: NumberArray | string[],
  bound: number,
): { at: number; words: string } | undefined {
  const isBitwise = !Array.isArray(a) && !Array.isArray(b) && typeOf(a) === typeOf(b) && bound === 0;
  const isLoose = [a, b].some((values) => !Array.isArray(values) && isBig(values));
  const differs = (x: unknown, i: number): boolean =>
    !Object.is(x, b[i]) && !(isLoose ? x == b[i] : bound > 0 && Math.abs(Number(x) - Number(b[i])) <= bound);
  const at = isBitwise ? firstDifference(a, b) : (a as unknown[]).findIndex(differs);
  if (at < 0) return undefined;
  const [x, y] = [a[at], b[at]].map((v) => typeof v === "string" ? quote(v) : Object.is(v, -0) ? "-0" : String(v));
  return { at, words: `is ${x} in the first, and ${x === y ? "another " : ""}${y} in the second` };
}
