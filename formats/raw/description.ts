// A JSON file that names binary arrays as a .npz file does, and says how to read each.

import {
  asRecord,
  asText,
  bytesOf,
  checkSize,
  decodeText,
  encodeText,
  type Location,
  type Mesh,
  MeshError,
  plainText,
  quote,
  type ReadContext,
  type Source,
  typeOf,
  uniqueNames,
  type Value,
  type ValueRecord,
  type WriteContext,
} from "../../plugin.ts";
import { readBare } from "./bare_array.ts";
import { type NamedArray, PREFIXES } from "./names.ts";
import { rowsOf, sizeOf } from "./nd_array.ts";
import { toCellType, toCount } from "./options.ts";
import { arraysToMesh } from "./read_arrays.ts";
import { meshToArrays } from "./write_arrays.ts";

const MAX_DESCRIPTION_BYTES = 1 << 26;
const KEYS = [
  "file",
  "type",
  "components",
  "byteOrder",
  "skip",
  "count",
  "cellType",
  "indexBase",
  "location",
  "strings",
];

export function readDescribed(source: Source, context: ReadContext): Mesh {
  const { byteOrder, title, time, ...entries } = parse(source);
  let total = 0;
  const arrays = Object.entries(entries).map(([name, entry]) => {
    try {
      const array = readEntry(name, { byteOrder, ...asRecord(entry) }, context);
      checkSize(total += Array.isArray(array.values) ? 0 : array.values.byteLength, "the arrays", context);
      return array;
    } catch (error) {
      throw error instanceof MeshError ? new MeshError(`${quote(name)}: ${error.reason}`) : error;
    }
  });
  return {
    ...arraysToMesh(arrays, context),
    ...typeof title === "string" && { title },
    ...typeof time === "number" && { time },
  };
}

function parse(source: Source): ValueRecord {
  if (source.size > MAX_DESCRIPTION_BYTES) throw new MeshError("the file is too large for a description of raw arrays");
  const plain = plainText(source), text = decodeText(plain.read(0, plain.size));
  try {
    return asRecord(JSON.parse(text));
  } catch (cause) {
    throw new MeshError(`the file is not JSON: ${(cause as Error).message.replace(/\p{Cc}+/gu, " ")}`, {}, { cause });
  }
}

function readEntry(name: string, entry: ValueRecord, context: ReadContext): NamedArray {
  const unknown = Object.keys(entry).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new MeshError(`there is no key ${quote(unknown)}; choose from ${KEYS.join(", ")}`);
  const { strings, cellType, indexBase, location } = entry, file = asText(entry.file);
  const components = entry.components ?? (/^(points|vertices)$/.test(name) ? 3 : undefined);
  if (!Array.isArray(strings) && (file === undefined || entry.type === undefined)) {
    throw new MeshError('expected an array such as { "file": "points.bin", "type": "float32", "components": 3 }');
  }
  if (location !== undefined && !Object.hasOwn(PREFIXES, asText(location) ?? "")) {
    throw new MeshError("the location must be point, cell, corner or mesh");
  }
  return {
    ...Array.isArray(strings)
      ? rowsOf(
        strings.map((value) => asText(value) ?? JSON.stringify(value)),
        toCount(components ?? 1, "components", 1),
      )
      : readBare(context.open(file!), { ...entry, components }, context),
    name: location === undefined ? name : PREFIXES[location as Location] + name,
    ...cellType !== undefined && { cellType: toCellType(cellType) },
    ...indexBase !== undefined && { indexBase: toCount(indexBase, "indexBase") },
  };
}

export async function* writeDescribed(mesh: Mesh, context: WriteContext): AsyncGenerator<Uint8Array> {
  if (!context.writeBeside) throw new MeshError("the arrays are files of their own, so the output must be a file too");
  const stem = context.name?.replace(/\.json$/i, "") ?? "mesh", unique = uniqueNames(), lines: string[] = [];
  const add = (name: string, entry: Value): number => lines.push(`  ${JSON.stringify(name)}: ${JSON.stringify(entry)}`);
  if (mesh.title !== undefined) add("title", mesh.title);
  if (mesh.time !== undefined) add("time", mesh.time);
  for (const { name, shape, values } of meshToArrays({ ...mesh, title: undefined, time: undefined }, context)) {
    const components = shape.length < 2 ? undefined : sizeOf(shape.slice(1)) || 1;
    if (Array.isArray(values)) add(name, { components, strings: values });
    else {
      const file = `${stem}.${unique(name.toLowerCase().replace(/[^\w-]+/g, "_").slice(0, 64))}.bin`;
      await context.writeBeside(file, [bytesOf(values)]);
      add(name, { file, type: typeOf(values), components });
    }
  }
  yield encodeText(`{\n${lines.join(",\n")}\n}\n`);
}
