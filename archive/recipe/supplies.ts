// The arrays that a recipe takes its numbers from.

import { concat, gather, isBig, type NumberArray, type PlainArray } from "../../core/arrays/arrays.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { Cells, Mesh } from "../../core/mesh/mesh.ts";
import { malformed, type Supply } from "./language.ts";

/** A supply while it is read. */
export interface Cursor {
  /** Absent for a counter, whose value is its position. */
  array: NumberArray | undefined;
  position: number;
}

/** How many operands each kind of supply has, if any. */
export const OPERANDS: Partial<Record<Supply["kind"], number>> = { field: 1, "field-indices": 1, lookup: 3 };

/** The array of a supply that is no counter. `earlier` has those of the supplies before it. */
export function arrayOf(
  { kind, operands }: Supply,
  mesh: Mesh | undefined,
  earlier: readonly (NumberArray | undefined)[],
  limits: Limits,
): NumberArray {
  const found = mesh && find(mesh);
  if (!found || Array.isArray(found)) throw malformed("uses an array that is not stored");
  return found;

  function find(mesh: Mesh): NumberArray | string[] | undefined {
    const { cells, fields, sets } = mesh;
    switch (kind) {
      case "counter":
        return undefined;
      case "points":
        return mesh.points;
      case "counted":
        return counted(cells);
      case "terminated":
        return terminated(cells);
      case "field":
        return fields[operands[0]]?.values;
      case "field-indices":
        return fields[operands[0]]?.indices;
      case "members":
        return concat("uint32", sets.map((set) => set.members));
      case "lookup":
        return lookUp(earlier[operands[0]], operands[1], earlier[operands[2]], limits);
      default:
        return cells[kind];
    }
  }
}

/** The size of each cell, followed by its points. */
function counted({ offsets, indices }: Cells): Uint32Array {
  const all = new Uint32Array(indices.length + offsets.length - 1);
  for (let cell = 0, at = 0; cell + 1 < offsets.length; cell++) {
    all[at++] = offsets[cell + 1] - offsets[cell];
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) all[at++] = indices[corner];
  }
  return all;
}

/** The points of each cell, followed by -1. */
function terminated({ offsets, indices }: Cells): Int32Array {
  const all = new Int32Array(indices.length + offsets.length - 1).fill(-1);
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) all[corner + cell] = indices[corner];
  }
  return all;
}

function lookUp(
  table: NumberArray | undefined,
  components: number,
  rows: NumberArray | undefined,
  limits: Limits,
): NumberArray | undefined {
  if (!table || !(rows instanceof Uint32Array) || components === 0) return undefined;
  checkSize(rows.length * components * table.BYTES_PER_ELEMENT, "an array of the recipe", limits);
  return rows.some((row) => (row + 1) * components > table.length) ? undefined : gather(table, rows, components);
}

const converted = new WeakMap<NumberArray, Float64Array>();

/** The array as JavaScript numbers. 64-bit integers are rounded to float64. */
export function numbersOf(array: NumberArray): PlainArray {
  if (!isBig(array)) return array;
  if (!converted.has(array)) converted.set(array, Float64Array.from<bigint>(array, Number));
  return converted.get(array)!;
}
