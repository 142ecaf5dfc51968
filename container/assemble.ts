// A mesh from a description and the arrays of its slots. The arrays are not trusted.

import { fromLattice } from "../core/geometry/lattice.ts";
import { type ArrayOf, newArray, type NumberArray, type NumberType } from "../core/arrays/arrays.ts";
import { shapeOf } from "../core/mesh/cell_types.ts";
import { type CellLayout, gridCells, gridCellShape, uniformLayout } from "../core/mesh/cells.ts";
import { MeshError } from "../core/errors.ts";
import type { Limits } from "../core/limits.ts";
import { impliedGeometry } from "../core/mesh/grids.ts";
import type { Cells, Field, Grid, Mesh, MeshSet } from "../core/mesh/mesh.ts";
import { validateLayout, validateNodes } from "../core/mesh/validate.ts";
import { type ArrayDescription, type Description, toMeta } from "./description.ts";
import { type FetchColumn, unfoldScene } from "./scene_unfold.ts";
import { cellCountOf } from "./slots.ts";
import { decodeValue } from "./value_coding.ts";

/** Gives the array of a slot, or undefined if the description has no such slot. */
export type Fetch = (key: string) => Promise<NumberArray | undefined>;

export type Geometry = Pick<Mesh, "points" | "cells">;

async function fetchAs<T extends NumberType>(fetch: Fetch, key: string, type: T): Promise<ArrayOf[T]> {
  return (await fetch(key) ?? newArray(type, 0)) as ArrayOf[T];
}

/** The record without its undefined entries. */
function present<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

export async function assembleLayout(description: Description, fetch: Fetch): Promise<CellLayout> {
  const { census, corners, size, implied } = description.cells, count = cellCountOf(description);
  if (implied) return gridCells(impliedGrid(description));
  const layout = uniformLayout(census[0]?.[0] ?? 0, count, size ?? 0), { offsets } = layout;
  const types = census.length > 1 ? await fetchAs(fetch, "types", "uint8") : layout.types;
  if (size === undefined) {
    const sizes = await fetchAs(fetch, "sizes", "uint32");
    for (let cell = 0, at = 0; cell < count; cell++) {
      offsets[cell + 1] = offsets[cell] + (shapeOf(types[cell])?.size || sizes[at++]);
    }
  }
  validateLayout(types, offsets, corners);
  return { types, offsets };
}

function impliedGrid(description: Description): Grid {
  const { grid, points, cells } = description, shape = grid && gridCellShape(grid);
  const fits = grid && grid.dimensions.reduce((product, n) => product * n, 3) === points.length &&
    shape?.count === cellCountOf(description) && shape.count * shape.size === cells.corners;
  if (!fits) throw new MeshError("the grid does not fit the mesh");
  return grid;
}

/** The geometry of a step whose points are implied. It shares no array with another call's. */
export async function assembleImplied(description: Description, fetch: Fetch, limits: Limits): Promise<Geometry> {
  const grid = impliedGrid(description), [nx, ny] = grid.dimensions;
  const all = await fetchAs(fetch, "axes", description.points.type as "float32" | "float64");
  return impliedGeometry(grid, [all.slice(0, nx), all.slice(nx, nx + ny), all.slice(nx + ny)], limits);
}

export async function assembleCells(
  description: Description,
  layout: CellLayout | Cells,
  fetch: Fetch,
): Promise<Cells> {
  if ("indices" in layout) return layout;
  const indices = await fetchAs(fetch, "indices", "uint32");
  const faces = description.cells.faces === undefined ? undefined : await fetchAs(fetch, "faces", "uint32");
  const cells = present({ ...layout, indices, faces });
  validateNodes(cells, description.points.length / 3);
  return cells;
}

export async function assembleValues(key: string, array: ArrayDescription, fetch: Fetch): Promise<Field["values"]> {
  const { type, lattice } = array;
  if (type === "string") {
    const strings = decodeValue(await fetchAs(fetch, key, "uint8"));
    if (Array.isArray(strings) && strings.every((item) => typeof item === "string")) return strings;
    throw new MeshError("a field of strings holds something else");
  }
  if (!lattice) return fetchAs(fetch, key, type);
  const places = await fetchAs(fetch, key, "uint32"), exceptions = await fetchAs(fetch, `${key} exceptions`, "uint32");
  return fromLattice(type as "float32" | "float64", lattice, places, exceptions);
}

/** The field with this number. `keys` has the key of each field. */
export async function assembleField(
  { fields = [] }: Description,
  keys: string[],
  number: number,
  fetch: Fetch,
): Promise<Field> {
  const field = fields[number], { under = number, length } = field, key = keys[under];
  const { name, location, components, role, componentNames, quantized, extras } = field;
  const indices = field.indexed ? await fetchAs(fetch, `${key} indices`, "uint32") : undefined;
  let values = await assembleValues(key, field, fetch);
  if (!Array.isArray(values) && values.length > length) {
    const start = length * fields.slice(under + 1, number + 1).filter((other) => other.under === under).length;
    values = values.slice(start, start + length);
  }
  return present({ name, location, components, values, role, indices, componentNames, quantized, extras });
}

async function assembleMeta(
  description: Description,
  fetch: Fetch,
  column: FetchColumn,
): Promise<Pick<Mesh, "attachments" | "extras">> {
  const bytes = await fetch("attachments") as Uint8Array | undefined;
  const { attachments, extras, folds } = toMeta(bytes ? decodeValue(bytes) : [{}, []]);
  if (folds) {
    const arrays = (description.scene ?? []).map(([, type], i) => fetchAs(fetch, `scene ${i}`, type));
    await unfoldScene(attachments, folds, description, await Promise.all(arrays), column);
  }
  return { attachments, extras };
}

/** All of a mesh but its points, cells and fields. */
export async function assembleRest(
  description: Description,
  fetch: Fetch,
  column: FetchColumn,
): Promise<Omit<Mesh, "points" | "cells" | "fields">> {
  const { sets = [], grid, title, time, points: { quantized } } = description;
  const dealer = <T extends Uint32Array | Float64Array>(array: T, at = 0) => (length: number): T =>
    array.slice(at, at += length) as T;
  const members = dealer(await fetchAs(fetch, "members", "uint32"));
  const faces = dealer(await fetchAs(fetch, "face-members", "uint32"));
  const numbers = dealer(await fetchAs(fetch, "set-values", "float64"));
  return present({
    sets: sets.map(({ name, kind, role, code, extras, count, values }): MeshSet =>
      present({
        name,
        kind,
        members: kind === "face" ? faces(2 * count) : members(count),
        role,
        code,
        values: values === undefined ? undefined : numbers(values),
        extras,
      })
    ),
    ...await assembleMeta(description, fetch, column),
    grid,
    title,
    time,
    quantized,
  });
}
