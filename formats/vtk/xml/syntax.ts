// The words of an XML file, after "XML File Formats" in the VTK documentation.

import type { FieldRole, NumberType } from "../../../plugin.ts";
import { ATTRIBUTES, type DataArray } from "../data_array.ts";

/** The number types by name. */
export const TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["Int8", "int8"],
  ["UInt8", "uint8"],
  ["Int16", "int16"],
  ["UInt16", "uint16"],
  ["Int32", "int32"],
  ["UInt32", "uint32"],
  ["Int64", "int64"],
  ["UInt64", "uint64"],
  ["Float32", "float32"],
  ["Float64", "float64"],
]);

/** The role that VTK sees in an array. It takes scalars of three or four bytes as colours. */
export function impliedRole({ attribute, values, components }: DataArray): FieldRole | undefined {
  const isColor = attribute === "Scalars" && values instanceof Uint8Array && (components === 3 || components === 4);
  return isColor ? "color" : ATTRIBUTES.get(attribute ?? "")?.role;
}
