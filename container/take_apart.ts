// A mesh as a description and the arrays of its slots.

import { concat, isFloat, type NumberArray, type NumberType, typeOf } from "../core/arrays/arrays.ts";
import { shapeOf } from "../core/mesh/cell_types.ts";
import { areGridCells, censusOf } from "../core/mesh/cells.ts";
import { MeshError, quote } from "../core/errors.ts";
import { List } from "../core/arrays/list.ts";
import { axesOf, surveyPoints } from "../core/mesh/grids.ts";
import { countAt, type Field, memberCount, type Mesh, pointCount, type Quantized } from "../core/mesh/mesh.ts";
import { quantize, type Rounded } from "../core/geometry/quantize.ts";
import { roundWithin } from "../core/geometry/round_within.ts";
import { boundsOf } from "../core/arrays/ranges.ts";
import type { Value } from "../core/mesh/value.ts";
import type { ArrayDescription, CellsDescription, Description, FieldDescription } from "./description.ts";
import type { Precision } from "./options.ts";
import { foldScene, stacksOf } from "./scene_fold.ts";
import { fieldKeys, type Slot, slotsOf } from "./slots.ts";
import { toleranceOf } from "./tolerance.ts";
import { encodeValue } from "./value_coding.ts";

/** What is to be stored of a mesh. */
export interface Contents {
  description: Description;
  slots: Slot[];
  /** By the key of the slot. */
  arrays: Map<string, NumberArray>;
  /** The cells, and the coordinates as the decoder will have them. */
  geometry: Pick<Mesh, "points" | "cells">;
}

type Arrays = Contents["arrays"];

/** With `mayImply`, the points of an image or a rectilinear grid are stored as its axes. */
export function takeApart(mesh: Mesh, { bits, tolerances }: Precision, mayImply: boolean): Contents {
  const arrays: Arrays = new Map(),
    keys = fieldKeys(mesh.fields),
    fieldBits = new Map(Object.entries(bits.fields ?? {}));
  const cells = describeCells(arrays, mesh);
  const { points, geometry } = describePoints(arrays, mesh, bits.points, mayImply && cells.implied);
  const fields = mesh.fields.map((field, i) =>
    describeField(arrays, keys[i], field, roundField(field, fieldBits.get(field.name), tolerances))
  );
  const sets = mesh.sets.map((set) => {
    const { name, kind, role, code, extras } = set;
    return { name, kind, role, code, extras, count: memberCount(set), values: set.values?.length };
  });
  for (const key of ["members", "face-members"]) {
    const held = mesh.sets.filter((set) => (set.kind === "face") === (key === "face-members"));
    arrays.set(key, concat("uint32", held.map((set) => set.members)));
  }
  arrays.set("set-values", concat("float64", mesh.sets.flatMap((set) => set.values ?? [])));
  const scene = foldScene(mesh, points, fields), extras = mesh.extras ?? {};
  if (scene) {
    arrays.set("attachments", encodeValue([extras, scene.attachments, scene.folds] as unknown as Value, true));
    scene.arrays.forEach(({ values }, i) => arrays.set(`scene ${i}`, values));
    for (const [first, ...others] of stacksOf(mesh, fields)) {
      arrays.set(
        keys[first],
        concat(fields[first].type as NumberType, [first, ...others].map((i) => arrays.get(keys[i])!)),
      );
      for (const other of others) fields[other].under = first;
    }
  } else if (mesh.attachments.length > 0 || Object.keys(extras).length > 0) {
    arrays.set("attachments", encodeValue([extras, mesh.attachments as unknown as Value]));
  }
  const description: Description = {
    points,
    cells,
    fields: fields.length > 0 ? fields : undefined,
    sets: sets.length > 0 ? sets : undefined,
    grid: mesh.grid,
    title: mesh.title,
    time: mesh.time,
    meta: arrays.get("attachments")?.length,
    scene: scene?.arrays.map(({ name, values, components }) => [name, typeOf(values), components, values.length]),
  };
  return { description, slots: slotsOf(description), arrays, geometry };
}

function describePoints(
  arrays: Arrays,
  mesh: Mesh,
  bits: number | undefined,
  mayImply: boolean | undefined,
): Pick<Description, "points"> & Pick<Contents, "geometry"> {
  const { quantized, cells, grid } = mesh, length = 3 * pointCount(mesh);
  const axes = mayImply && bits === undefined && length > 0 && grid?.kind !== "curvilinear" && axesOf(mesh);
  if (axes) {
    const { type, range } = surveyPoints(mesh);
    arrays.set("axes", concat(type, axes));
    return { points: { type, length, quantized, range, implied: true }, geometry: mesh };
  }
  const { description, values } = describeNumbers(
    arrays,
    "points",
    { values: mesh.points, quantized },
    bits === undefined ? undefined : quantize(mesh.points, 3, bits, quantized),
  );
  return { points: { ...description, range: boundsOf(values, 3) }, geometry: { points: values, cells } };
}

function describeNumbers<T extends NumberArray>(
  arrays: Arrays,
  key: string,
  { values, quantized }: { values: T; quantized?: Quantized },
  rounded: Rounded | undefined,
): { description: ArrayDescription; values: T } {
  const description = { type: typeOf(values), length: values.length, quantized };
  arrays.set(key, values);
  if (!rounded) return { description, values };
  arrays.set(key, rounded.places).set(`${key} exceptions`, rounded.exceptions);
  return {
    description: { ...description, lattice: rounded.lattice, quantized: rounded.quantized },
    values: rounded.values as T,
  };
}

function roundField(field: Field, bits: number | undefined, tolerances: Precision["tolerances"]): Rounded | undefined {
  const { name, values, components, quantized } = field;
  if (bits === undefined) {
    const tolerance = toleranceOf(field, tolerances);
    return tolerance > 0 && isFloat(values) ? roundWithin(values, components, tolerance, quantized) : undefined;
  }
  if (isFloat(values)) return quantize(values, components, bits, quantized);
  throw new MeshError(`field ${quote(name)} holds no floating-point numbers, so it cannot be quantized`);
}

function describeField(arrays: Arrays, key: string, field: Field, rounded: Rounded | undefined): FieldDescription {
  const { name, location, components, role, componentNames, extras, values, indices, quantized } = field;
  const common = { name, location, components, role, componentNames, extras, indexed: indices && true };
  if (indices) arrays.set(`${key} indices`, indices);
  if (Array.isArray(values)) {
    arrays.set(key, encodeValue(values));
    return { ...common, type: "string", length: arrays.get(key)!.length, quantized };
  }
  const numbers = describeNumbers(arrays, key, { values, quantized }, rounded);
  return { ...common, ...numbers.description, range: boundsOf(numbers.values, 1) };
}

function describeCells(arrays: Arrays, mesh: Mesh): CellsDescription {
  const { cells, grid } = mesh, census = censusOf(cells);
  const description = { census, corners: countAt(mesh, "corner"), faces: cells.faces?.length };
  if (grid && !cells.faces && areGridCells(cells, grid)) return { ...description, implied: true };
  const { types, offsets, indices, faces } = cells;
  arrays.set("types", types).set("indices", indices);
  if (faces) arrays.set("faces", faces);
  let cell = 1;
  for (const size = offsets[1]; cell < types.length && offsets[cell + 1] - offsets[cell] === size;) cell++;
  if (cell >= types.length) return { ...description, size: offsets[1] };

  const sizes = new List("uint32");
  for (cell = 0; cell < types.length; cell++) {
    if (!shapeOf(types[cell])?.size) sizes.push(offsets[cell + 1] - offsets[cell]);
  }
  arrays.set("sizes", sizes.finish());
  return description;
}
