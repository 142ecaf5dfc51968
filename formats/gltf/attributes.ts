// The fields of a mesh from another format, as attributes that glTF allows.

import {
  type Field,
  type FormatContext,
  gather,
  isFloat,
  loseParts,
  type Mesh,
  MeshError,
  type PlainArray,
  quote,
  toFloat32,
  type ValueRecord,
} from "../../plugin.ts";
import { accessorOf } from "./asset.ts";
import { type Draw, TRIANGLES } from "./draws.ts";
import type { Column } from "./join.ts";
import { flipV, normalize } from "./vectors.ts";

/** An attribute, under its semantic. */
export interface Attribute extends Column {
  /** More properties for its accessor. */
  json?: ValueRecord;
}

/** The attributes of a mesh that has no corner fields. POSITION is the first. */
export function attributesOf(mesh: Mesh, context: FormatContext): Attribute[] {
  const points = toFloat32(mesh.points, "the points", context), stray = points.findIndex((x) => !Number.isFinite(x));
  if (stray >= 0) {
    throw new MeshError(`glTF holds only finite float32, but point ${Math.floor(stray / 3)} has ${mesh.points[stray]}`);
  }
  const attributes = new Map<string, Attribute>([["POSITION", { name: "POSITION", components: 3, values: points }]]);
  const unique = (stem: string, first = `${stem}_0`): string => {
    let name = first;
    for (let n = 1; attributes.has(name); n++) name = `${stem}_${n}`;
    return name;
  };
  const lost = mesh.fields.filter((field) => {
    const values = plainValues(field, context), { role, components } = field;
    if (!values) return true;
    let attribute: Attribute;
    if (role === "normal" && components === 3 && !attributes.has("NORMAL")) {
      const normals = new Float32Array(values);
      if (normalize(normals, 3) > 0) context.lose("glTF has only normals of length 1, so the others are scaled");
      attribute = { name: "NORMAL", components, values: normals };
    } else if (role === "texcoord" && components <= 3) {
      attribute = { name: unique("TEXCOORD"), components: 2, values: texcoords(values, field, context) };
    } else if (role === "color" && components >= 3 && isColor(values)) {
      attribute = { name: unique("COLOR"), components, values, json: isFloat(values) ? {} : { normalized: true } };
    } else {
      const stem = "_" + field.name.replace(/^_/, "").replace(/\W/g, "_").toUpperCase(), name = unique(stem, stem);
      attribute = { name, components, values, json: name === field.name ? {} : { extras: { field: field.name } } };
    }
    attributes.set(attribute.name, attribute);
    return false;
  });
  loseParts("glTF", { fields: lost }, context);
  return [...attributes.values()];
}

/** The values in a type that an attribute may have, if it can be one: up to four finite numbers on each point. */
function plainValues({ name, location, components, values }: Field, context: FormatContext): PlainArray | undefined {
  if (location !== "point" || components > 4 || Array.isArray(values)) return undefined;
  if (values.BYTES_PER_ELEMENT <= 2) return values as PlainArray;
  if (isFloat(values) && values.some((value) => !Number.isFinite(Math.fround(value)))) return undefined;
  return toFloat32(values, `field ${quote(name)}`, context);
}

function isColor(values: PlainArray): boolean {
  if (isFloat(values)) return values.every((value) => value >= 0 && value <= 1);
  return values instanceof Uint8Array || values instanceof Uint16Array;
}

function texcoords(values: PlainArray, { name, components }: Field, context: FormatContext): Float32Array {
  const pairs = new Float32Array(values.length / components * 2);
  for (let from = 0, to = 0; from < values.length; from += components, to += 2) {
    pairs[to] = values[from];
    if (components > 1) pairs[to + 1] = values[from + 1];
  }
  if (components === 3 && values.some((w, at) => at % 3 === 2 && w !== 0)) {
    context.lose(`glTF cannot hold the third coordinate of ${quote(name)}`);
  }
  return flipV(pairs, context);
}

/** The accessors of one primitive by their semantics, over the points `vertices` or over all. */
export function accessorsOf(attributes: Attribute[], draw: Draw, vertices?: Uint32Array): [string, ValueRecord][] {
  const arrays = attributes.map(({ values, components }) => vertices ? gather(values, vertices, components) : values);
  return attributes.flatMap(({ name, components, json }, i) => {
    // An OBJ may give normals to some faces alone. A viewer makes its own for a primitive that has none.
    if (name === "NORMAL" && !arrays[i].some(Boolean)) return [];
    if (name === "NORMAL") fillNormals(arrays[i] as Float32Array, arrays[0], draw);
    return [[name, { ...accessorOf(arrays[i], components), ...json }]];
  });
}

/** Gives each vertex whose normal is zero that of a triangle on it, or else the z axis. */
function fillNormals(normals: Float32Array, points: PlainArray, { mode, indices }: Draw): void {
  const isZero = (at: number): boolean => normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0;
  for (let corner = 0; mode === TRIANGLES && corner < indices.length; corner++) {
    if (!isZero(3 * indices[corner])) continue;
    const first = corner - corner % 3, a = 3 * indices[first], b = 3 * indices[first + 1], c = 3 * indices[first + 2];
    const normal = [1, 2, 0].map((u) => {
      const v = (u + 1) % 3;
      return (points[b + u] - points[a + u]) * (points[c + v] - points[a + v]) -
        (points[b + v] - points[a + v]) * (points[c + u] - points[a + u]);
    });
    const length = Math.sqrt(normal.reduce((sum, x) => sum + x * x, 0));
    if (length > 0) normals.set(normal.map((x) => x / length), 3 * indices[corner]);
  }
  for (let at = 0; at < normals.length; at += 3) if (isZero(at)) normals[at + 2] = 1;
}
