import {
  asList,
  asNumber,
  asRecord,
  exactlyAs,
  type Field,
  NUMBER_TYPES,
  typeOf,
  type Value,
  type ValueRecord,
} from "../../plugin.ts";

/** An array of any number of axes, of which the last runs fastest. */
export interface NdArray {
  shape: number[];
  values: Field["values"];
  /** True for NumPy's booleans, which are held as bytes. */
  isBool?: boolean;
}

/** The number of values in an array of this shape. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** Rows of `components` values. Rows of one value need no second axis. */
export function rowsOf(values: Field["values"], components: number): NdArray {
  return { shape: components === 1 ? [values.length] : [values.length / components, components], values };
}

/** The type and shape of an array, to keep in a mesh's extras. */
export function spellingOf({ shape, values, isBool }: NdArray): ValueRecord {
  return { shape, ...!Array.isArray(values) && { type: isBool ? "bool" : typeOf(values) } };
}

/** The array in the type and shape that a file once gave it, as far as they still fit. */
export function respell(array: NdArray, spelling: Value | undefined): NdArray {
  const { type: name, shape: lengths } = asRecord(spelling);
  const shape = asList(lengths).map((length) => asNumber(length) ?? -1);
  const fits = lengths && shape.every((n) => Number.isSafeInteger(n) && n >= 0) &&
    sizeOf(shape) === array.values.length;
  const type = NUMBER_TYPES.find((type) => type === name);
  const values = (type && !Array.isArray(array.values) && exactlyAs(type, array.values)) || array.values;
  const isBool = name === "bool" && values instanceof Uint8Array;
  return { shape: fits ? shape : array.shape, values, isBool };
}

/** An array as a field, with a row for each step along its first axis. */
export function toField(name: string, location: Field["location"], array: NdArray): Field {
  const { shape, values, isBool } = array;
  // No bytes stand behind the row length that an empty array claims.
  const claimed = sizeOf(shape.slice(1)),
    components = values.length > 0 || (claimed > 0 && claimed < 256) ? claimed : 1;
  const isPlain = !isBool && String(shape) === String(rowsOf(values, components).shape);
  return { name, location, components, values, ...!isPlain && { extras: { raw: spellingOf(array) } } };
}

/** Undoes {@linkcode toField}. */
export function fromField({ values, components, extras }: Field): NdArray {
  return respell(rowsOf(values, components), extras?.raw);
}
