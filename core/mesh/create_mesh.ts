import { concat, isBig, isFloat, type NumberArray, viewAs } from "../arrays/arrays.ts";
import { CellType, type CellTypeName, shapeOf } from "./cell_types.ts";
import { gridCells, uniformCells } from "./cells.ts";
import { MeshError, quote } from "../errors.ts";
import { type Cells, countAt, type Field, type Mesh, type MeshSet } from "./mesh.ts";
import { validateMesh } from "./validate.ts";

/** A typed array, or a plain array of numbers. */
export type Numbers = NumberArray | readonly number[];

/** Cells of one type. */
export interface CellBlock {
  /** A name such as `"tetra"`, or VTK's number. */
  type: CellTypeName | number;
  /** The points of each cell in turn, counted from 0. */
  indices: Numbers;
  /** The number of nodes a cell, for a type where it varies. */
  size?: number;
}

/** Cells of any mix of types, as in {@linkcode Cells}, in arrays of any type. */
export interface CellsInit {
  /** VTK's number for each cell's type. */
  types: Numbers;
  /** Where each cell starts in `indices`, and where the last one ends. */
  offsets: Numbers;
  /** The points of each cell in turn, counted from 0. */
  indices: Numbers;
  /** The faces of the polyhedra. */
  faces?: Numbers;
}

/** A field whose `location` is the points unless given, and whose `components` follow from its length. */
export interface FieldInit extends Partial<Omit<Field, "values">> {
  /** Its name. */
  name: string;
  /** Its rows. Plain numbers become float64. */
  values: Numbers | string[];
}

/** A set whose members are in an array of any type. */
export interface SetInit extends Omit<MeshSet, "members"> {
  /** Point or cell numbers, or pairs of a cell and a face. */
  members: Numbers;
}

/** What {@linkcode createMesh} takes: a mesh of which only the points are required. */
export interface MeshInit extends Partial<Omit<Mesh, "points" | "cells" | "fields" | "sets">> {
  /** x, y and z of each point. Anything but floats becomes float64. */
  points: Numbers;
  /** The cells. Without them, a mesh has those of its grid, or none. */
  cells?: CellsInit | CellBlock | readonly CellBlock[];
  /** The fields. */
  fields?: readonly FieldInit[];
  /** The sets. */
  sets?: readonly SetInit[];
}

/**
 * Makes a mesh and validates it. Arrays that already have the right type are shared, not copied.
 *
 * ```ts
 * import { createMesh } from "../../mod.ts";
 *
 * const mesh = createMesh({
 *   points: new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]),
 *   cells: { type: "triangle", indices: [0, 1, 2] },
 *   fields: [{ name: "heat", values: [20, 21, 23] }],
 * });
 * ```
 */
export function createMesh(init: MeshInit): Mesh {
  if (init?.points?.length === undefined) throw new MeshError("a mesh needs points, in an array of x, y and z");
  const points = isFloat(init.points) ? init.points : Float64Array.from<number | bigint>(init.points, Number);
  const cells = makeCells(init.cells ?? (init.grid ? gridCells(init.grid) : []));
  const mesh: Mesh = {
    ...init,
    points,
    cells,
    fields: (init.fields ?? []).map((field) => makeField(field, { points, cells })),
    sets: (init.sets ?? []).map((set) => ({ ...set, members: toIndices(set.members, `set ${quote(set.name)}`) })),
    attachments: init.attachments ?? [],
    extras: init.extras ?? {},
  };
  validateMesh(mesh);
  return mesh;
}

/** The same numbers as uint32, less `base`. Throws a MeshError, which names `what`, for one that does not fit. */
export function toIndices(values: Numbers, what: string, base = 0): Uint32Array {
  if (values instanceof Uint32Array && base === 0) return values;
  if (values?.length === undefined) throw new MeshError(`${what} must be an array of numbers`);
  const indices = new Uint32Array(values.length);
  let i = 0;
  if (ArrayBuffer.isView(values) && isBig(values)) {
    // Reading the halves makes no BigInts. The loop below takes over at any value that does not fit.
    const words = viewAs("uint32", values);
    for (; i < indices.length && words[2 * i + 1] === 0; i++) {
      if ((indices[i] = words[2 * i] - base) !== indices[i]) break;
    }
  }
  for (; i < values.length; i++) {
    const index = indices[i] = Number(values[i]) - base;
    if (indices[i] !== index) throw new MeshError(`${what}: entry ${i} is ${values[i]}, which is not a valid index`);
  }
  return indices;
}

/** The cells of several lists, one list after another. */
export function joinCells(lists: readonly Cells[]): Cells {
  if (lists.length === 1) return lists[0];
  const types = concat("uint8", lists.map((cells) => cells.types)), offsets = new Uint32Array(types.length + 1);
  let cell = 0;
  for (const list of lists) {
    for (let i = 1, base = offsets[cell]; i < list.offsets.length; i++) offsets[++cell] = base + list.offsets[i];
  }
  const faces = concat("uint32", lists.flatMap((cells) => cells.faces ?? []));
  const indices = concat("uint32", lists.map((cells) => cells.indices));
  return { types, offsets, indices, ...faces.length > 0 && { faces } };
}

function makeCells(init: NonNullable<MeshInit["cells"]>): Cells {
  if (!("types" in init)) return joinCells([init].flat().map(makeBlock));
  const types = init.types instanceof Uint8Array
    ? init.types
    : Uint8Array.from(toIndices(init.types, "cell types"), typeNumber);
  return {
    types,
    offsets: toIndices(init.offsets, "cell offsets"),
    indices: toIndices(init.indices, "cell indices"),
    ...init.faces && { faces: toIndices(init.faces, "the faces of the polyhedra") },
  };
}

function typeNumber(type: CellTypeName | number): number {
  const number = typeof type === "string" ? CellType[type] : type;
  if (number === (number & 255)) return number;
  throw new MeshError(
    `${type} is not a cell type; use a number up to 255, or one of ${Object.keys(CellType).join(", ")}`,
  );
}

function makeBlock(block: CellBlock): Cells {
  const type = typeNumber(block.type), size = block.size ?? shapeOf(type)?.size;
  if (!size) throw new MeshError(`cells of type ${block.type} vary in size; give their size`);
  const indices = toIndices(block.indices, "cell indices");
  if (indices.length % size) throw new MeshError(`${indices.length} indices do not make whole cells of ${size} nodes`);
  return uniformCells(type, indices, size);
}

function makeField(init: FieldInit, mesh: Pick<Mesh, "points" | "cells">): Field {
  const isPlain = Array.isArray(init.values) && typeof init.values[0] === "number";
  const values = (isPlain ? Float64Array.from(init.values as number[]) : init.values) as Field["values"];
  const location = init.location ?? (init.indices ? "corner" : "point");
  const ratio = location === "mesh" || init.indices ? 1 : values?.length / countAt(mesh, location);
  return { ...init, location, components: init.components ?? (Number.isInteger(ratio) && ratio || 1), values };
}
