// Generated meshes, for tests and benchmarks.

import { CellType, shapeOf } from "../core/mesh/cell_types.ts";
import { gridCells } from "../core/mesh/cells.ts";
import { createMesh } from "../core/mesh/create_mesh.ts";
import { renumber } from "../core/geometry/renumber.ts";
import { rotationCount } from "../core/geometry/rotations.ts";
import { seeded, shuffled } from "./random.ts";

function gridPoints([nx, ny, nz], Type, place) {
  const points = new Type(3 * nx * ny * nz);
  for (let i = 0; i < nx * ny * nz; i++) {
    points.set(place(i % nx / (nx - 1), Math.floor(i / nx) % ny / (ny - 1), Math.floor(i / nx / ny) / (nz - 1)), 3 * i);
  }
  return points;
}

/** Splits each cell by a table of its corners. */
function split({ types, indices }, table) {
  const size = indices.length / types.length, result = new Uint32Array(types.length * table.length);
  for (let i = 0; i < result.length; i++) {
    result[i] = indices[Math.floor(i / table.length) * size + table[i % table.length]];
  }
  return result;
}

/** A bent block of n x n x n hexahedra, in a coherent order. */
export function hexBlock(n, Type = Float64Array) {
  const dimensions = [n + 1, n + 1, n + 1];
  const points = gridPoints(
    dimensions,
    Type,
    (x, y, z) => [(1 + x) * Math.cos(y), (1 + x) * Math.sin(y), z + x * y / 5],
  );
  return createMesh({ points, cells: gridCells({ kind: "curvilinear", dimensions }) });
}

/** The same block with six tetrahedra for each hexahedron, and its points moved by up to `jitter` of a cell. */
export function tetBlock(n, Type = Float64Array, jitter = 0.3) {
  const { points, cells } = hexBlock(n, Type), random = seeded(n);
  const indices = split(cells, [0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6]);
  return createMesh({
    points: points.map((x) => x + jitter * (random() - 0.5) / n),
    cells: { type: "tetra", indices },
  });
}

/** A rolling sheet of n x n quads, or twice as many triangles. */
export function sheet(n, type = "triangle", Type = Float32Array) {
  const dimensions = [n + 1, n + 1, 1], quads = gridCells({ kind: "curvilinear", dimensions });
  const points = gridPoints(
    dimensions,
    Type,
    (x, y) => [x + y * y / 9, y + x * x / 7, Math.sin(7 * x) * Math.cos(5 * y) / 8],
  );
  return createMesh({ points, cells: type === "quad" ? quads : { type, indices: split(quads, [0, 1, 2, 0, 2, 3]) } });
}

/** The mesh with its points and cells in a random order, and each cell turned at random. */
export function scramble(mesh, seed = 0) {
  const random = seeded(seed), { types, offsets } = mesh.cells, cells = shuffled(types.length, random);
  const rotations = cells.map((cell) => random() * rotationCount(types[cell], offsets[cell + 1] - offsets[cell]));
  return renumber(mesh, { points: shuffled(mesh.points.length / 3, random), cells, rotations });
}

/** The same volume cells as polyhedra. Each lists its points in rising order, as OpenFOAM's exporter does. */
export function asPolyhedra({ points, cells: { types, offsets, indices } }) {
  const sorted = indices.slice(), faces = [];
  types.forEach((type, cell) => {
    const rings = shapeOf(type).faces.map((face) => [face.length, ...face.map((k) => indices[offsets[cell] + k])]);
    faces.push(rings.length, ...rings.flat());
    sorted.subarray(offsets[cell], offsets[cell + 1]).sort();
  });
  return createMesh({
    points,
    cells: { types: types.map(() => CellType.polyhedron), offsets, indices: sorted, faces },
  });
}

/** A cloud of `seeds` random points, and then `centres` more, each in the middle of an empty sphere through four. */
export function refined(seeds, centres) {
  const random = seeded(seeds), anywhere = () => [random(), random(), random()];
  const points = Array.from({ length: seeds }, anywhere), distance = (a, b) => Math.hypot(...a.map((x, k) => x - b[k]));
  const nearest = (to) => points.map((p) => [distance(p, to), p]).sort((a, b) => a[0] - b[0]).map(([, p]) => p);
  const determinant = ([a, b, c]) =>
    a.reduce((sum, x, k) => sum + x * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0);
  while (points.length < seeds + centres) {
    // Cramer's rule, for the three planes that bisect the edges from the first point.
    const [first, ...others] = nearest(anywhere()).slice(0, 4), rows = others.map((p) => p.map((x, k) => x - first[k]));
    const replaced = (k) => rows.map((row) => row.with(k, Math.hypot(...row) ** 2 / 2));
    const centre = first.map((x, k) => x + determinant(replaced(k)) / determinant(rows));
    const isEmpty = distance(nearest(centre)[0], centre) > 0.999999 * distance(first, centre);
    if (isEmpty && centre.every((x) => x > 0 && x < 1)) points.push(centre);
  }
  return createMesh({ points: points.flat() });
}
