import {
  asRecord,
  encodeText,
  exactlyAs,
  MeshError,
  type MeshSet,
  type NumberArray,
  numberSets,
  quote,
  spellName,
  toFloat64,
  typeOf,
  type WriteContext,
} from "../../plugin.ts";
import { type Family, FRAGILE } from "./names.ts";
import { type NetCdf, TIME, type Type } from "./netcdf/model.ts";

/** The axes of a variable, with their lengths. */
export type Axes = Record<string, number>;

/** The longest name that the library takes, in bytes. */
const MAX_NAME = 255;

/** An Exodus file that is being put together. */
export class Draft {
  readonly file: NetCdf;
  /** The bytes of the longest name. */
  longestName = 32;

  /** The file has all its reals in one type. */
  constructor(steps: number, readonly real: "float32" | "float64", readonly context: WriteContext) {
    const dimensions = new Map(Object.entries({ len_string: 33, len_line: 81, four: 4, len_name: 33, [TIME]: steps }));
    this.file = { dimensions, attributes: new Map(), variables: new Map() };
  }

  /** Adds dimensions, but for those of length 0, which netCDF cannot have. Tells whether there were none of those. */
  count(axes: Axes): boolean {
    for (const [name, length] of Object.entries(axes)) if (length > 0) this.file.dimensions.set(name, length);
    return !Object.values(axes).includes(0);
  }

  /** Adds a variable that counts from 1, given places that count from 0. */
  places(name: string, axes: Axes, places: Uint32Array, attributes?: Record<string, string>): void {
    const read = (): Int32Array => {
      const numbers = new Int32Array(places);
      for (let i = 0; i < numbers.length; i++) numbers[i]++;
      return numbers;
    };
    if (places.length >= 2 ** 31) throw new MeshError(`${quote(name)} has too many entries for Exodus`);
    if (this.count(axes)) this.#add(name, "int32", Object.keys(axes), read, attributes);
  }

  /** Adds a variable of whole numbers, of 64 bits if they need it. */
  integers(name: string, axes: Axes, numbers: ArrayLike<number>, attributes?: Record<string, string>): void {
    const reals = Float64Array.from(numbers), values = exactlyAs("int32", reals) ?? exactlyAs("int64", reals)!;
    if (this.count(axes)) this.#add(name, typeOf(values), Object.keys(axes), () => values, attributes);
  }

  /** Adds a variable of reals, which are asked for when they are written. */
  reals(name: string, axes: Axes, read: (step: number) => NumberArray, isTimed = false): void {
    const asReals = (step: number): NumberArray =>
      this.real === "float64" ? toFloat64(read(step), quote(name), this.context) : exactlyAs("float32", read(step))!;
    if (this.count(axes)) this.#add(name, this.real, [...isTimed ? [TIME] : [], ...Object.keys(axes)], asReals);
  }

  /** Adds a variable with a row for each name. The rows are as wide as `len_name` is in the end. */
  names(name: string, axis: string, names: readonly string[]): void {
    const rows = names.map((text) => encodeText(this.fitted(text, MAX_NAME)));
    for (const row of rows) this.longestName = Math.max(this.longestName, row.length);
    const read = (): Uint8Array => {
      const width = this.file.dimensions.get("len_name")!, bytes = new Uint8Array(rows.length * width);
      rows.forEach((row, i) => bytes.set(row, i * width));
      return bytes;
    };
    if (this.count({ [axis]: rows.length })) this.#add(name, "char", [axis, "len_name"], read);
  }

  /** A name or title as the file can hold it. */
  fitted(text: string, maxBytes: number): string {
    const spelled = spellName(text, FRAGILE),
      { read } = new TextEncoder().encodeInto(spelled, new Uint8Array(maxBytes));
    if (read < spelled.length) this.context.lose(`${quote(text)} is cut to ${maxBytes} bytes`);
    return spelled.slice(0, read);
  }

  /** Adds the ids, names and states of the blocks, or of the sets of one kind. */
  groups({ prefix, count, stem }: Family, sets: readonly MeshSet[], sizes: readonly number[]): void {
    // Exodus allows the id 0, which no set of another format is given.
    const codes = sets.map((set) => set.extras?.exodus && Number.isSafeInteger(set.code) ? set.code! : NaN);
    const ids = codes.includes(NaN) || new Set(codes).size < sets.length ? numberSets(sets, this.context) : codes;
    const names = sets.map(({ name, extras }, i) =>
      asRecord(extras?.exodus).unnamed && name === stem + ids[i] ? "" : name
    );
    this.integers(`${prefix}_status`, { [count]: sets.length }, sizes.map(Math.sign));
    this.integers(`${prefix}_prop1`, { [count]: sets.length }, ids, { name: "ID" });
    this.names(`${prefix}_names`, count, names);
  }

  #add(name: string, type: Type, dimensions: string[], read: (step: number) => NumberArray, attributes = {}): void {
    this.file.variables.set(name, { type, dimensions, attributes: new Map(Object.entries(attributes)), read });
  }
}
