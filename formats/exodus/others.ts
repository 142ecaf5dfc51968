// What a file has beside the mesh, such as QA records, assemblies, edge blocks and results on sets. Each variable and
// attribute is kept as netCDF has it, and goes back into an Exodus file whose dimensions still fit.

import {
  asBytes,
  asList,
  asNumber,
  asRecord,
  asText,
  type Attachment,
  bytesOf,
  fromBytes,
  type Mesh,
  newArray,
  type NumberArray,
  quote,
  type Reporter,
  typeOf,
  type Value,
  widthOf,
} from "../../plugin.ts";
import { sizeOf } from "../shared/stored_arrays.ts";
import type { Database } from "./database.ts";
import { ATTRIBUTE, VARIABLE } from "./kinds.ts";
import { heldAs, TYPES } from "./netcdf/classic.ts";
import { hasRecords, type NetCdf, readShape, TIME } from "./netcdf/model.ts";

/** The attributes that the writer makes anew. Old files have blanks for the underscores. */
const USUAL = new RegExp(
  "^(api.version|version|floating.point.word.size|file.size|maximum_name_length|int64_status|title|" +
    "last_written_time|name|elem_type|entity_type[12]|_FillValue)$",
);

/** The variables that do not depend on how the nodes and elements are numbered. */
const UNNUMBERED = /^(qa_records|info_records|name_|frame_)|assembly|(_prop\d+|_names|_status|_tab)$/;

/** The dimensions of edges, faces and the pieces of a parallel run, which need not be any variable's. */
const LONE_DIMENSIONS = /_global$|^num_(processors|procs_file|edge|face|(int|bor|ext)_(node|elem)|[ne]_cmaps)$/;

/** The variables that the mesh has not taken, and the attributes that are a user's own. */
export function readOthers({ file, taken }: Database, step: number | undefined): Attachment[] {
  const attachments: Attachment[] = [];
  const keepAttributes = (owner: string, attributes: NetCdf["attributes"]): void => {
    for (const [key, value] of attributes) {
      if (USUAL.test(key)) continue;
      attachments.push({ kind: ATTRIBUTE, name: `${owner}:${key}`, data: { owner, key, value: packed(value) } });
    }
  };
  keepAttributes("", file.attributes);
  for (const [name, variable] of file.variables) {
    if (taken.has(name)) {
      keepAttributes(name, variable.attributes);
      continue;
    }
    const { type, dimensions, attributes } = variable, isEmpty = hasRecords(variable) && step === undefined;
    const data = {
      type,
      dimensions,
      shape: readShape(variable, file.dimensions),
      attributes: Array.from(attributes, ([key, value]) => [key, packed(value)]),
      bytes: isEmpty ? new Uint8Array(0) : bytesOf(variable.read(step ?? 0)),
    };
    attachments.push({ kind: VARIABLE, name, data, ...!UNNUMBERED.test(name) && { positional: true } });
  }
  return attachments;
}

/** The lengths of the dimensions that are kept even without a variable. */
export function loneDimensions({ dimensions }: NetCdf): Record<string, number> {
  return Object.fromEntries([...dimensions].filter(([name]) => LONE_DIMENSIONS.test(name)));
}

/** Puts back what {@linkcode readOthers} kept of each step. */
export function writeOthers(file: NetCdf, first: Mesh, steps: Attachment[][], context: Reporter): void {
  for (const [name, length] of Object.entries(asRecord(asRecord(first.extras.exodus).dimensions))) {
    if (isLength(length) && LONE_DIMENSIONS.test(name) && !file.dimensions.has(name)) file.dimensions.set(name, length);
  }
  const records = steps.map((list) => new Map(list.map(({ name, data }) => [name, asBytes(asRecord(data).bytes)])));
  for (const { kind, name, data } of first.attachments) {
    const isKept = kind === VARIABLE
      ? putVariable(file, name, data, records.map((step) => step.get(name)))
      : kind !== ATTRIBUTE || putAttribute(file, data);
    if (!isKept) context.lose(`${quote(name)} no longer fits the mesh, and is left out`);
  }
}

function isLength(value: Value | undefined): value is number {
  return Number.isSafeInteger(value) && asNumber(value)! > 0;
}

function putVariable(file: NetCdf, name: string, data: Value, records: (Uint8Array | undefined)[]): boolean {
  const kept = asRecord(data), type = TYPES.find((type) => type === kept.type), shape = asList(kept.shape);
  const dimensions = asList(kept.dimensions).map(String), axes = dimensions.filter((name) => name !== TIME);
  if (!type || file.variables.has(name) || axes.length !== shape.length || !shape.every(isLength)) return false;
  if (axes.some((axis, i) => (file.dimensions.get(axis) ?? shape[i]) !== shape[i])) return false;
  const held = heldAs(type), count = sizeOf(shape), isTimed = hasRecords({ dimensions });
  const fits = (bytes?: Uint8Array): boolean => bytes?.length === count * widthOf(held);
  if (!records.slice(0, isTimed ? file.dimensions.get(TIME) : 1).every(fits)) return false;
  axes.forEach((axis, i) => file.dimensions.set(axis, shape[i]));
  const attributes = asList(kept.attributes).map(asList).map(([key, value]) => [String(key), unpacked(value)] as const);
  file.variables.set(name, {
    type,
    dimensions,
    attributes: new Map(attributes),
    read: (record) => fromBytes(held, records[record]!),
  });
  return true;
}

function putAttribute(file: NetCdf, data: Value): boolean {
  const { owner, key, value } = asRecord(data), holder = owner ? file.variables.get(String(owner)) : file;
  return holder?.attributes.set(String(key), unpacked(value)) !== undefined;
}

function packed(value: NumberArray | string): Value {
  return typeof value === "string" ? value : { type: typeOf(value), bytes: bytesOf(value) };
}

function unpacked(value: Value | undefined): NumberArray | string {
  const { type, bytes } = asRecord(value), held = heldAs(TYPES.find((known) => known === type) ?? "int8");
  const whole = asBytes(bytes);
  return asText(value) ?? (whole && whole.length % widthOf(held) === 0 ? fromBytes(held, whole) : newArray(held, 0));
}
