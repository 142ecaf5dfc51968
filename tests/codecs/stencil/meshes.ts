// Fields as solvers and filters write them, computed apart from the codec.

import { createMesh } from "../../../mod.ts";
import { tetBlock } from "../../meshes.ts";
import { seeded } from "../../random.ts";

export function noise(length, seed, Type = Float32Array) {
  const random = seeded(seed);
  return Type.from({ length }, () => 1 + random() + random() / 2 ** 30);
}

const nodesOf = ({ cells: { offsets, indices } }, cell) => [...indices.subarray(offsets[cell], offsets[cell + 1])];
const meanOf = (numbers) => numbers.reduce((sum, x) => sum + x) / numbers.length;

export function cellMeans(mesh, values) {
  return Float32Array.from(mesh.cells.types, (_, cell) => meanOf(nodesOf(mesh, cell).map((point) => values[point])));
}

/** The weighted mean of the cells at each point. */
export function atPoints(mesh, values, components, weightOf) {
  const sums = new Float64Array(components * mesh.points.length / 3), totals = sums.slice();
  mesh.cells.types.forEach((_, cell) => {
    for (const point of nodesOf(mesh, cell)) {
      const weight = weightOf(point, cell);
      for (let k = 0; k < components; k++) {
        sums[components * point + k] += weight * values[components * cell + k];
        totals[components * point + k] += weight;
      }
    }
  });
  return Float32Array.from(sums, (sum, i) => sum / totals[i]);
}

/** Noise on tetrahedra, whose centroid is the mean of their corners, and on the points by inverse distance. */
export function solverStep(n, seed) {
  const mesh = tetBlock(n, Float32Array, 0.1 * seed), { points, cells } = mesh;
  const flow = noise(3 * cells.types.length, seed);
  const weightOf = (point, cell) =>
    1 /
    Math.hypot(
      ...[0, 1, 2].map((k) => points[3 * point + k] - meanOf(nodesOf(mesh, cell).map((p) => points[3 * p + k]))),
    );
  return createMesh({
    ...mesh,
    fields: [
      { name: "point flow", location: "point", components: 3, values: atPoints(mesh, flow, 3, weightOf) },
      { name: "cell flow", location: "cell", components: 3, values: flow },
    ],
  });
}
