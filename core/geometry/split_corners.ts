import { gather, sequence } from "../arrays/arrays.ts";
import { CellType } from "../mesh/cell_types.ts";
import { mapFacePoints, polyhedronOffsets } from "../mesh/cells.ts";
import { inheritSets } from "./child_cells.ts";
import { firstEqualRows } from "./equal_rows.ts";
import { type Cells, type Field, type Mesh, pointCount } from "../mesh/mesh.ts";
import { takeRows } from "./renumber.ts";

/**
 * Turns the corner fields into point fields, with one point for each distinct combination of a point and the values
 * at its corners. The points keep their numbers, and their copies follow them at the end. A corner without a value,
 * and a point that no cell uses, get zeros. A mesh without corner fields is returned as it is.
 */
export function splitCorners(mesh: Mesh): Mesh {
  if (!mesh.fields.some((field) => field.location === "corner")) return mesh;
  const old = mesh.cells.indices, count = pointCount(mesh), fields = mesh.fields.map(spelledOut);
  const columns = fields.filter((field) => field.location === "corner").map((field) => field.values);
  const firsts = firstEqualRows([old, ...columns], old.length);

  // For each new point: the old point, and a corner that has its values, or one past the last corner.
  const allParents = new Uint32Array(count + old.length), allCorners = allParents.slice().fill(old.length);
  for (let point = 0; point < count; point++) allParents[point] = point;
  const indices = new Uint32Array(old.length);
  let total = count;
  for (let corner = 0; corner < old.length; corner++) {
    if (firsts[corner] < corner) indices[corner] = indices[firsts[corner]];
    else {
      const point = indices[corner] = allCorners[old[corner]] === old.length ? old[corner] : total++;
      allParents[point] = old[corner];
      allCorners[point] = corner;
    }
  }

  const parents = allParents.subarray(0, total), corners = allCorners.subarray(0, total);
  const { grid, ...rest } = mesh;
  return {
    ...rest,
    ...grid && total === count && { grid },
    points: gather(mesh.points, parents, 3),
    cells: { ...mesh.cells, indices, ...mesh.cells.faces && { faces: splitFaces(mesh.cells, indices, count) } },
    fields: fields.map((field) =>
      field.location === "corner"
        ? { ...takeRows(field, corners), location: "point" }
        : takeRows(field, field.location === "point" ? parents : undefined)
    ),
    sets: inheritSets(mesh.sets, "point", parents, count),
  };
}

function spelledOut({ indices, ...field }: Field): Field {
  return takeRows(field, indices);
}

/** The faces of the polyhedra, each over the new points of its own cell. */
function splitFaces(cells: Cells, indices: Uint32Array, count: number): Uint32Array {
  const faces = cells.faces!.slice(), starts = polyhedronOffsets(cells);
  const copies = sequence(count);
  cells.types.forEach((type, cell) => {
    if (type !== CellType.polyhedron) return;
    for (let at = cells.offsets[cell]; at < cells.offsets[cell + 1]; at++) copies[cells.indices[at]] = indices[at];
    faces.set(mapFacePoints(faces.subarray(starts[cell], starts[cell + 1]), (point) => copies[point]), starts[cell]);
  });
  return faces;
}
