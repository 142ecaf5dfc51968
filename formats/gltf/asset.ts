// An asset is a glTF file's JSON without its buffers: each accessor has its tightly packed bytes as `data`, an image
// from another file has them beside its `uri`, and bytes stand in place of every other buffer view's number.
// All else stays as the file had it, under the same numbers, so extensions survive without being understood.

import {
  asBytes,
  asList,
  asRecord,
  bytesOf,
  fromBytes,
  MAX_NESTING,
  MeshError,
  type PlainArray,
  type PlainType,
  typeOf,
  type Value,
  type ValueRecord,
  viewAs,
  widthOf,
} from "./kit.ts";

export type Asset = ValueRecord;

export const MESHOPT = "EXT_meshopt_compression";
/** The successor of the extension differs only in what its decoder accepts. */
export const KHR_MESHOPT = "KHR_meshopt_compression";

const COMPONENT_TYPES = new Map<Value | undefined, PlainType>([
  [5120, "int8"],
  [5121, "uint8"],
  [5122, "int16"],
  [5123, "uint16"],
  [5125, "uint32"],
  [5126, "float32"],
]);
const COMPONENT_NUMBERS = new Map(Array.from(COMPONENT_TYPES, ([number, type]) => [type as string, number]));
const SHAPES = new Map<Value | undefined, number>(
  Object.entries({ SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 }),
);

/** The integer that stands for 1 in a normalized accessor. */
export const UNITS: Partial<Record<string, number>> = { int8: 127, uint8: 255, int16: 32767, uint16: 65535 };

/** The entries of one of the JSON's lists. */
export function records(list: Value | undefined): ValueRecord[] {
  return asList(list).map(asRecord);
}

/** The entry that `index` refers to in the asset's list of that name. */
export function entry(asset: Asset, list: string, index: Value | undefined): ValueRecord {
  const entries = asList(asset[list]);
  if (typeof index === "number" && entries[index] !== undefined) return asRecord(entries[index]);
  const name = typeof index === "number" ? index : "?";
  throw new MeshError(`the file refers to ${list}[${name}], but that list has a length of ${entries.length}`);
}

/** Adds an entry to the asset's list of that name, and returns its number. */
export function append(asset: Asset, list: string, value: Value): number {
  return (asset[list] = asList(asset[list])).push(value) - 1;
}

/** A count or an offset from the JSON. */
export function whole(value: Value | undefined, what: string, least = 0): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  throw new MeshError(`${what} must be a whole number from ${least} up`);
}

/** What each element of an accessor is. */
export function elementOf(accessor: ValueRecord): { type: PlainType; components: number; bytes: number } {
  const type = COMPONENT_TYPES.get(accessor.componentType), components = SHAPES.get(accessor.type);
  if (!type || !components) throw new MeshError("an accessor has a type or a componentType that glTF 2.0 has not");
  return { type, components, bytes: components * widthOf(type) };
}

/** The numbers in an accessor of an asset. */
export function valuesOf(accessor: ValueRecord): PlainArray {
  const { type, bytes } = elementOf(accessor), data = asBytes(accessor.data);
  if (!data?.length || data.length !== bytes * whole(accessor.count, "the count of an accessor")) {
    throw new MeshError("an accessor lacks its data, or serves as geometry and as something else");
  }
  return data.byteOffset % widthOf(type) ? fromBytes(type, data) : viewAs(type, data);
}

/** The properties of an accessor that holds these values, with 1 to 4 in an element. */
export function accessorOf(values: PlainArray, components: number): ValueRecord {
  return {
    componentType: COMPONENT_NUMBERS.get(typeOf(values)),
    type: components === 1 ? "SCALAR" : `VEC${components}`,
    count: values.length / components,
    data: bytesOf(values),
  };
}

/** What an accessor's numbers stand for, as floats. */
export function floatsOf(accessor: ValueRecord): Float32Array {
  const values = valuesOf(accessor), unit = accessor.normalized && UNITS[typeOf(values)] || 1;
  if (values instanceof Float32Array) return values;
  // The lowest signed integer stands for -1, as the one above it does.
  const floats = new Float32Array(values.length), least = unit > 1 ? -1 : -Infinity;
  for (let i = 0; i < floats.length; i++) floats[i] = Math.max(values[i] / unit, least);
  return floats;
}

/** A copy of a tree, with each leaf passed through `map`, which is also given the keys that lead to it. */
export function mapLeaves(tree: ValueRecord, map: (leaf: Value, path: string[]) => Value): ValueRecord {
  const path: string[] = [];
  const visit = (value: Value, key: string): Value => {
    // The margin is for the levels that a container puts round an attachment.
    if (path.push(key) > MAX_NESTING - 8) throw new MeshError(`the JSON is nested more than ${MAX_NESTING - 8} deep`);
    const isLeaf = typeof value !== "object" || value === null || ArrayBuffer.isView(value);
    const result = isLeaf ? map(value, path) : Array.isArray(value) ? value.map((v) => visit(v, "")) : copy(value);
    path.pop();
    return result;
  };
  const copy = (record: ValueRecord): ValueRecord => {
    const result = { ...record };
    for (const key in result) {
      if (result[key] === undefined) delete result[key];
      else result[key] = visit(result[key], key);
    }
    return result;
  };
  return copy(tree);
}

/** Whether the asset declares an extension. */
export function uses(asset: Asset, extension: string): boolean {
  return asList(asset.extensionsUsed).includes(extension);
}

/** Declares an extension as used and required, or removes it from both lists. */
export function declare(asset: Asset, extension: string, isRequired: boolean): void {
  for (const list of ["extensionsUsed", "extensionsRequired"]) {
    const names = [...asList(asset[list]).filter((name) => name !== extension), ...isRequired ? [extension] : []];
    if (names.length > 0) asset[list] = names;
    else delete asset[list];
  }
}

/** Gives an accessor the least and the greatest of its values. */
export function setBounds(accessor: ValueRecord): void {
  const values = valuesOf(accessor), { components } = elementOf(accessor);
  const min = accessor.min = Array<number>(components);
  const max = accessor.max = Array<number>(components);
  for (let k = 0; k < components; k++) {
    let least = Infinity, greatest = -Infinity;
    for (let at = k; at < values.length; at += components) {
      if (values[at] < least) least = values[at];
      if (values[at] > greatest) greatest = values[at];
    }
    min[k] = least;
    max[k] = greatest;
  }
}
