import { isFloat, isNumberArray } from "../arrays/arrays.ts";
import { CellType, cellTypeName, shapeOf } from "./cell_types.ts";
import { faceCount, gridCellShape, mapFacePoints, polyhedronEnd } from "./cells.ts";
import { unread } from "./deferred.ts";
import { MeshError, plural, quote } from "../errors.ts";
import { type Cells, countAt, type Field, type Grid, memberCount, type Mesh, type MeshSet, NO_INDEX } from "./mesh.ts";

/** Throws a MeshError that names the first thing wrong with a mesh. */
export function validateMesh(mesh: Mesh): void {
  if (!unread(mesh)) validatePoints(mesh.points);
  validateCells(mesh.cells, countAt(mesh, "point"));
  validateOnCells(mesh);
}

/** The same for a mesh whose points and cells have been checked already. */
export function validateOnCells(mesh: Mesh): void {
  for (const list of ["fields", "sets", "attachments"] as const) {
    if (!Array.isArray(mesh[list])) {
      throw new MeshError(`${list} must be an array; createMesh fills in what is missing`);
    }
  }
  if (mesh.grid) validateGrid(mesh.grid, mesh);
  for (const field of mesh.fields) validateField(field, mesh);
  for (const set of mesh.sets) validateSet(set, mesh);
}

function validatePoints(points: Mesh["points"]): void {
  if (!isFloat(points)) throw new MeshError("points must be a Float32Array or a Float64Array");
  if (points.length % 3) throw new MeshError(`points has ${points.length} values, which is not 3 a point`);
}

/** Throws a MeshError unless the cells are sound and use only points below `pointCount`. */
export function validateCells(cells: Cells, pointCount: number): void {
  if (unread(cells)?.point === pointCount && !cells.faces) return;
  const { types, offsets, indices } = cells ?? {};
  if (!(types instanceof Uint8Array && offsets instanceof Uint32Array && indices instanceof Uint32Array)) {
    throw new MeshError("cells must have types in a Uint8Array, and offsets and indices in Uint32Arrays");
  }
  validateLayout(types, offsets, indices.length);
  validateNodes(cells, pointCount);
}

/** The same for cells whose layout has been checked already. */
export function validateNodes(cells: Cells, pointCount: number): void {
  const { offsets, indices } = cells;
  const corner = firstAtLeast(indices, pointCount);
  if (corner >= 0) {
    const cell = offsets.findIndex((offset) => offset > corner) - 1;
    throw new MeshError(`cell ${cell} uses point ${indices[corner]}, but the mesh has ${plural(pointCount, "point")}`);
  }
  validatePolyhedra(cells, pointCount);
}

/** Throws a MeshError unless the offsets cover `corners` indices and give each cell the size of its type. */
export function validateLayout(types: Uint8Array, offsets: Uint32Array, corners: number): void {
  if (offsets.length !== types.length + 1 || offsets[0] !== 0 || offsets[types.length] !== corners) {
    throw new MeshError(`cell offsets must be ${types.length + 1} numbers that run from 0 to ${corners}`);
  }
  for (let cell = 0, type = -1, expected = 0; cell < types.length; cell++) {
    if (types[cell] !== type) expected = shapeOf(type = types[cell])?.size ?? 0;
    const size = offsets[cell + 1] - offsets[cell];
    if (size < 0) throw new MeshError(`cell ${cell} ends before it starts`);
    if (expected && size !== expected) {
      throw new MeshError(`cell ${cell} has ${plural(size, "node")}, but a ${cellTypeName(type)} has ${expected}`);
    }
  }
}

function firstAtLeast(values: Uint32Array, limit: number): number {
  let i = 0;
  // Four at a step, since every index of every mesh that is read or written comes through here.
  for (const end = values.length - 3; i < end; i += 4) {
    if (values[i] >= limit || values[i + 1] >= limit || values[i + 2] >= limit || values[i + 3] >= limit) break;
  }
  for (; i < values.length; i++) if (values[i] >= limit) return i;
  return -1;
}

function validatePolyhedra({ types, faces = new Uint32Array(0) }: Cells, pointCount: number): void {
  let at = 0;
  for (let cell = -1; (cell = types.indexOf(CellType.polyhedron, cell + 1)) >= 0;) {
    at = polyhedronEnd(faces, at);
    if (at > faces.length) throw new MeshError(`the faces of polyhedron ${cell} are missing or cut short`);
  }
  if (at < faces.length) throw new MeshError("cells.faces holds more than the faces of the polyhedra");
  mapFacePoints(faces, (point) => {
    if (point < pointCount) return point;
    throw new MeshError(`a polyhedron's face uses point ${point}, but the mesh has ${plural(pointCount, "point")}`);
  });
}

function validateGrid(grid: Grid, mesh: Mesh): void {
  const { kind, dimensions } = grid;
  const sound = ["curvilinear", "rectilinear", "image"].includes(kind) && dimensions?.length === 3 &&
    dimensions.every((n) => Number.isSafeInteger(n) && n >= 0);
  if (!sound) throw new MeshError("a grid must have a kind and three dimensions");
  const points = dimensions[0] * dimensions[1] * dimensions[2], cells = gridCellShape(grid).count;
  if (points !== countAt(mesh, "point") || cells !== countAt(mesh, "cell")) {
    throw new MeshError(
      `a grid of ${dimensions.join(" x ")} has ${points} points and ${cells} cells, ` +
        `but the mesh has ${countAt(mesh, "point")} and ${countAt(mesh, "cell")}`,
    );
  }
}

function validateField({ name, location, components, values, indices }: Field, mesh: Mesh): void {
  if (typeof name !== "string") throw new MeshError("a field has no name");
  const fault = (reason: string): MeshError => new MeshError(`field ${quote(name)} ${reason}`);
  if (!["point", "cell", "corner", "mesh"].includes(location)) throw fault("must lie on point, cell, corner or mesh");
  const isStrings = Array.isArray(values) && values.every((value) => typeof value === "string");
  if (!isStrings && !isNumberArray(values)) throw fault("must hold a typed array or strings");
  if (!(Number.isSafeInteger(components) && components > 0)) throw fault(`cannot have ${components} components`);
  const rows = values.length / components;
  if (!Number.isInteger(rows)) throw fault(`has ${values.length} values, which is not ${components} a row`);
  if (indices) {
    if (location !== "corner" || !(indices instanceof Uint32Array) || indices.length !== mesh.cells.indices.length) {
      throw fault("has indices, which must be a Uint32Array with one for each corner");
    }
    for (let i = 0; i < indices.length; i++) {
      if (indices[i] >= rows && indices[i] !== NO_INDEX) throw fault(`has ${rows} rows, but uses row ${indices[i]}`);
    }
  } else if (location !== "mesh" && rows !== countAt(mesh, location)) {
    throw fault(`has ${plural(rows, "row")}, but the mesh has ${plural(countAt(mesh, location), location)}`);
  }
}

function validateSet(set: MeshSet, mesh: Mesh): void {
  const { name, kind, members, values } = set;
  if (typeof name !== "string") throw new MeshError("a set has no name");
  const fault = (reason: string): MeshError => new MeshError(`set ${quote(name)} ${reason}`);
  if (!["point", "cell", "face"].includes(kind)) throw fault("must be of the kind point, cell or face");
  if (!(members instanceof Uint32Array)) throw fault("must have its members in a Uint32Array");
  if (!Number.isInteger(memberCount(set))) throw fault("must list pairs of a cell and a face");
  if (values && !(values instanceof Float64Array && (values.length === 0 || values.length % memberCount(set) === 0))) {
    throw fault("must have the same number of float64 values for each member");
  }
  const noun = kind === "point" ? "point" : "cell", count = countAt(mesh, noun);
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    if (member >= count) throw fault(`holds ${noun} ${member}, but the mesh has ${plural(count, noun)}`);
    if (kind !== "face") continue;
    const type = mesh.cells.types[member], face = members[++i];
    const faces = faceCount(mesh.cells, member);
    if (face >= faces) throw fault(`holds face ${face} of a ${cellTypeName(type)}, which has ${faces}`);
  }
}
