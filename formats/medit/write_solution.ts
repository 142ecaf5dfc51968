import {
  countAt,
  type Field,
  findLabels,
  loseRole,
  type Mesh,
  type NumberArray,
  quote,
  sequence,
  toFloat64,
  type WriteContext,
} from "../../plugin.ts";
import { PLANE_SYMMETRIC, SOLUTIONS, SYMMETRIC_ORDER, VECTORS } from "./keywords.ts";
import { SOLUTION_SECTION } from "./kinds.ts";
import { solutionSize } from "./layouts.ts";
import { SectionsOut } from "./sections_out.ts";
import { findVectors } from "./vectors.ts";
import { dimensionOf, fitToMedit, writeMedit } from "./write.ts";

/** A field as a file has it: one of a type above 1, or a scalar for each of its components. */
interface Column {
  field: Field;
  values: Float64Array;
  types: number[];
}

/** Writes the fields of a mesh, and the mesh beside them under the same name. */
export async function* writeSolution(
  input: Mesh,
  isBinary: boolean,
  context: WriteContext,
): AsyncGenerator<Uint8Array> {
  const { time, ...mesh } = fitToMedit(input, context);
  const labels = (["point", "cell"] as const).map((on) => findLabels(mesh, on)).filter((found) => found?.isDeclared);
  const fields = mesh.fields.filter((field) =>
    (field.location === "point" || field.location === "cell") && !Array.isArray(field.values) &&
    !labels.some((found) => found!.field === field) && !VECTORS.some((kind) => findVectors(mesh, kind) === field)
  );
  const rest = { ...mesh, fields: mesh.fields.filter((field) => !fields.includes(field)) };
  const sections = new SectionsOut(mesh, dimensionOf(rest, isBinary), isBinary, context), { out } = sections;
  if (!context.writeBeside || !context.name) context.lose("a solution in a stream has no mesh beside it");
  else {
    const path = context.name.replace(/\.solb?$/i, "") + (isBinary ? ".meshb" : ".mesh");
    await context.writeBeside(path, writeMedit(rest, isBinary, context));
  }

  const columns = fields.map((field) => toColumn(field, sections.dimension, context)), written = new Set<Column>();
  yield* sections.start();
  if (time !== undefined) yield* sections.rows("Time", 1, () => out.reals(Float64Array.of(time)));
  for (const { name, type } of SOLUTIONS) {
    const location = type === undefined ? "point" : "cell";
    const owners = sequence(countAt(mesh, location)).filter((at) =>
      type === undefined || mesh.cells.types[at] === type
    );
    const own = columns.filter((column) => column.field.location === location && (!type || hasValues(column, owners)));
    if (own.length === 0) continue;
    for (const column of own) written.add(column);
    const types = own.flatMap((column) => column.types),
      head = (): void => {
        for (const number of [types.length, ...types]) out.int(number);
        out.row();
      };
    yield* sections.rows(name, owners.length, (row) => {
      for (const { field: { components }, values, types } of own) {
        if (components !== 6 || types.length > 1) out.reals(values, components * owners[row], components);
        else for (const place of SYMMETRIC_ORDER) out.reals(values, 6 * owners[row] + place, 1);
      }
    }, head);
  }
  reportLosses(columns, [...written], mesh, context);
  yield* sections.finish(mesh.attachments.filter(({ kind }) => kind === SOLUTION_SECTION));
}

function toColumn(field: Field, dimension: number, context: WriteContext): Column {
  const { name, components, componentNames } = field,
    isPlaneSymmetric = String(componentNames) === String(PLANE_SYMMETRIC);
  const values = toFloat64(field.values as NumberArray, `field ${quote(name)}`, context);
  // In the plane, three components are more often a vector than a symmetric matrix.
  const type = dimension === 2 && components === 3 && !isPlaneSymmetric
    ? undefined
    : [1, 2, 3, 4].find((type) => solutionSize(type, dimension) === components);
  loseRole("Medit", { ...field, values }, context);
  if (!type) context.lose(`field ${quote(name)} is written as ${components} scalars`);
  if (componentNames && !(isPlaneSymmetric && type === 3)) {
    context.lose(`the components of field ${quote(name)} lose their names`);
  }
  return { field, values, types: type ? [type] : Array(components).fill(1) };
}

function hasValues({ field: { components }, values }: Column, owners: Uint32Array): boolean {
  return owners.some((owner) => !values.subarray(components * owner, components * (owner + 1)).every(Number.isNaN));
}

function reportLosses(columns: Column[], written: Column[], { cells: { types } }: Mesh, context: WriteContext): void {
  const curved = sequence(types.length).filter((cell) => !SOLUTIONS.some(({ type }) => type === types[cell]));
  for (const column of columns) {
    const { name, location } = column.field, place = written.indexOf(column) + 1;
    if (place === 0) context.lose(`cell field ${quote(name)} has no value on a linear element, and is left out`);
    else if (name !== `solution${place}`) context.lose(`field ${quote(name)} is written without its name`);
    if (place > 0 && location === "cell" && hasValues(column, curved)) {
      context.lose(`field ${quote(name)} loses its values on curved elements`);
    }
  }
}
