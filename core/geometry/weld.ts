import { gather, sequence } from "../arrays/arrays.ts";
import { mapFacePoints } from "../mesh/cells.ts";
import { firstEqualRows, membership } from "./equal_rows.ts";
import { type Mesh, pointCount } from "../mesh/mesh.ts";
import { renumber } from "./renumber.ts";

/**
 * Makes one point of those that are equal in every bit of their coordinates and point fields, and lie in the same
 * sets. The points that stay keep their order, and every cell stays. A mesh with no such points is returned as it is.
 */
export function weld(mesh: Mesh): Mesh {
  return weldTo(mesh, firstEqualPoints(mesh));
}

/** For each point: the first that {@linkcode weld} takes to be the same. */
export function firstEqualPoints(mesh: Mesh): Uint32Array {
  const fields = mesh.fields.filter((field) => field.location === "point").map((field) => field.values);
  const classes = membership(mesh.sets.filter((set) => set.kind === "point"), pointCount(mesh));
  return firstEqualRows([mesh.points, ...fields, ...classes], pointCount(mesh));
}

/** Puts the point `firsts[i]` in the place of each point `i`. */
export function weldTo(mesh: Mesh, firsts: Uint32Array): Mesh {
  const points = sequence(firsts.length).filter((point) => firsts[point] === point);
  if (points.length === firsts.length) return mesh;
  const { indices, faces } = mesh.cells;
  const cells = {
    ...mesh.cells,
    indices: gather(firsts, indices),
    ...faces && { faces: mapFacePoints(faces, (point) => firsts[point]) },
  };
  return renumber({ ...mesh, cells }, { points });
}
