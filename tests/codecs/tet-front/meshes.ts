// Tetrahedral meshes, as a list of coordinates and a list of cells that a test can cut and glue.

import { CellBuilder } from "../../../core/mesh/cells.ts";
import { createMesh } from "../../../core/mesh/create_mesh.ts";
import { seeded } from "../../random.ts";

const TYPE_OF_SIZE = { 1: 1, 2: 3, 3: 5, 4: 10, 8: 12, 10: 24 };

export function toMesh({ points, cells }) {
  const builder = new CellBuilder();
  for (const cell of cells) {
    for (const point of cell) builder.node(point);
    builder.close(TYPE_OF_SIZE[cell.length]);
  }
  return createMesh({ points: Float64Array.from(points.flat()), cells: builder.finish() });
}

const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** The Delaunay mesh of random points in a cube, by Bowyer and Watson's insertion. Some cells at the hull are missing. */
export function delaunay(count, seed = 0) {
  const random = seeded(seed), points = Array.from({ length: count }, () => [random(), random(), random()]);
  const all = [...points, [-9, -9, -9], [40, -9, -9], [-9, 40, -9], [-9, -9, 40]];
  const withSphere = (cell) => {
    const origin = all[cell[0]], [a, b, c] = cell.slice(1).map((point) => minus(all[point], origin));
    const [bc, ca, ab] = [cross(b, c), cross(c, a), cross(a, b)], scale = 2 * dot(a, bc);
    const arm = origin.map((_, k) => (dot(a, a) * bc[k] + dot(b, b) * ca[k] + dot(c, c) * ab[k]) / scale);
    return { cell, centre: origin.map((x, k) => x + arm[k]), square: dot(arm, arm) };
  };
  let spheres = [withSphere([count, count + 1, count + 2, count + 3])];
  points.forEach(([x, y, z], point) => {
    const cavity = new Map();
    spheres = spheres.filter(({ cell: [a, b, c, d], centre, square }) => {
      if ((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2 > square) return true;
      for (const face of [[a, b, c], [a, d, b], [b, d, c], [c, d, a]]) {
        const key = face.toSorted().join();
        if (!cavity.delete(key)) cavity.set(key, face);
      }
      return false;
    });
    for (const face of cavity.values()) spheres.push(withSphere([...face, point]));
  });
  return { points, cells: spheres.map(({ cell }) => cell).filter((cell) => Math.max(...cell) < count) };
}

/** The cells for which `test` holds become quadratic. Their new nodes are numbered along the sorted edges. */
export function quadratic({ points, cells }, test = () => true) {
  const edgesOf = (cell) =>
    [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]].map(([i, j]) =>
      Math.min(cell[i], cell[j]) * points.length + Math.max(cell[i], cell[j])
    );
  const edges = [...new Set(cells.flatMap(edgesOf))].sort((a, b) => a - b);
  const nodes = new Map(edges.map((edge, i) => [edge, points.length + i]));
  const middle = (edge) =>
    points[edge % points.length].map((x, k) => (x + points[Math.floor(edge / points.length)][k]) / 2);
  return {
    points: [...points, ...edges.map(middle)],
    cells: cells.map((cell) => test(cell) ? [...cell, ...edgesOf(cell).map((edge) => nodes.get(edge))] : cell),
  };
}

/** Both meshes, with `shared` corners of a cell of the second replaced by those of a cell of the first. */
export function glued(first, second, shared) {
  const from = second.cells.at(-1)?.slice(0, shared) ?? [], to = first.cells[0] ?? from;
  const place = (point) => from.includes(point) ? to[from.indexOf(point)] : point + first.points.length;
  return {
    points: [...first.points, ...second.points.map(([x, y, z]) => [x + 1, y, z])],
    cells: [...first.cells, ...second.cells.map((cell) => cell.map(place))],
  };
}
