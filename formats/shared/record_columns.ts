// The small numbers that a file puts beside each node or element: a colour, a coordinate system, a table's number.
// One that is the same for all points, or for all cells of each type, is spelling. Any other is a field.

import {
  asList,
  asNumber,
  asRecord,
  exactlyAs,
  type Field,
  List,
  type Mesh,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";

/** Collects such numbers, a row at a time. */
export class RecordColumns {
  readonly #names: readonly string[];
  readonly #values = new List("int32");

  constructor(names: readonly string[]) {
    this.#names = names;
  }

  /** Adds the next number of the row. */
  push(value: number): void {
    this.#values.push(value);
  }

  /** The fields and the spelling. Cells give their `types`. */
  finish(types?: Uint8Array): { fields: Field[]; spelling: ValueRecord } {
    const width = this.#names.length, all = this.#values.values, rows = this.#values.length / width;
    const fields: Field[] = [], spelling: ValueRecord = {};
    this.#names.forEach((name, k) => {
      const byType: number[] = [];
      let row = 0;
      while (row < rows && (byType[types ? types[row] : 0] ??= all[row * width + k]) === all[row * width + k]) row++;
      if (row === rows) return void (spelling[name] = byType.flatMap((value, type) => [[type, value]]));
      const values = new Int32Array(rows);
      for (row = 0; row < rows; row++) values[row] = all[row * width + k];
      fields.push({ name, location: types ? "cell" : "point", components: 1, values });
    });
    return { fields, spelling };
  }
}

/** The number that a column has in a row, if the mesh knows it. */
export type RecordColumn = (row: number) => number | undefined;

/** Undoes {@linkcode RecordColumns}, and gives the mesh without the fields that it takes. */
export function takeRecordColumns(
  mesh: Mesh,
  location: "point" | "cell",
  names: readonly string[],
  spelling: Value | undefined,
): { mesh: Mesh; columns: RecordColumn[] } {
  const taken = new Set<Field>(), { types } = mesh.cells;
  const columns = names.map((name): RecordColumn => {
    const field = mesh.fields.find((field) =>
      field.name === name && field.location === location && field.components === 1
    );
    const values = field && !Array.isArray(field.values) ? exactlyAs("int32", field.values) : undefined;
    if (values && taken.add(field!)) return (row) => values[row];
    const pairs = asList(asRecord(spelling)[name]).map((pair) => asList(pair).map((value) => asNumber(value)! | 0));
    const byType = new Map(pairs.map(([type, value]) => [type, value]));
    return (row) => byType.get(location === "cell" ? types[row] : 0);
  });
  return { mesh: { ...mesh, fields: mesh.fields.filter((field) => !taken.has(field)) }, columns };
}

/** The same for a word of each cell, such as the name of its element. Words that are not `isSpelling` make a field. */
export function wordColumn(
  name: string,
  words: string[],
  types: Uint8Array,
  isSpelling = true,
): { fields: Field[]; spelling: ValueRecord } {
  const byType: Record<number, string> = {};
  if (isSpelling && words.every((word, cell) => (byType[types[cell]] ??= word) === word)) {
    return { fields: [], spelling: byType };
  }
  return { fields: [{ name, location: "cell", components: 1, values: words }], spelling: {} };
}

/** Takes out the field that {@linkcode wordColumn} may have made. */
export function takeWordColumn(mesh: Mesh, name: string): { mesh: Mesh; words?: string[] } {
  const field = mesh.fields.find((field) => field.name === name && field.location === "cell" && field.components === 1);
  if (!Array.isArray(field?.values)) return { mesh };
  return { mesh: { ...mesh, fields: mesh.fields.filter((other) => other !== field) }, words: field.values };
}
