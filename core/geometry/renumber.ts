import { gather, sequence } from "../arrays/arrays.ts";
import { mapFacePoints, polyhedronOffsets } from "../mesh/cells.ts";
import { List } from "../arrays/list.ts";
import {
  cellCount,
  type Cells,
  type Field,
  memberCount,
  type Mesh,
  type MeshSet,
  NO_INDEX,
  pointCount,
  type Reordering,
} from "../mesh/mesh.ts";
import { rotatedFace, rotatedNode } from "./rotations.ts";

/**
 * The mesh in a new order. Fields and sets follow, and the members of each set are sorted.
 * The order may leave out cells, and points that no remaining cell uses; it names nothing twice.
 */
export function renumber(mesh: Mesh, order: Reordering): Mesh {
  const newPoints = order.points && placesIn(order.points, pointCount(mesh));
  const newCells = order.cells && mesh.sets.length > 0 ? placesIn(order.cells, cellCount(mesh)) : undefined;
  const { types, offsets, corners } = traceCorners(mesh.cells, order);
  const rows = { point: order.points, cell: order.cells, corner: corners, mesh: undefined };
  const fields = mesh.fields.map((field) => takeRows(field, rows[field.location]));

  // The corners are not needed again, so their array becomes the indices.
  const indices = corners, old = mesh.cells.indices;
  for (let i = 0; i < indices.length; i++) indices[i] = newPoints ? newPoints[old[corners[i]]] : old[corners[i]];
  let faces = order.cells ? takeFaces(mesh.cells, order.cells) : mesh.cells.faces;
  if (faces && newPoints) faces = mapFacePoints(faces, (point) => newPoints[point]);
  const cells = { types, offsets, indices, ...faces?.length && { faces } };

  const { grid: _, ...rest } = mesh;
  return {
    ...rest,
    points: order.points ? gather(mesh.points, order.points, 3) : mesh.points,
    cells,
    fields,
    sets: mesh.sets.map((set) => renumberSet(set, set.kind === "point" ? newPoints : newCells, cells, order.rotations)),
  };
}

/** The cells for which `keep` is true, with their fields and sets. The points all stay. */
export function keepCells(mesh: Mesh, keep: (type: number, cell: number) => boolean): Mesh {
  const cells = sequence(cellCount(mesh)).filter((cell) => keep(mesh.cells.types[cell], cell));
  return cells.length === cellCount(mesh) ? mesh : renumber(mesh, { cells });
}

/** The field whose row `i` is the old row `rows[i]`. An indexed field keeps its values and gets new indices. */
export function takeRows(field: Field, rows: Uint32Array | undefined): Field {
  if (!rows) return field;
  if (field.indices) return { ...field, indices: gather(field.indices, rows) };
  return { ...field, values: gather(field.values, rows, field.components) };
}

/** The new place of each of `count` old things, or NO_INDEX. */
function placesIn(order: Uint32Array, count: number): Uint32Array {
  const places = new Uint32Array(count).fill(NO_INDEX);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}

/** The layout of the reordered cells, and the old place of each of their corners. */
function traceCorners(old: Cells, { cells, rotations }: Reordering): Omit<Cells, "indices"> & { corners: Uint32Array } {
  const types = cells ? gather(old.types, cells) : old.types;
  const offsets = cells ? new Uint32Array(cells.length + 1) : old.offsets;
  for (let i = 0; cells && i < cells.length; i++) {
    offsets[i + 1] = offsets[i] + old.offsets[cells[i] + 1] - old.offsets[cells[i]];
  }
  const corners = new Uint32Array(offsets[types.length]);
  for (let i = 0; i < types.length; i++) {
    const from = old.offsets[cells ? cells[i] : i], to = offsets[i], size = offsets[i + 1] - to;
    for (let k = 0; k < size; k++) {
      corners[to + k] = from + (rotations ? rotatedNode(types[i], size, rotations[i], k) : k);
    }
  }
  return { types, offsets, corners };
}

function takeFaces(cells: Cells, order: Uint32Array): Uint32Array | undefined {
  if (!cells.faces) return undefined;
  const offsets = polyhedronOffsets(cells), faces = new List("uint32");
  for (const cell of order) for (let at = offsets[cell]; at < offsets[cell + 1]; at++) faces.push(cells.faces[at]);
  return faces.finish();
}

function renumberSet(set: MeshSet, places: Uint32Array | undefined, cells: Cells, rotations?: Uint32Array): MeshSet {
  const width = set.kind === "face" ? 2 : 1, members = set.members.slice();
  for (let i = 0; i < members.length; i += width) {
    const member = members[i] = places ? places[members[i]] : members[i];
    if (width === 1 || !rotations || member === NO_INDEX) continue;
    const size = cells.offsets[member + 1] - cells.offsets[member];
    members[i + 1] = rotatedFace(cells.types[member], size, rotations[member], members[i + 1]);
  }
  if (width === 1 && !set.values) return { ...set, members: members.filter((member) => member !== NO_INDEX).sort() };
  const rows = sequence(memberCount(set)).filter((row) => members[width * row] !== NO_INDEX).sort((a, b) =>
    members[width * a] - members[width * b] || members[width * a + width - 1] - members[width * b + width - 1]
  );
  const values = set.values?.length ? gather(set.values, rows, set.values.length / memberCount(set)) : set.values;
  return { ...set, members: gather(members, rows, width), ...values && { values } };
}
