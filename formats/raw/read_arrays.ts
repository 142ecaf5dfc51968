import {
  columnOf,
  createMesh,
  type Field,
  fieldsToSets,
  type FormatContext,
  isFloat,
  joinCells,
  type Location,
  type Mesh,
  MeshError,
  type NumberArray,
  quote,
  type ValueRecord,
  withRoleOfName,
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
import { spellingOf, toField } from "./nd_array.ts";
import { cellsOf, indicesOf, type Layout } from "./read_cells.ts";
import { pointsOf } from "./table.ts";

/** The mesh that named arrays stand for. */
export function arraysToMesh(arrays: readonly NamedArray[], context: FormatContext): Mesh {
  const rest = new Set(arrays);
  const take = (names: readonly string[], fits = (_: NamedArray): boolean => true): NamedArray | undefined => {
    const [found] = names.flatMap((name) => [...rest].filter((a) => a.name.toLowerCase() === name && fits(a)));
    rest.delete(found);
    return found;
  };
  const given = take(POINT_NAMES, (array) => array.shape.length > 1 || /^(points|vertices)$/.test(array.name));
  const points = given
    ? pointsIn(given, context)
    : pointsInAxes(["x", "y", "z"].map((axis) => take([axis])), arrays, context);

  const lists = [...rest].filter(holdsCells), layout: Layout = {};
  for (const list of lists) rest.delete(list);
  if (lists.length === 1) {
    layout.types = take(LAYOUT_NAMES.types);
    layout.offsets = take(LAYOUT_NAMES.offsets, (array) => array.shape.length === 1);
    layout.faces = layout.offsets && take(LAYOUT_NAMES.faces);
  }
  const blocks = lists.map((list) => cellsOf(list, layout, points, context)), cells = joinCells(blocks);
  const title = take(["title"], ({ shape, values }) => shape.length === 0 && Array.isArray(values));
  const time = take(["time"], ({ shape, values }) => shape.length === 0 && values instanceof Float64Array);

  const spelled = (array: NamedArray): ValueRecord => ({ name: array.name, ...spellingOf(array) });
  const raw: ValueRecord = {};
  if (given && (given.name !== "points" || given.values !== points || given.shape.length !== 2)) {
    raw.points = spelled(given);
  }
  // Cells are written back under their own names only if those say all that is needed to read them.
  const { cellType, indexBase } = context.options;
  if (lists.length > 0 && !layout.types && !cellType && !indexBase && lists.every(isSelfDescribed)) {
    raw.cells = lists.map((list, i) => ({ ...spelled(list), cellType: blocks[i].types[0] }));
  }
  return fieldsToSets(createMesh({
    points,
    cells,
    fields: fieldsOf([...rest], { points, cells }),
    extras: Object.keys(raw).length > 0 ? { raw } : {},
    ...title && { title: title.values[0] as string },
    ...time && { time: time.values[0] as number },
  }));
}

function isSelfDescribed({ cellType, indexBase, shape }: NamedArray): boolean {
  return cellType === undefined && !indexBase && shape.length === 2;
}

function pointsIn({ name, shape, values }: NamedArray, context: FormatContext): Mesh["points"] {
  const width = shape.length === 1 ? 3 : shape.at(-1);
  if (Array.isArray(values) || (width !== 2 && width !== 3) || values.length % width) {
    throw new MeshError(`${quote(name)} must be rows of 2 or 3 numbers, but has the shape (${shape.join(", ")})`);
  }
  if (width === 3 && isFloat(values)) return values;
  return pointsOf(Array.from({ length: width }, (_, k) => columnOf(values, k, width)), context);
}

function pointsInAxes(
  axes: (NamedArray | undefined)[],
  all: readonly NamedArray[],
  context: FormatContext,
): Mesh["points"] {
  const columns = axes.flatMap((axis) => axis ? [axis.values] : []);
  if (axes[0] && axes[1] && columns.every((values) => !Array.isArray(values) && values.length === columns[0].length)) {
    return pointsOf(columns as NumberArray[], context);
  }
  const names = all.slice(0, 8).map(({ name }) => quote(name)).join(", ") || "none";
  const reason = `no array is named "points" or "vertices", nor are there x, y and z alike; found ${names}`;
  if (all.length === 0 || columns.length > 0 || all.some(holdsCells)) throw new MeshError(reason);
  context.warn(`${reason}, which are kept as fields`);
  return new Float64Array(0);
}

function fieldsOf(arrays: NamedArray[], mesh: Pick<Mesh, "points" | "cells">): Field[] {
  const byName = new Map(arrays.map((array) => [array.name, array]));
  const isIndices = ({ name }: NamedArray): boolean =>
    name.startsWith(INDICES_PREFIX) && byName.has(PREFIXES.corner + name.slice(INDICES_PREFIX.length));
  return arrays.filter((array) => !isIndices(array)).map((array) => {
    const stated = (Object.keys(PREFIXES) as Location[]).find((location) => array.name.startsWith(PREFIXES[location]));
    const name = array.name.slice(stated ? PREFIXES[stated].length : 0);
    const field = withRoleOfName(toField(name, stated ?? locationOf(array, mesh), array));
    const indices = stated === "corner" && byName.get(INDICES_PREFIX + name);
    return { ...field, ...indices && { indices: indicesOf(indices) } };
  });
}
