// The ways to colour a mesh: by a field, or by its sets.

import { grouped } from "../core/text/amounts.ts";
import { isFloat, type NumberArray, typeOf } from "../core/arrays/arrays.ts";
import { isVolume, shapeOf } from "../core/mesh/cell_types.ts";
import { cellCount, countAt, type Field, memberCount, type Mesh, type MeshSet, NO_INDEX } from "../core/mesh/mesh.ts";
import { boundsOf } from "../core/arrays/ranges.ts";
import { classColour, PLAIN, type Rgb } from "./palette.ts";
import type { Marks } from "./sketch.ts";

/** The colours of a mesh. Each mark has a row: of `values`, which lie on the ramp, or else of `colours`. */
export interface Colouring {
  /** The row of the mark at this place, or NO_INDEX. */
  rowOf(marks: Marks, at: number): number;
  /** Red, green and blue for each row. */
  colours?: ArrayLike<number>;
  values?: ArrayLike<number>;
  /** The values at the ends of the ramp. */
  range?: number[];
  /** What the legend lists. */
  classes?: { name: string; note: string; colour: Rgb }[];
}

/** An entry of the menu. */
export interface Choice {
  group: string;
  label: string;
  /** How well it serves as the first view. */
  merit: number;
  /** The field, if the colours show its values as they are. */
  scalar?: Field;
  colouring(): Colouring;
}

/** A field with more labels than this is drawn on the ramp, and a menu has no more single sets or components. */
const MAX_ENTRIES = 100;
const PLACES = { point: 0, corner: 1, cell: 2, face: 3 };

export function choicesOf(mesh: Mesh): Choice[] {
  const plain = { group: "", label: "Plain", merit: 0, colouring: () => ({ rowOf: () => 0, colours: PLAIN }) };
  return [plain, ...mesh.fields.flatMap(fieldChoices), ...setChoices(mesh)];
}

function fieldChoices(field: Field): Choice[] {
  const { name, location, components, values, role, indices } = field;
  if (location === "mesh") return [];
  const group = `Fields on ${location}s`, place = PLACES[location];
  const rowOf = (marks: Marks, at: number): number =>
    indices ? indices[marks[at + place]] ?? NO_INDEX : marks[at + place];
  const ramp = (values: NumberArray): Colouring => {
    return { rowOf, values: Float64Array.from<number | bigint>(values, Number), range: boundsOf(values, 1) };
  };
  if (Array.isArray(values)) return [{ group, label: name, merit: 1, colouring: () => byLabel(field, rowOf) }];
  if (role === "color") {
    return [{ group, label: name, merit: 4, colouring: () => ({ rowOf, colours: toRgb(values, components) }) }];
  }
  if (role === "label" && components === 1 && new Set<unknown>(values).size <= MAX_ENTRIES) {
    return [{ group, label: name, merit: 1, colouring: () => byLabel(field, rowOf) }];
  }
  const isIncidental = role === "id" || role === "normal" || role === "texcoord";
  const merit = isIncidental ? -1 : !isFloat(values) ? 1 : components === 1 ? 3 : 2;
  if (components === 1) return [{ group, label: name, merit, scalar: field, colouring: () => ramp(values) }];
  const column = (valueOf: (start: number) => number) => (): Colouring =>
    ramp(Float64Array.from({ length: values.length / components }, (_, row) => valueOf(row * components)));
  const magnitude = (start: number): number => {
    let sum = 0;
    for (let at = start; at < start + components; at++) sum += Number(values[at]) ** 2;
    return Math.sqrt(sum);
  };
  return [
    { group, label: `${name}, magnitude`, merit, colouring: column(magnitude) },
    ...Array.from({ length: Math.min(components, MAX_ENTRIES) }, (_, k) => {
      const label = `${name}, ${field.componentNames?.[k] || (components <= 3 ? "xyz"[k] : k)}`;
      return { group, label, merit: -1, colouring: column((start) => Number(values[start + k])) };
    }),
  ];
}

/** One or two components are a grey, and any opacity is left out. */
function toRgb(values: NumberArray, components: number): Float32Array {
  const bits = 8 * values.BYTES_PER_ELEMENT - Number(typeOf(values).startsWith("int"));
  const full = isFloat(values) ? 1 : 2 ** bits - 1, colours = new Float32Array(3 * values.length / components);
  return colours.map((_, i) => Number(values[Math.floor(i / 3) * components + (components < 3 ? 0 : i % 3)]) / full);
}

function byLabel({ values, components }: Field, rowOf: Colouring["rowOf"]): Colouring {
  const counts = new Map<Field["values"][number], number>();
  for (let at = 0; at < values.length; at += components) counts.set(values[at], (counts.get(values[at]) ?? 0) + 1);
  const labels = [...counts.keys()].sort((a, b) => a < b ? -1 : 1), rows = new Map(labels.map((key, i) => [key, i]));
  const classes = labels.map((label, i) => {
    return { name: String(label), note: grouped(counts.get(label)!), colour: classColour(i) };
  });
  return byClass(classes, (marks, at) => rows.get(values[rowOf(marks, at) * components]) ?? NO_INDEX);
}

function byClass(classes: NonNullable<Colouring["classes"]>, rowOf: Colouring["rowOf"]): Colouring {
  return { rowOf, classes, colours: classes.flatMap(({ colour }) => colour) };
}

function setChoices(mesh: Mesh): Choice[] {
  return (["face", "cell", "point"] as const).flatMap((kind) => {
    const sets = mesh.sets.filter((set) => set.kind === kind), group = `Sets of ${kind}s`;
    const choice = (label: string, shown: MeshSet[]): Choice => {
      return { group, label, merit: kind === "point" ? -1 : 1, colouring: () => bySets(mesh, sets, shown) };
    };
    const singles = sets.slice(0, MAX_ENTRIES).map((set) => choice(set.name, [set]));
    return sets.length > 1 ? [choice(`All sets of ${kind}s`, sets), ...singles] : singles;
  });
}

/** Where sets overlap, the smallest shows. A set has the same colour alone as among all. */
function bySets(mesh: Mesh, all: MeshSet[], shown: MeshSet[]): Colouring {
  const { kind } = all[0], first = all.indexOf(shown[0]);
  const classes = shown.map((set, i) => {
    return { name: set.name, note: grouped(memberCount(set)), colour: classColour(first + i) };
  });
  const largestFirst = [...shown.entries()].sort(([, a], [, b]) => b.members.length - a.members.length);
  if (kind === "face") return byClass(classes, faceRows(mesh, largestFirst));
  const rows = new Uint32Array(countAt(mesh, kind)).fill(NO_INDEX);
  for (const [row, { members }] of largestFirst) for (const member of members) rows[member] = row;
  return byClass(classes, (marks, at) => rows[marks[at + PLACES[kind]]] ?? NO_INDEX);
}

/** The face of a surface cell is an edge, which shows at both of its ends. */
function faceRows(mesh: Mesh, sets: [row: number, set: MeshSet][]): Colouring["rowOf"] {
  const { types, offsets } = mesh.cells, rows = new Map<number, number>();
  const key = (cell: number, face: number): number => face * cellCount(mesh) + cell;
  for (const [row, { members }] of sets) {
    for (let at = 0; at < members.length; at += 2) {
      const cell = members[at], face = members[at + 1];
      const size = shapeOf(types[cell])?.corners || offsets[cell + 1] - offsets[cell];
      rows.set(key(cell, face), row);
      if (!isVolume(types[cell])) rows.set(key(cell, (face + 1) % size), row);
    }
  }
  return (marks, at) => rows.get(key(marks[at + PLACES.cell], marks[at + PLACES.face])) ?? NO_INDEX;
}
