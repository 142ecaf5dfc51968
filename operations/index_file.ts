// A mesh as an engine uploads it: a bare index buffer, and beside it the interleaved vertices and a description.

import { bytesOf, concat, isBig, type PlainArray, typeOf } from "../core/arrays/arrays.ts";
import { CellType } from "../core/mesh/cell_types.ts";
import { toFloat32 } from "../core/arrays/casts.ts";
import { quote } from "../core/errors.ts";
import type { Format, WriteContext } from "../core/plugins/format.ts";
import { incidenceOf } from "../core/geometry/incidence.ts";
import { keepHeldCells, loseParts } from "../core/fitting/losses.ts";
import { cellCount, type Field, type FieldRole, type Mesh, pointCount } from "../core/mesh/mesh.ts";
import { encodeText } from "../core/text/text.ts";
import { pairTriangles } from "../gpu.ts";
import { drawGroups } from "./draw_groups.ts";

/** Writes what `optimize` gives. It is no format of the registry, since such a file cannot be read by itself. */
export const indexFile: Format = {
  name: "indices",
  description: "A bare index buffer, with its vertices and a description beside it",
  extensions: [".idx", ".ib", ".indices", ".bin"],
  write: writeIndexFile,
};

interface Attribute {
  name: string;
  role?: FieldRole;
  components: number;
  values: PlainArray;
}

async function* writeIndexFile(given: Mesh, context: WriteContext): AsyncGenerator<Uint8Array> {
  const mesh = keepHeldCells("an index buffer", given, (type) => type === CellType.triangle, context);
  const { cells, indices, ranges } = drawGroups(mesh), paired = Boolean(context.options.pairs);
  // The highest 16-bit value is left free, since it restarts a strip.
  const type = pointCount(mesh) <= 0xffff ? "uint16" : "uint32",
    all = type === "uint16" ? new Uint16Array(indices) : indices;
  const parts = ranges.map(({ start, count }) => all.subarray(start, start + count)).map((part) =>
    paired ? pairTriangles(part) : part
  );
  const stored = concat(type, parts), { name, writeBeside } = context;
  yield bytesOf(stored);
  if (name === undefined || !writeBeside) {
    return context.lose(`only the ${type} indices are written, because the output has no folder for the vertices`);
  }

  const setsOf = setFinder(mesh), { bytes, layout } = interleave(attributesOf(mesh, context), pointCount(mesh));
  let storedStart = 0;
  const description = {
    indices: { file: name, type, count: stored.length, paired },
    vertices: { file: `${name}.vertices`, count: pointCount(mesh), ...layout },
    ranges: ranges.map((range, i) => ({
      ...range,
      ...paired && { paired: { start: (storedStart += parts[i].length) - parts[i].length, count: parts[i].length } },
      ...setsOf(cells[range.start / 3]),
    })),
  };
  await writeBeside(description.vertices.file, [bytes]);
  await writeBeside(`${name}.json`, [encodeText(JSON.stringify(description, undefined, 2) + "\n")]);
}

/** Makes a function that names the material, the object and the other groups of a cell. */
function setFinder(mesh: Mesh): (cell: number) => { material?: string; object?: string; groups?: string[] } {
  const sets = mesh.sets.filter(({ kind, role }) => kind === "cell" && role !== "smoothing");
  const offsets = new Uint32Array(sets.length + 1), indices = concat("uint32", sets.map(({ members }) => members));
  sets.forEach(({ members }, i) => offsets[i + 1] = offsets[i] + members.length);
  const { starts, cells: owners } = incidenceOf({ offsets, indices }, cellCount(mesh));
  return (cell) => {
    const own = Array.from(owners.subarray(starts[cell], starts[cell + 1]), (set) => sets[set]);
    const material = own.find(({ role }) => role === "material"), object = own.find(({ role }) => role === "object");
    const groups = own.filter((set) => set !== material && set !== object).map(({ name }) => name);
    return { material: material?.name, object: object?.name, ...groups.length > 0 && { groups } };
  };
}

/** The position and the numeric point fields, in types of at most 32 bits. */
function attributesOf(mesh: Mesh, context: WriteContext): Attribute[] {
  const attributes: Attribute[] = [{
    name: "position",
    components: 3,
    values: toFloat32(mesh.points, "the points", context),
  }];
  const fields: Field[] = [];
  for (const field of mesh.fields) {
    const { name, role, components, values } = field;
    if (field.location !== "point" || Array.isArray(values)) fields.push(field);
    else {
      const isWide = isBig(values) || values instanceof Float64Array;
      attributes.push({
        name,
        role,
        components,
        values: isWide ? toFloat32(values, `field ${quote(name)}`, context) : values,
      });
    }
  }
  const sets = mesh.sets.filter(({ kind, role }) => kind !== "cell" || role === "smoothing");
  loseParts("an index buffer", { ...mesh, fields, sets }, context);
  return attributes;
}

/** One vertex after another, with each attribute on a multiple of four bytes, as graphics APIs ask. */
function interleave(attributes: Attribute[], count: number): { bytes: Uint8Array; layout: object } {
  const widths = attributes.map(({ components, values }) => components * values.BYTES_PER_ELEMENT), offsets = [0];
  for (const width of widths) offsets.push(offsets.at(-1)! + width + (-width & 3));
  const stride = offsets.at(-1)!, bytes = new Uint8Array(stride * count);
  const described = attributes.map(({ values, ...attribute }, i) => {
    const from = bytesOf(values), width = widths[i], offset = offsets[i];
    for (let vertex = 0; vertex < count; vertex++) {
      for (let k = 0; k < width; k++) bytes[vertex * stride + offset + k] = from[vertex * width + k];
    }
    return { ...attribute, type: typeOf(values), offset };
  });
  return { bytes, layout: { stride, attributes: described } };
}
