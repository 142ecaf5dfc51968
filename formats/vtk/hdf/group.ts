// The group of one dataset, with the tables that say where each step and each part lies in its arrays.

import { MeshError, type NumberArray, quote, toIndices } from "../../../plugin.ts";
import { type Hdf5Reader, rowsOf } from "../../shared/hdf5/read.ts";

/** A group that has the attribute `Type`. Names are relative to it. */
export class Group {
  readonly attributes: Map<string, NumberArray | string>;
  /** The number of time steps, or 0 if it has no time. */
  readonly steps: number;
  readonly #tables = new Map<string, Float64Array | undefined>();

  constructor(readonly file: Hdf5Reader, readonly path: string) {
    this.attributes = file.attributes(path);
    const isTimed = file.kind(`${path}/Steps`), times = isTimed ? this.table("Steps/Values") : undefined;
    this.steps = isTimed ? Number(file.attributes(`${path}/Steps`).get("NSteps")?.[0] ?? times?.length ?? 0) : 0;
    if (this.steps !== 0) this.entry("Steps/Values", this.steps - 1);
  }

  /** The kind of dataset. An empty block has none. */
  get type(): string {
    return String(this.attributes.get("Type") ?? "").trim();
  }

  /** An error that says of the group, or of something in it, what is wrong. */
  error(name: string, predicate: string): MeshError {
    return new MeshError(`${quote(name ? `${this.path}/${name}` : this.path)} ${predicate}`);
  }

  /** An attribute of `count` numbers. */
  numbers(name: string, count: number, fallback?: number[]): number[] {
    const value = this.attributes.get(name) ?? fallback;
    if (typeof value === "object" && value.length === count) return Array.from<number | bigint, number>(value, Number);
    throw this.error("", `needs the attribute ${name}, with ${count} numbers`);
  }

  has(name: string): boolean {
    return name.split("/").every((_, i, parts) => this.file.kind([this.path, ...parts.slice(0, i + 1)].join("/")));
  }

  /** A whole dataset of counts, offsets or times, if it is there. */
  table(name: string): Float64Array | undefined {
    if (!this.#tables.has(name)) {
      const values = this.has(name) ? this.file.numbers(this.file.dataset(`${this.path}/${name}`)) : undefined;
      this.#tables.set(name, values && Float64Array.from<number | bigint>(values, Number));
    }
    return this.#tables.get(name);
  }

  /** The entry of a table that must be there. */
  entry(name: string, index: number): number {
    const value = this.table(name)?.[index];
    if (value === undefined) throw this.error(name, this.table(name) ? `has no entry ${index}` : "is missing");
    return value;
  }

  /** The same, where it is a count or an offset. Without the table it is the `fallback`. */
  count(name: string, index: number, fallback?: number): number {
    const value = fallback === undefined || this.table(name) ? this.entry(name, index) : fallback;
    if (Number.isSafeInteger(value) && value >= 0) return value;
    throw this.error(name, `has ${value}, which is not a count`);
  }

  /** Some rows of a dataset, which have `width` numbers each. */
  rows(name: string, first: number, count: number, width = 1): NumberArray {
    if (count === 0 && !this.has(name)) return new Float32Array(0);
    const dataset = this.file.dataset(`${this.path}/${name}`);
    const values = this.file.numbers(dataset, rowsOf(dataset, first, count));
    if (values.length !== count * width) throw this.error(name, `must have ${width} numbers in each row`);
    return values;
  }

  /** The same, for indices. */
  indices(name: string, first: number, count: number): Uint32Array {
    return toIndices(this.rows(name, first, count), quote(`${this.path}/${name}`));
  }
}
