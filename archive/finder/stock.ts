// The arrays that a file's numbers may be found in: those of its mesh, counters, and new ones for all other numbers.

import { type NumberArray, type PlainArray, typeOf } from "../../core/arrays/arrays.ts";
import { exactlyAs } from "../../core/arrays/casts.ts";
import { List } from "../../core/arrays/list.ts";
import type { Limits } from "../../core/limits.ts";
import { CellType } from "../../core/mesh/cell_types.ts";
import { createMesh } from "../../core/mesh/create_mesh.ts";
import { amend, unread } from "../../core/mesh/deferred.ts";
import { cellCount, type Field, type Mesh, pointCount } from "../../core/mesh/mesh.ts";
import { withImplied } from "../implied.ts";
import type { Supply } from "../recipe/language.ts";
import { arrayOf, numbersOf } from "../recipe/supplies.ts";

/** An array or a counter, and how the recipe has used it so far. */
export interface Stream {
  kind: Supply["kind"];
  /** Where its cursor is. */
  position: number;
  /** How many numbers were taken from it. */
  taken: number;
  /** The numbers in a row. */
  components: number;
  field?: Field;
  /** For a lookup: its table, and what picks the rows. */
  parts?: [Known, Known];
}

/** An array of the mesh. */
export interface Known extends Stream {
  array: NumberArray;
  numbers: PlainArray;
  /** Whether it holds the numbers of points, cells or rows, which a file may count from 1. */
  isIndex: boolean;
}

/** Numbers that are in no array of the mesh. They become a field. */
export interface Loose extends Stream {
  values: NumberArray | List<"float64">;
}

const OF_CELLS: readonly Supply["kind"][] = ["indices", "counted", "terminated", "faces"];
/** An array of which less than this share is used costs more than it saves. */
const LEAST_USE = 0.3;

export class Stock {
  readonly known: Known[] = [];
  /** The first step, with the fields of all. */
  readonly mesh: Mesh | undefined;
  readonly #stepOf = new Map<Field, number>();
  readonly #loose: Loose[] = [];
  readonly #counters: Stream[] = [];
  readonly #limits: Limits;
  /** The mesh of the folder that the file lies in. Of its arrays only the points are looked for. */
  readonly #host: Mesh | undefined;

  /** `size` is that of the file, which cannot hold an array that is larger. */
  constructor(steps: readonly Mesh[], size: number, limits: Limits, host?: Mesh) {
    steps.forEach(({ fields }, step) =>
      fields.forEach((field) => this.#stepOf.set(field, this.#stepOf.get(field) ?? step))
    );
    this.mesh = steps[0] && amend(steps[0], { fields: [...this.#stepOf.keys()] });
    this.#limits = limits;
    this.#host = host;
    if (this.mesh) this.#offer(this.mesh, size);
    else if (host) this.#offer(this.mesh = createMesh({ points: host.points }), size);
  }

  get looseCount(): number {
    return this.#loose.length;
  }

  /** The counter for a column, so that rows of different forms go on counting. */
  counter(column: number): Stream {
    return this.#counters[column] ??= { kind: "counter", position: 0, taken: 0, components: 1 };
  }

  loose(values: Loose["values"], components: number): Loose {
    const stream: Loose = { kind: "field", position: 0, taken: 0, components, values };
    this.#loose.push(stream);
    return stream;
  }

  /** The numbers in the row of a stream that has `index`. The cells of a mesh may differ in size. */
  rowAt(stream: Known, index: number): { start: number; length: number } {
    if ((stream.parts?.[0].components === 1 ? stream.parts[1] : stream).kind !== "indices") {
      return { start: index - index % stream.components, length: stream.components };
    }
    const { offsets } = this.mesh!.cells;
    let low = 0;
    for (let high = offsets.length - 1; high - low > 1;) {
      const middle = low + high >>> 1;
      if (offsets[middle] <= index) low = middle;
      else high = middle;
    }
    return { start: offsets[low], length: offsets[low + 1] - offsets[low] };
  }

  /** Withdraws the large arrays of which only a little was used, and forgets all use. False if there are none. */
  withdrawWasteful(): boolean {
    const cellsUsed = this.#share(({ kind }) => OF_CELLS.includes(kind));
    const wasteful = this.known.filter((stream) => {
      if (stream.taken === 0 || stream.array.length < 256) return false;
      if (stream.kind === "points" && this.mesh!.grid) return false;
      const isOfCells = [...OF_CELLS, "types", "offsets"].includes(stream.kind);
      return (isOfCells ? cellsUsed : this.#share((other) => other === stream)) < LEAST_USE;
    });
    if (wasteful.length === 0) return false;
    const kept = this.known.filter((stream) => !wasteful.includes(stream));
    for (const stream of kept) stream.position = stream.taken = 0;
    this.known.splice(0, Infinity, ...kept);
    this.#loose.length = this.#counters.length = 0;
    return true;
  }

  /** The steps to store, which have only what `used` needs, and how the recipe names each of those streams. */
  settle(used: readonly Stream[]): { steps: Mesh[]; supplies: Supply[] } {
    const mesh = this.#geometryFor(used), hasCells = cellCount(mesh) > 0, hasPoints = pointCount(mesh) > 0;
    const fields = (this.mesh?.fields ?? []).filter((field) => used.some((stream) => stream.field === field));
    mesh.fields = fields.map(({ name, location, components, values, role, indices }): Field => {
      const isPlaced = location === "point" ? hasPoints : hasCells;
      return isPlaced
        ? { name, location, components, values, role, indices }
        : { name, location: "mesh", components, values };
    });
    const loose = this.#loose.filter((stream) => used.includes(stream));
    for (const { values, components } of loose) mesh.fields.push(looseField(values, components, mesh));
    const supplies = used.map((stream): Supply => {
      const { kind, field, parts } = stream;
      if (parts) return { kind, operands: [used.indexOf(parts[0]), parts[0].components, used.indexOf(parts[1])] };
      if (field) return { kind, operands: [fields.indexOf(field)] };
      return { kind, operands: kind === "field" ? [fields.length + loose.indexOf(stream as Loose)] : [] };
    });
    const steps = used.some(({ kind }) => kind !== "counter") ? [amend(mesh, { fields: [] as Field[] })] : [];
    mesh.fields.forEach((field, i) => {
      const isNext = i > 0 && i < fields.length && this.#stepOf.get(fields[i]) !== this.#stepOf.get(fields[i - 1]);
      if (isNext) steps.push(amend(mesh, { fields: [] }));
      steps.at(-1)!.fields.push(field);
    });
    return { steps, supplies };
  }

  /** Whether so many rows are one for each of the host's cells or points. */
  fillsHost(rows: number): boolean {
    return !!this.#host && locationOf(rows, this.#host) !== "mesh";
  }

  /** Whether the file has the host's points, or a table with a row for each of its cells or points. */
  isOnHost(used: readonly Stream[]): boolean {
    const fills = (stream: Loose): boolean => this.fillsHost(stream.values.length / stream.components);
    if (this.#host && used.some(({ kind }) => kind === "points")) return true;
    return this.#loose.some((stream) => used.includes(stream) && fills(stream));
  }

  #geometryFor(used: readonly Stream[]): Mesh {
    if (this.isOnHost(used)) return { ...this.#host! };
    const empty = createMesh({ points: new Float32Array() });
    const uses = (...kinds: Supply["kind"][]): boolean => used.some(({ kind }) => kinds.includes(kind));
    if (!this.mesh || !used.some((stream) => "array" in stream)) return empty;
    const { cells, grid } = this.mesh, outline = unread(this.mesh);
    const sets = uses("members") ? this.mesh.sets.map(({ kind, members }) => ({ name: "", kind, members })) : [];
    if (outline) return withImplied({ ...empty, grid, sets }, outline.axes, this.#limits);
    const { points } = this.mesh;
    const hasCells = !!grid || uses(...OF_CELLS, "types", "offsets", "field-indices", "members");
    if (!hasCells) return uses("points") ? { ...empty, points } : empty;
    return {
      ...empty,
      points: grid || uses("points") ? points : new Float32Array(points.length),
      cells,
      grid,
      sets,
    };
  }

  /** The greatest share that was used of the arrays that pass the test, by themselves or through lookups. */
  #share(test: (stream: Known) => boolean): number {
    const passing = this.known.filter((stream) => test(stream) || stream.parts?.some(test));
    return passing.reduce((sum, { taken, array }) => sum + taken / array.length, 0);
  }

  #offer(mesh: Mesh, size: number): void {
    const { cells, fields, sets } = mesh;
    const add = (kind: Supply["kind"], components: number, array: NumberArray, rest?: Partial<Known>): Known => {
      const isIndex = ["indices", "field-indices", "members", "offsets"].includes(kind);
      const stream = { kind, position: 0, taken: 0, components, array, numbers: numbersOf(array), isIndex, ...rest };
      if (array.length > 0) this.known.push(stream);
      return stream;
    };
    const implied = (kind: Supply["kind"]): NumberArray => arrayOf({ kind, operands: [] }, mesh, [], this.#limits);
    // The points that a grid implies are in no file, and would take many times the memory of its fields.
    const points = add("points", 3, unread(mesh) ? new Float32Array() : mesh.points), tables: Known[] = [];
    const indices = mesh.grid ? undefined : add("indices", 1, cells.indices);
    for (const field of fields) {
      if (Array.isArray(field.values)) continue;
      const stream = add("field", field.components, field.values, { field });
      if (field.indices) add("field-indices", 1, field.indices, { field });
      if (field.role === "id" && field.location === "point") tables.push(stream);
    }
    const corners = indices?.array.length ?? 0;
    if (!indices || corners === 0) return;
    if (cells.faces) add("faces", 1, cells.faces);
    add("counted", 1, implied("counted"));
    if (cells.types[0] === CellType.triangleStrip) add("terminated", 1, implied("terminated"));
    add("offsets", 1, cells.offsets);
    add("types", 1, cells.types);
    if (sets.length > 0) add("members", 1, implied("members"));
    // A file without indices, as an STL file is, has the coordinates of every corner.
    if (corners === 3 * cellCount(mesh) && corners > pointCount(mesh) && 12 * corners <= size) tables.push(points);
    for (const table of tables) {
      const lookup: Supply = { kind: "lookup", operands: [0, table.components, 1] };
      const array = arrayOf(lookup, mesh, [table.array, indices.array], this.#limits);
      add("lookup", table === points ? 9 : table.components, array, { parts: [table, indices] });
    }
  }
}

function locationOf(rows: number, mesh: Mesh): Field["location"] {
  return rows === pointCount(mesh) ? "point" : rows === cellCount(mesh) ? "cell" : "mesh";
}

/** Its name says only what it is, so that the same array of the next time step has the same one. */
function looseField(numbers: Loose["values"], components: number, mesh: Mesh): Field {
  const values = numbers instanceof List ? exactlyAs("int32", numbers.finish()) ?? numbers.finish() : numbers;
  const rows = values.length / components;
  const location = locationOf(rows, mesh);
  return { name: `${typeOf(values)} ${rows} ${components}`, location, components, values };
}
