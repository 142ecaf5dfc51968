// Another program wrote the description, so it is held to the type Mesh. `validateMesh` then checks the arrays.

import { type Mesh, MeshError } from "../../plugin.ts";

/** Throws unless the value that is called `path` is sound. */
type Check = (value: unknown, path: string) => void;

const be = (what: string, test: (value: unknown) => boolean): Check => (value, path) => {
  if (!test(value)) throw new MeshError(`${path} must be ${what}`);
};

const optional = (check: Check): Check => (value, path) => value === undefined || check(value, path);
const oneOf = (...words: string[]): Check => be(`one of ${words.join(", ")}`, (word) => words.some((w) => w === word));

const isRecord = (value: unknown): boolean => value instanceof Object && !Array.isArray(value) && !isTyped(value);
const isTyped = ArrayBuffer.isView;
const isValue = (value: unknown): boolean =>
  isTyped(value) ? value instanceof Uint8Array : !(value instanceof Object) || Object.values(value).every(isValue);

const listOf = (check: Check): Check => (value, path) => {
  be("a list", Array.isArray)(value, path);
  (value as unknown[]).forEach((item, i) => check(item, `${path}[${i}]`));
};

const recordOf = (checks: Record<string, Check>): Check => (value, path) => {
  be("a record", isRecord)(value, path);
  for (const name in checks) checks[name]((value as Record<string, unknown>)[name], `${path}.${name}`);
};

const text = be("a string", (value) => typeof value === "string");
const number = be("a number", (value) => typeof value === "number");
const array = be("an array", isTyped);
const indices = be("an array of uint32", (value) => value instanceof Uint32Array);
const extras = be("a record with no arrays but bytes", (value) => isRecord(value) && isValue(value));
const quantized = optional(recordOf({ bits: number, error: number, tolerance: optional(number) }));

const mesh = recordOf({
  points: array,
  cells: recordOf({ types: array, offsets: indices, indices, faces: optional(indices) }),
  fields: listOf(recordOf({
    name: text,
    location: text,
    components: number,
    values: be("an array or a list of strings", (value) => isTyped(value) || Array.isArray(value)),
    role: optional(oneOf("scalar", "vector", "tensor", "normal", "texcoord", "color", "id", "label")),
    indices: optional(indices),
    componentNames: optional(listOf(text)),
    quantized,
    extras: optional(extras),
  })),
  sets: listOf(recordOf({
    name: text,
    kind: text,
    members: indices,
    role: optional(oneOf("material", "object", "smoothing", "boundary")),
    code: optional(number),
    values: optional(array),
    extras: optional(extras),
  })),
  attachments: listOf(recordOf({
    kind: text,
    name: text,
    data: be("a value with no arrays but bytes", (value) => value !== undefined && isValue(value)),
    positional: optional(be("true or false", (value) => typeof value === "boolean")),
  })),
  extras,
  grid: optional(recordOf({ kind: text, dimensions: listOf(number) })),
  title: optional(text),
  time: optional(number),
  quantized,
});

/** Throws a MeshError that names the first property that is missing or has another type. */
export function checkShape(value: unknown): asserts value is Mesh {
  mesh(value, "mesh");
}
