// VTK has arrays on points, on cells and on the whole dataset. Sets, corner fields and the time travel as such arrays.

import {
  amend,
  distinctNames,
  type Field,
  fieldsToSets,
  type FormatContext,
  gather,
  type Mesh,
  NO_INDEX,
  pointCount,
  quote,
  setsToFields,
  unread,
  wordsOf,
} from "../../plugin.ts";
import { toVtkCells, withWedgeHand } from "../shared/vtk_cells.ts";
import { chosen } from "../shared/options.ts";
import { WEDGES } from "./options.ts";

/** The array in which VTK and ParaView look for a dataset's time. */
export const TIME = "TimeValue";

/** The mesh as it goes to VTK: flattened, with only cells that VTK implements, and wedges of the chosen hand. */
export function forVtk(mesh: Mesh, context: FormatContext): Mesh {
  const hand = chosen(WEDGES, context);
  if (unread(mesh.cells)) return flatten(mesh, context);
  const fitted = toVtkCells(mesh, context);
  return flatten(hand === "old" || hand === "new" ? withWedgeHand(fitted, hand, context) : fitted, context);
}

/** The mesh with everything that VTK can hold as point, cell and mesh fields. */
export function flatten(mesh: Mesh, context: FormatContext): Mesh {
  const fields = setsToFields(mesh, context).fields.flatMap((field) =>
    field.location === "corner" ? cornersToPoints(field, mesh, context) : field
  );
  // OpenFOAM's float32 time stays a field, which must keep its name.
  const hasTime = fields.some(({ name, location, values }) =>
    name === TIME && location === "mesh" && values.length === 1 && values[0] === mesh.time
  );
  if (mesh.time !== undefined && !hasTime) fields.unshift(timeField(mesh.time));
  return amend(mesh, { fields, sets: [] });
}

/** VTK keeps one array of each name and location, and its XML reader crashes on a second. */
export function withDistinctNames(mesh: Mesh, context: FormatContext): Mesh {
  const [point, cell, whole] = [0, 1, 2].map(() => distinctNames("VTK", context));
  const distinct = { point, cell, corner: point, mesh: whole };
  return amend(mesh, {
    fields: mesh.fields.map((field) => ({ ...field, name: distinct[field.location](field.name) })),
  });
}

/** The mesh at the time that a list of files gives it. A different time of its own stays, as a field. */
export function atTime(mesh: Mesh, time: number): Mesh {
  if (mesh.time === undefined || mesh.time === time) return amend(mesh, { time });
  return amend(mesh, { fields: [timeField(mesh.time), ...mesh.fields], time });
}

function timeField(time: number): Field {
  return { name: TIME, location: "mesh", components: 1, values: Float64Array.of(time) };
}

/** Takes the sets and the time out of the fields of a mesh that was read. */
export function unflatten(mesh: Mesh): Mesh {
  const time = mesh.fields.find(({ name, location, values }) =>
    name === TIME && location === "mesh" && values instanceof Float64Array && values.length === 1 &&
    Number.isFinite(values[0])
  );
  const fields = mesh.fields.filter((field) => field !== time);
  return fieldsToSets(amend(mesh, { fields, ...time && { time: time.values[0] as number } }));
}

/** The corner field as a point field, or nothing if the corners of some point disagree. */
function cornersToPoints(field: Field, mesh: Mesh, context: FormatContext): Field[] {
  const { indices: rowOfCorner, ...rest } = field, { name, values, components } = field, { indices } = mesh.cells;
  const items = Array.isArray(values) ? values : wordsOf(values);
  const width = values.length > 0 ? components * items.length / values.length : 0;
  const rows = new Uint32Array(pointCount(mesh)).fill(NO_INDEX), used = new Uint8Array(values.length / components);
  let hasGaps = false;
  for (let corner = 0; corner < indices.length; corner++) {
    const row = rowOfCorner ? rowOfCorner[corner] : corner, point = indices[corner];
    if (row === NO_INDEX) {
      hasGaps = true;
      continue;
    }
    used[row] = 1;
    if (rows[point] === NO_INDEX) rows[point] = row;
    for (let k = 0; k < width && row !== rows[point]; k++) {
      if (items[row * width + k] === items[rows[point] * width + k]) continue;
      context.lose(`corner field ${quote(name)} is left out, because the corners of point ${point} differ in it`);
      return [];
    }
  }
  if (hasGaps) context.lose(`corners with no value in field ${quote(name)} take that of their point, or zero`);
  if (used.includes(0)) context.lose(`the rows of field ${quote(name)} that no corner uses are left out`);
  return [{ ...rest, location: "point", values: gather(values, rows, components) }];
}
