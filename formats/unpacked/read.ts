// docs/formats/unpacked.md has the layout.

import {
  asList,
  asRecord,
  checkSize,
  decodeText,
  fromBytes,
  type Limits,
  MAX_NESTING,
  type Mesh,
  MeshError,
  NUMBER_TYPES,
  type NumberArray,
  type NumberType,
  quote,
  type Series,
  type Source,
  type Value,
  type ValueRecord,
  viewOf,
  widthOf,
} from "../../plugin.ts";
import { MAGIC } from "./kinds.ts";
import { checkShape } from "./shape.ts";

/** Engines make no longer string. */
const MAX_JSON_BYTES = 500e6;

/** A field's extras lie this far inside a mesh. */
const MESH_DEPTH = 4;

interface Step {
  mesh: Value | undefined;
  arrays: { type: NumberType; offset: number; size: number }[];
  end: number;
}

export function readUnpacked(source: Source, limits: Limits): Series {
  if (decodeText(source.read(0, MAGIC.length)) !== MAGIC) throw new MeshError(`expected ${quote(MAGIC.trim())}`);
  const starts: number[] = [];
  let offset = MAGIC.length;
  for (let step: Step | undefined; (step = stepAt(source, offset)); offset = step.end) starts.push(offset);
  if (offset + 4 < source.size) throw new MeshError("there are bytes after the last step", { offset: offset + 4 });
  if (starts.length === 0) throw new MeshError("the file has no step");
  return { length: starts.length, step: (index) => Promise.resolve(meshAt(source, starts[index], limits)) };
}

/** The description of the step at `start`, or nothing at the end mark. */
function stepAt(source: Source, start: number): Step | undefined {
  let end = start;
  const skip = (size: number): number => {
    if (size > source.size - end) throw new MeshError("the file is cut short", { offset: end });
    return (end += size) - size;
  };
  const length = viewOf(source.read(skip(4), 4)).getUint32(0, true);
  if (length === 0) return undefined;
  if (length > MAX_JSON_BYTES) throw new MeshError(`a step claims ${length} bytes of JSON`, { offset: start });
  const { mesh, arrays: listed } = parse(source.read(skip(length), length), start);
  const arrays = asList(listed).map(asList).map(([name, count], i) => {
    const type = NUMBER_TYPES.find((type) => type === name);
    if (!type || typeof count !== "number" || !Number.isInteger(count) || count < 0) {
      throw new MeshError(`array ${i} must have a type and a length, as in ["float64", 12]`, { offset: start });
    }
    return { type, offset: skip(count * widthOf(type)), size: count * widthOf(type) };
  });
  return { mesh, arrays, end };
}

function parse(bytes: Uint8Array, offset: number): ValueRecord {
  try {
    return asRecord(JSON.parse(decodeText(bytes)));
  } catch (cause) {
    throw new MeshError("the description of a step is not JSON", { offset }, { cause });
  }
}

function meshAt(source: Source, start: number, limits: Limits): Mesh {
  const step = stepAt(source, start)!;
  checkSize(step.arrays.reduce((sum, { size }) => sum + size, 0), "the arrays", limits);
  const arrays = step.arrays.map(({ type, offset, size }) => fromBytes(type, source.read(offset, size)));
  const mesh = fromJson(step.mesh, arrays, MESH_DEPTH + MAX_NESTING);
  checkShape(mesh);
  return mesh;
}

/** Each array is taken out of `arrays`, so that a small file cannot make a large mesh by using one many times. */
function fromJson(value: Value | undefined, arrays: (NumberArray | undefined)[], depth: number): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || !("$array" in value || "$number" in value)) {
    if (depth === 0) throw new MeshError(`values are nested more than ${MAX_NESTING} deep`);
    const inner = (item: Value | undefined): unknown => fromJson(item, arrays, depth - 1);
    if (Array.isArray(value)) return value.map(inner);
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name.replace(/^\$/, ""), inner(item)]));
  }
  const { $array: index, $number: spelled } = asRecord(value);
  if (typeof spelled === "string" && /^(NaN|-?Infinity|-0)$/.test(spelled)) return Number(spelled);
  const array = typeof index === "number" ? arrays[index] : undefined;
  if (!array) throw new MeshError("a mark in the description is neither a number nor an array that is yet unused");
  arrays[index as number] = undefined;
  return array;
}
