// Whether two meshes hold the same thing.

import { firstDifference, isBig, type NumberArray, sameBits, typeOf } from "../core/arrays/arrays.ts";
import { cellTypeName } from "../core/mesh/cell_types.ts";
import { plural, quote } from "../core/errors.ts";
import { cellCount, type Field, type Mesh, type MeshSet, pointCount, type Quantized } from "../core/mesh/mesh.ts";
import { renumber } from "../core/geometry/renumber.ts";
import { isSameValue, type Value } from "../core/mesh/value.ts";
import { compareInAnyOrder } from "./fingerprints.ts";

/** How to compare. */
export interface CompareOptions {
  /** Allows renumbered points and cells, and rotated cells, as `reorder` makes them. */
  anyOrder?: boolean;
}

/**
 * The first difference between two meshes, in words, or undefined if there is none.
 *
 * Values of one number type must have the same bits, and values of different types the same value. Where one mesh
 * records that it was quantized, they may differ by its bound. Fields and sets are matched by name, and the members of
 * a set may come in any order. The title and a format's spelling (`extras`) are not compared.
 */
export function compareMeshes(a: Mesh, b: Mesh, { anyOrder }: CompareOptions = {}): string | undefined {
  for (const [noun, count] of [["point", pointCount], ["cell", cellCount]] as const) {
    if (count(a) !== count(b)) return `the first has ${plural(count(a), noun)}, the second ${count(b)}`;
  }
  const fields = matched(a.fields, b.fields, (field) => `${field.location} field ${quote(field.name)}`);
  if (typeof fields === "string") return fields;
  const sets = matched(a.sets, b.sets, (set) => `${set.kind} set ${quote(set.name)}`);
  if (typeof sets === "string") return sets;
  const attachments = matched(a.attachments, b.attachments, ({ name, kind }) => `attachment ${quote(name)} (${kind})`);
  if (typeof attachments === "string") return attachments;
  b = { ...b, fields, sets, attachments };
  if (a.time !== undefined && b.time !== undefined && !Object.is(a.time, b.time)) {
    return `the time is ${a.time} in the first, and ${b.time} in the second`;
  }
  const changed = a.attachments.find(({ data }, i) => !isSameValue(data as Value, attachments[i].data));
  if (changed) return `attachment ${quote(changed.name)} differs`;
  const isOrdered = ({ location }: Field): boolean => !anyOrder || location === "mesh";
  return (anyOrder ? compareInAnyOrder(a, b) : compareInOrder(a, b)) ??
    firstOf(a.fields, (field, i) => isOrdered(field) ? compareFields(field, fields[i]) : undefined);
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

function compareInOrder(a: Mesh, b: Mesh): string | undefined {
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

function compareFields(a: Field, b: Field): string | undefined {
  const name = `field ${quote(a.name)}`, none = new Uint32Array(0);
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
