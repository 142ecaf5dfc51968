import {
  bytesOf,
  MeshError,
  type MeshSet,
  type NumberArray,
  quote,
  type ReadContext,
  readName,
  type ValueRecord,
} from "../../plugin.ts";
import { fixedStrings } from "../shared/stored_arrays.ts";
import { type Family, FRAGILE } from "./names.ts";
import type { NetCdf } from "./netcdf/model.ts";

/** A block or a set, without its members. */
export interface Group {
  /** Its place among its kind, from 1, which ends the names of its variables. */
  number: number;
  /** How many members it has. */
  size: number;
  /** Makes a set that has its name and id. */
  toSet(kind: MeshSet["kind"], members: Uint32Array, spelling?: ValueRecord): MeshSet;
}

/** An Exodus file that is read. It notes which variables become part of the mesh, so that the others can be kept. */
export class Database {
  readonly taken = new Set<string>();

  constructor(readonly file: NetCdf, readonly context: ReadContext) {}

  /** The length of a dimension. Exodus leaves out those of length 0. */
  count(dimension: string): number {
    return this.file.dimensions.get(dimension) ?? 0;
  }

  /** Whether there is such a variable, which is then no longer among the others. */
  take(name: string): boolean {
    this.taken.add(name);
    return this.file.variables.has(name);
  }

  /** A variable that must be there, unless it would be empty, and must have `length` values if that is given. */
  values(name: string, length?: number, step = 0): NumberArray {
    if (!this.take(name) && length !== 0) throw new MeshError(`the variable ${quote(name)} is missing`);
    const values = this.file.variables.get(name)?.read(step) ?? new Float64Array(0);
    if (length === undefined || values.length === length) return values;
    throw new MeshError(`the variable ${quote(name)} has ${values.length} values, but ${length} are needed`);
  }

  /** A variable that lists some of `count` things from 1, as places from 0. */
  places(name: string, length: number | undefined, count: number, noun: string): Uint32Array {
    const values = this.values(name, length), places = new Uint32Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const place = places[i] = Number(values[i]) - 1;
      if (place >= 0 && place < count) continue;
      throw new MeshError(`entry ${i + 1} of ${quote(name)} is ${noun} ${values[i]}, but there are ${count}`);
    }
    return places;
  }

  /** The rows of a variable of characters, or none if it is missing. */
  names(name: string): string[] {
    if (!this.take(name)) return [];
    const width = this.count(this.file.variables.get(name)!.dimensions.at(-1) ?? "");
    return fixedStrings(bytesOf(this.values(name)), width || 1).map((text) => readName(text.trim(), FRAGILE));
  }

  /** The blocks, or the sets of one kind. */
  groups({ prefix, count, size, stem }: Family): Group[] {
    const names = this.names(`${prefix}_names`), ids = this.values(`${prefix}_prop1`, this.count(count));
    this.take(`${prefix}_status`);
    return Array.from<number | bigint, Group>(ids, (id, i) => ({
      number: i + 1,
      size: this.count(size + (i + 1)),
      toSet: (kind, members, spelling) => ({
        name: names[i] || stem + id,
        kind,
        members,
        code: Number(id),
        extras: { exodus: { ...spelling, ...!names[i] && { unnamed: true } } },
      }),
    }));
  }
}
