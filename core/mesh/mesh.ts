import type { NumberArray } from "../arrays/arrays.ts";
import { unread } from "./deferred.ts";
import type { Value, ValueRecord } from "./value.ts";

/**
 * A mesh: plain data in typed arrays.
 *
 * Whatever has an entry for each point, cell or corner is a field or a set, never an extra,
 * so that it follows when the mesh is renumbered.
 */
export interface Mesh {
  /** x, y and z of each point, in the file's own type. */
  points: Float32Array | Float64Array;
  /** The cells, in the file's order. */
  cells: Cells;
  /** Arrays on the points, cells, corners or the whole mesh. */
  fields: Field[];
  /** Named groups of points, cells or faces. */
  sets: MeshSet[];
  /** Content that only some formats hold: materials, a scene, a section that the reader does not know. */
  attachments: Attachment[];
  /** How a file spelled the mesh (dataset kind, version), by format name. Other formats ignore it in silence. */
  extras: ValueRecord;
  /** Present if the points and cells are a structured grid. Those of an image or a rectilinear one are made when read. */
  grid?: Grid;
  /** The file's title line. */
  title?: string;
  /** The time of this step, in a series. */
  time?: number;
  /** Present if the points were rounded on request. */
  quantized?: Quantized;
}

/** Cells of any mix of types, with VTK's type numbers and node order. */
export interface Cells {
  /** The type of each cell; see {@linkcode CellType}. */
  types: Uint8Array;
  /** Where each cell starts in `indices`, and where the last one ends. */
  offsets: Uint32Array;
  /** The points of each cell. A place in this array is a corner. */
  indices: Uint32Array;
  /** For each polyhedron in turn: its number of faces, then the size and the points of each face. */
  faces?: Uint32Array;
}

/** What a field has a row for. A `mesh` field has any number of rows. */
export type Location = "point" | "cell" | "corner" | "mesh";

/**
 * What a field means. A `color` has 1 to 4 components: floats from 0 to 1, or the whole range of an integer type.
 * An `id` is the number that a file gave each point or cell; a `label` is a region or material number.
 */
export type FieldRole = "scalar" | "vector" | "tensor" | "normal" | "texcoord" | "color" | "id" | "label";

/** In a corner field's `indices`: this corner has no value. */
export const NO_INDEX = 0xffffffff;

/** An array of values on a mesh. */
export interface Field {
  /** Its name, which need not be unique. */
  name: string;
  /** What it has a row for. */
  location: Location;
  /** The values in a row. */
  components: number;
  /** The rows, one after another. */
  values: NumberArray | string[];
  /** What it means, if the file says. */
  role?: FieldRole;
  /** For a corner field whose rows are shared, as OBJ's `vt` are: the row of each corner, or `NO_INDEX`. */
  indices?: Uint32Array;
  /** A name for each component. */
  componentNames?: string[];
  /** Present if the values were rounded on request. */
  quantized?: Quantized;
  /** How a file spelled the field, by format name. */
  extras?: ValueRecord;
}

/** The record of a rounding to a uniform grid. */
export interface Quantized {
  /** The grid has 2^bits lines along the longest side. */
  bits: number;
  /** No value moved further than this. */
  error: number;
  /** Present if the last rounding was asked for by its error and not by its bits: how far it could move a value. */
  tolerance?: number;
}

/** What a set stands for. A plain group has no role. */
export type SetRole = "material" | "object" | "smoothing" | "boundary";

/** A named group. Sets may overlap, be empty, and list members in any order. */
export interface MeshSet {
  /** Its name, which need not be unique. */
  name: string;
  /** What its members are. */
  kind: "point" | "cell" | "face";
  /** Point or cell numbers; for faces, pairs of a cell and a place in its shape's `faces`. */
  members: Uint32Array;
  /** What it stands for. */
  role?: SetRole;
  /** The number that the file knows it by: a physical tag, a group number, a boundary code. */
  code?: number;
  /** The same number of values for each member, as a boundary condition may carry. */
  values?: Float64Array;
  /** How a file spelled the set, by format name. */
  extras?: ValueRecord;
}

/** Content that is not an array on the mesh. Writing to a format that cannot hold it gives a warning. */
export interface Attachment {
  /** The format that defines it, a slash, and what it is: `obj/mtl`. */
  kind: string;
  /** Its name in the file, or the name of its own file. */
  name: string;
  /** The content. */
  data: Value;
  /** True if it refers to points or cells by number, so that the mesh must not be renumbered. */
  positional?: boolean;
}

/** A structured grid: x runs fastest, and the cells are those of {@linkcode gridCells}. */
export interface Grid {
  /** `curvilinear` has free points, `rectilinear` a list of coordinates an axis, `image` an origin and a spacing. */
  kind: "curvilinear" | "rectilinear" | "image";
  /** The number of points along each axis. */
  dimensions: [number, number, number];
}

/** The number of points. */
export function pointCount(mesh: Pick<Mesh, "points">): number {
  return unread(mesh)?.point ?? mesh.points.length / 3;
}

/** The number of cells. */
export function cellCount(mesh: Pick<Mesh, "cells">): number {
  return unread(mesh.cells)?.cell ?? mesh.cells.types.length;
}

/** A step's time, or else the one number of a field that says it, as OpenFOAM's `TimeValue` and VisIt's `TIME` do. */
export function timeOf({ time, fields }: Pick<Mesh, "time" | "fields">): number | undefined {
  const { values } =
    fields.find(({ name, location, values }) =>
      location === "mesh" && /^time(value)?$/i.test(name) && values.length === 1 && Number.isFinite(values[0])
    ) ?? {};
  return time ?? values?.[0] as number | undefined;
}

/** Whether another field has its name, as when a solver writes `p` on the cells and on the points. */
export function hasNamesake({ fields }: Pick<Mesh, "fields">, { name, location }: Field): boolean {
  return fields.some((other) => other.name === name && other.location !== location);
}

/** The number of points, cells or faces in a set. */
export function memberCount(set: MeshSet): number {
  return set.kind === "face" ? set.members.length / 2 : set.members.length;
}

/** How many points, cells or corners the mesh has. */
export function countAt(mesh: Pick<Mesh, "points" | "cells">, location: Exclude<Location, "mesh">): number {
  if (location === "corner") return unread(mesh.cells)?.corner ?? mesh.cells.indices.length;
  return location === "point" ? pointCount(mesh) : cellCount(mesh);
}

/** A renumbering of a mesh. Each array has an entry for every new place. */
export interface Reordering {
  /** The old number of each point. Absent if the points stay. */
  points?: Uint32Array;
  /** The old number of each cell. Absent if the cells stay. */
  cells?: Uint32Array;
  /** How each cell is turned; see {@linkcode rotatedNode}. Absent if none is. */
  rotations?: Uint32Array;
}

/** The bytes of a mesh's coordinates, indices and numeric fields. */
export function sizeOfArrays(mesh: Mesh): number {
  const { cells, fields } = mesh,
    arrays = [
      ...unread(mesh)?.axes ?? [mesh.points],
      ...unread(cells) ? [] : [cells.indices, cells.faces],
      ...fields.flatMap((field) => [field.values, field.indices]),
    ];
  return arrays.reduce((sum, array) => sum + (ArrayBuffer.isView(array) ? array.byteLength : 0), 0);
}
