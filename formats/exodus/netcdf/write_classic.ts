import {
  bytesOf,
  ByteWriter,
  copyOf,
  encodeText,
  MeshError,
  type NumberArray,
  swapBytes,
  typeOf,
} from "../../../plugin.ts";
import { sizeOf } from "../../shared/stored_arrays.ts";
import { bytesFor, padded, Tag, TYPES, type Version } from "./classic.ts";
import { type Attributes, hasRecords, type NetCdf, readShape, TIME, type Type, type Variable } from "./model.ts";

/** The values that are turned big-endian at a time. */
const RUN = 1 << 17;

/** Writes one of the classic layouts: by default CDF-2, or CDF-5 where that is too small. */
export function* writeClassic(file: NetCdf, wanted?: Version): Generator<Uint8Array> {
  const all = [...file.variables.values()], recorded = all.filter(hasRecords);
  const fixed = all.filter((variable) => !hasRecords(variable));
  const sizes = new Map(all.map((one) => [one, bytesFor(one.type, sizeOf(readShape(one, file.dimensions)))]));
  const least = leastVersion(file, [...sizes.values()]), version = wanted ?? Math.max(2, least) as Version;
  if (version < least) throw new MeshError(`CDF-${version} has too few bits for this mesh; choose --netcdf cdf5`);

  // The header has the same length whatever the offsets in it.
  const places = new Map(all.map((variable) => [variable, { bytes: padded(sizes.get(variable)!), begin: 0 }]));
  let begin = header(file, version, places).length;
  for (const variable of [...fixed, ...recorded]) {
    places.get(variable)!.begin = begin;
    begin += places.get(variable)!.bytes;
  }
  yield header(file, version, places);
  for (const variable of fixed) yield* bigEndian(variable.read(0), true);
  for (let record = 0; record < file.dimensions.get(TIME)!; record++) {
    for (const variable of recorded) yield* bigEndian(variable.read(record), recorded.length > 1);
  }
}

function leastVersion({ attributes, variables }: NetCdf, sizes: number[]): Version {
  const all = [...variables.values()];
  const values = [attributes, ...all.map(({ attributes }) => attributes)].flatMap((named) => [...named.values()]);
  const types = [...all.map(({ type }) => type), ...values.map(typeOfAttribute)];
  if (types.some((type) => TYPES.indexOf(type) > 5) || sizes.some((bytes) => bytes > 2 ** 32 - 4)) return 5;
  // The margin is for the header.
  return sizes.reduce((sum, bytes) => sum + padded(bytes), 0) < 2 ** 31 - 2 ** 26 ? 1 : 2;
}

function typeOfAttribute(value: NumberArray | string): Type {
  return typeof value === "string" ? "char" : typeOf(value);
}

function* bigEndian(values: NumberArray, isPadded: boolean): Generator<Uint8Array> {
  for (let at = 0; at < values.length; at += RUN) yield bytesOf(swapBytes(copyOf(values.subarray(at, at + RUN))));
  if (isPadded) yield new Uint8Array(padded(values.byteLength) - values.byteLength);
}

function header(file: NetCdf, version: Version, places: Map<Variable, { bytes: number; begin: number }>): Uint8Array {
  const out = new ByteWriter(), numbers = new Map([...file.dimensions.keys()].map((name, i) => [name, i]));
  const put = (values: NumberArray): void => [...bigEndian(values, true)].forEach((bytes) => out.bytes(bytes));
  const number = (value: number, isLong = false): void =>
    put(isLong ? BigUint64Array.of(BigInt(value)) : Uint32Array.of(value));
  const count = (value: number): void => number(value, version === 5);
  const counted = (value: NumberArray | string): void => {
    // Empty text is one zero, which a `_FillValue` needs.
    const values = typeof value === "string" ? encodeText(value || "\0") : value;
    count(values.length);
    put(values);
  };
  const list = <T>(tag: number, items: Map<string, T>, writeOne: (item: T, name: string) => void): void => {
    number(items.size > 0 ? tag : 0);
    count(items.size);
    for (const [name, item] of items) {
      counted(name);
      writeOne(item, name);
    }
  };
  const attributes = (items: Attributes): void =>
    list(Tag.attributes, items, (value) => {
      number(TYPES.indexOf(typeOfAttribute(value)) + 1);
      counted(value);
    });

  put(encodeText("CDF" + String.fromCharCode(version)));
  count(file.dimensions.get(TIME)!);
  list(Tag.dimensions, file.dimensions, (length, name) => count(name === TIME ? 0 : length));
  attributes(file.attributes);
  list(Tag.variables, file.variables, (variable) => {
    count(variable.dimensions.length);
    for (const name of variable.dimensions) count(numbers.get(name)!);
    attributes(variable.attributes);
    number(TYPES.indexOf(variable.type) + 1);
    count(places.get(variable)!.bytes);
    number(places.get(variable)!.begin, version > 1);
  });
  return out.finish();
}
