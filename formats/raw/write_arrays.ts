import {
  asList,
  asNumber,
  asRecord,
  asText,
  type Cells,
  distinctNames,
  type FormatContext,
  interleave,
  loseRole,
  type Mesh,
  type NumberArray,
  quote,
  setsToFields,
  type Value,
} from "../../plugin.ts";
import {
  holdsCells,
  INDICES_PREFIX,
  LAYOUT_NAMES,
  locationOf,
  type NamedArray,
  POINT_NAMES,
  PREFIXES,
} from "./names.ts";
import { fromField, respell, rowsOf } from "./nd_array.ts";
import { axesOf } from "./table.ts";

const RESERVED = new Set<string>(["points", "title", "time", "byteorder", ...Object.values(LAYOUT_NAMES).flat()]);

/** A mesh as named arrays. Those that came from such arrays get their names, types and shapes back. */
export function meshToArrays(given: Mesh, context: FormatContext): NamedArray[] {
  const mesh = setsToFields(given, context), spelling = asRecord(mesh.extras.raw);
  const arrays = [pointsArray(mesh), ...spelledCells(mesh.cells, asList(spelling.cells)) ?? plainCells(mesh.cells)];
  const unique = distinctNames("a list of arrays", context), taken = new Set(arrays.map(({ name }) => name));
  for (const field of mesh.fields) {
    const array = { ...fromField(field), name: field.name }, prefix = PREFIXES[field.location];
    const isClear = locationOf(array, mesh) === field.location && !holdsCells(array) && !taken.has(field.name) &&
      !RESERVED.has(field.name.toLowerCase()) && /^[^/]+$/.test(field.name);
    const name = unique(isClear ? field.name : prefix + field.name);
    taken.add(name);
    arrays.push({ ...array, name });
    if (field.indices) arrays.push({ ...rowsOf(field.indices, 1), name: INDICES_PREFIX + name.slice(prefix.length) });
    loseRole("a list of arrays", field, context);
    if (field.componentNames) context.lose(`the components of field ${quote(field.name)} lose their names`);
  }
  if (mesh.title !== undefined) arrays.push({ name: "title", shape: [], values: [mesh.title] });
  if (mesh.time !== undefined) arrays.push({ name: "time", shape: [], values: Float64Array.of(mesh.time) });
  // Fields alone, such as permutations, need no empty array of points, unless one of them would be taken for it.
  const isBare = mesh.points instanceof Float64Array && mesh.points.length + mesh.cells.types.length === 0 &&
    mesh.fields.length > 0 && !spelling.points &&
    !mesh.fields.some(({ name }) => [...POINT_NAMES, "x", "y", "z"].includes(name.toLowerCase()));
  return isBare ? arrays.slice(1) : arrays;
}

function pointsArray(mesh: Mesh): NamedArray {
  const spelling = asRecord(asRecord(mesh.extras.raw).points), name = asText(spelling.name);
  if (name === undefined) return { ...rowsOf(mesh.points, 3), name: "points" };
  const axes = axesOf(mesh, asList(spelling.shape).at(-1)).map((axis) => axis.values as NumberArray);
  return { ...respell(rowsOf(interleave(axes), axes.length), spelling), name };
}

/** The cells from `start` to `end` as rows, if they have one type and size. */
export function blockOf({ types, offsets, indices }: Cells, start = 0, end = types.length): NamedArray | undefined {
  const size = offsets[start + 1] - offsets[start];
  for (let cell = start; cell < end; cell++) {
    if (types[cell] !== types[start] || offsets[cell + 1] - offsets[cell] !== size) return undefined;
  }
  if (!(start < end && size > 0)) return undefined;
  return { name: "cells", shape: [end - start, size], values: indices.subarray(offsets[start], offsets[end]) };
}

function spelledCells(cells: Cells, spellings: Value[]): NamedArray[] | undefined {
  const arrays: NamedArray[] = [];
  let start = 0;
  for (const spelling of spellings.map(asRecord)) {
    const end = start + (asNumber(asList(spelling.shape)[0]) ?? 0), block = blockOf(cells, start, end);
    if (!block || cells.types[start] !== spelling.cellType) return undefined;
    arrays.push({ ...respell(block, spelling), name: asText(spelling.name) ?? block.name });
    start = end;
  }
  return start === cells.types.length ? arrays : undefined;
}

function plainCells(cells: Cells): NamedArray[] {
  if (cells.types.length === 0) return [];
  const flat = (name: string, values: NumberArray): NamedArray => ({ ...rowsOf(values, 1), name });
  const block = !cells.faces?.length && blockOf(cells), types = flat(LAYOUT_NAMES.types[0], cells.types);
  if (block) return [block, types];
  const faces = cells.faces?.length ? [flat(LAYOUT_NAMES.faces[0], cells.faces)] : [];
  return [flat("cells", cells.indices), types, flat(LAYOUT_NAMES.offsets[0], cells.offsets), ...faces];
}
