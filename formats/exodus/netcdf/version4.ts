// netCDF-4 is HDF5. A variable is a dataset in the root group, and a dimension is a scale that is attached to its axes.

import { newArray, type NumberArray, quote, type ReadContext, type Source } from "../../../plugin.ts";
import { Hdf5Reader, rowsOf } from "../../shared/hdf5/read.ts";
import { Hdf5Writer, type Values } from "../../shared/hdf5/write.ts";
import { heldAs } from "./classic.ts";
import { type Attributes, hasRecords, type NetCdf, readShape, TIME } from "./model.ts";

/** What starts the name of a scale that has no values. */
const ONLY_A_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";

/** The attributes that netCDF and HDF5 keep for themselves. */
const HIDDEN = /^(_Netcdf4.*|_NCProperties|_nc3_strict|CLASS|NAME)$/;

/** Opens a netCDF-4 file. */
export function readVersion4(source: Source, context: ReadContext): NetCdf {
  const reader = new Hdf5Reader(source, context), dimensions: NetCdf["dimensions"] = new Map();
  const variables: NetCdf["variables"] = new Map();
  for (const name of reader.names("/")) {
    const dataset = reader.kind("/" + name) === "dataset" ? reader.dataset("/" + name) : undefined;
    const type = dataset?.type !== "string" ? dataset?.type : dataset.metadata.size === 1 ? "char" : undefined;
    if (!dataset || !type) {
      context.lose(`${quote(name)} is left out, since it is not an array of numbers or characters`);
      continue;
    }
    const attributes = reader.attributes(dataset.path), isScale = attributes.get("CLASS") === "DIMENSION_SCALE";
    const names = dataset.shape.map((_, axis) =>
      isScale && axis === 0 ? name : reader.scale(dataset, axis)?.slice(1) ?? `${name}_${axis}`
    );
    // The scale of a dimension that grows may lag behind the variables.
    names.forEach((name, axis) => dimensions.set(name, Math.max(dimensions.get(name) ?? 0, dataset.shape[axis])));
    if (String(attributes.get("NAME")).startsWith(ONLY_A_DIMENSION)) continue;
    const read = (record: number): NumberArray => {
      const box = names[0] === TIME ? rowsOf(dataset, record, 1) : undefined;
      return type === "char" ? reader.bytes(dataset, box) : reader.numbers(dataset, box);
    };
    variables.set(name, { type, dimensions: names, attributes: shown(attributes), read });
  }
  return { dimensions, attributes: shown(reader.attributes("/")), variables };
}

function shown(attributes: Attributes): Attributes {
  return new Map([...attributes].filter(([name]) => !HIDDEN.test(name)));
}

/** Writes a netCDF-4 file. No variable may have the name of a dimension. */
export function writeVersion4({ dimensions, attributes, variables }: NetCdf): Iterable<Uint8Array> {
  const out = new Hdf5Writer();
  // The attributes come first, so that the start of the file tells its format.
  for (const [name, value] of attributes) out.attribute("/", name, value);
  for (const [name, length] of dimensions) {
    out.scale("/" + name, ONLY_A_DIMENSION + String(length).padStart(10), length, name === TIME);
  }
  for (const [name, variable] of variables) {
    const path = "/" + name, shape = readShape(variable, dimensions), records = dimensions.get(TIME)!;
    const typed = (values: NumberArray): Values => variable.type === "char" ? { chars: values as Uint8Array } : values;
    if (!hasRecords(variable)) out.dataset(path, typed(variable.read(0)), shape);
    else if (records === 0) out.append(path, typed(newArray(heldAs(variable.type), 0)), [0, ...shape]);
    else for (let record = 0; record < records; record++) out.append(path, typed(variable.read(record)), [1, ...shape]);
    variable.dimensions.forEach((dimension, axis) => out.attach(path, axis, "/" + dimension));
    for (const [key, value] of variable.attributes) out.attribute(path, key, value);
  }
  return out.finish();
}
