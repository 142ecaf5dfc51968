import { CellFaces } from "../../core/geometry/cell_faces.ts";
import { shapeOf } from "../../mod.ts";

/** The signed size of each cell of the dimension: a volume by its faces as they are wound, or an area seen from +z. */
export function signedSizes(mesh, dimension = 3) {
  const faces = new CellFaces(mesh), at = (corner) => mesh.points.subarray(3 * faces.point(corner));
  return [...mesh.cells.types].flatMap((type, cell) => {
    if (shapeOf(type).dimension !== dimension) return [];
    let size = 0;
    for (let face = 0, count = faces.load(cell); face < count; face++) {
      const [start, end] = faces.starts.values.subarray(face);
      for (let corner = start + 2; corner < end; corner++) {
        const [a, b, c] = [start, corner - 1, corner].map(at);
        const across = (x, y) => (b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]);
        size += dimension === 2 ? 3 * across(0, 1) : a[0] * across(1, 2) + a[1] * across(2, 0) + a[2] * across(0, 1);
      }
    }
    return size / 6;
  });
}

/** The members of each set, by its name. */
export function membersOf({ sets }) {
  return Object.fromEntries(sets.map(({ name, members }) => [name, [...members]]));
}
