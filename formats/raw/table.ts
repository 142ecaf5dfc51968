// A cloud of points as one table: a row for each point, with x, y and z first.

import {
  asList,
  asRecord,
  cellCount,
  type Column,
  columnOf,
  columnsToFields,
  createMesh,
  exactlyAs,
  type Field,
  fieldsToColumns,
  type FormatContext,
  interleave,
  loseParts,
  type Mesh,
  type NumberArray,
  plural,
  toFloat64,
  typeOf,
} from "../../plugin.ts";
import { fromField, type NdArray, respell, rowsOf, spellingOf, toField } from "./nd_array.ts";

/** An array with more columns than this is not taken for points with their values. */
const MAX_COLUMNS = 64;

/** The name of a column that has none, by its place from 0. */
export function placeName(place: number): string {
  return `column${place + 1}`;
}

/** Points from two or three columns. */
export function pointsOf(axes: readonly NumberArray[], context: FormatContext): Mesh["points"] {
  const all = [0, 1, 2].map((k) => axes[k] ?? new Float32Array(axes[0].length));
  if (all.every((axis) => axis instanceof Float32Array)) return interleave(all);
  return interleave(all.map((axis) => toFloat64(axis, "the points", context)));
}

/** The columns x, y and z. If the file had only two and z is still 0, there are two. */
export function axesOf(mesh: Mesh, spelledColumns: unknown): Column[] {
  const axes = ["x", "y", "z"].map((name, k) => ({ name, values: columnOf(mesh.points, k, 3) }));
  return spelledColumns === 2 && axes[2].values.every((z) => Object.is(z, 0)) ? axes.slice(0, 2) : axes;
}

/** Reports what a table leaves out, if it has these fields. */
export function loseAllBut(format: string, mesh: Mesh, kept: readonly Field[], context: FormatContext): void {
  if (cellCount(mesh) > 0) context.lose(`${format} cannot hold the ${plural(cellCount(mesh), "cell")}; .npz can`);
  const isKept = new Set(kept);
  loseParts(format, { ...mesh, fields: mesh.fields.filter((field) => !isKept.has(field)) }, context);
}

/** One array as a mesh: as points if it is a table of numbers, and else as a field of a mesh without points. */
export function arrayToMesh(array: NdArray, context: FormatContext): Mesh {
  const { shape, values } = array, width = shape.length === 2 || shape.at(-1) === 3 ? shape.at(-1)! : 0;
  if (Array.isArray(values) || array.isBool || shape.length < 2 || width < 2 || width > MAX_COLUMNS) {
    context.warn(`an array of the shape (${shape.join(", ")}) is not a list of points, and is kept as a field`);
    return createMesh({ points: [], fields: [toField("values", "mesh", array)] });
  }
  const columns = Array.from({ length: width }, (_, k) => ({ name: placeName(k), values: columnOf(values, k, width) }));
  const points = pointsOf(columns.slice(0, 3).map((column) => column.values), context);
  const isPlain = shape.length === 2 && width > 2 && typeOf(points) === typeOf(values);
  const extras = isPlain ? {} : { raw: { points: spellingOf(array) } };
  return createMesh({ points, fields: columnsToFields(columns.slice(3), "point"), extras });
}

/** Undoes {@linkcode arrayToMesh}. Fields on the points become more columns, in one type that holds them all. */
export function meshToArray(format: string, mesh: Mesh, context: FormatContext): NdArray {
  if (mesh.points.length === 0 && mesh.fields[0]?.location === "mesh") {
    loseAllBut(format, mesh, mesh.fields.slice(0, 1), context);
    return fromField(mesh.fields[0]);
  }
  const fields = mesh.fields.filter(({ location, values }) => location === "point" && !Array.isArray(values));
  loseAllBut(format, mesh, fields, context);
  const spelling = asRecord(mesh.extras.raw).points, more = fieldsToColumns(fields, context);
  const columns = [...axesOf(mesh, more.length === 0 && asList(asRecord(spelling).shape).at(-1)), ...more];
  if (more.some(({ name }, k) => name !== placeName(3 + k))) {
    context.lose(`${format} has no names for its columns, which are ${columns.map(({ name }) => name).join(", ")}`);
  }
  const given = columns.map((column) => column.values as NumberArray);
  const narrow = given.map((values) => exactlyAs(typeOf(mesh.points), values));
  const alike = narrow.every((values) => values !== undefined)
    ? narrow
    : given.map((v) => toFloat64(v, "a field", context));
  return respell(rowsOf(interleave<NumberArray>(alike), columns.length), spelling);
}
