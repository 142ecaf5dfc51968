// The meshes that samples are made of, beside the fixtures.

import { CellType, shapeOf } from "../../core/mesh/cell_types.ts";
import { createMesh } from "../../mod.ts";
import { randomMesh } from "../arbitrary.ts";
import { asPolyhedra, hexBlock, refined, scramble, sheet, tetBlock } from "../meshes.ts";

/** What no fixture has: a concave polygon, and curved cells under the title that starts Gmsh's dialect of Gambit. */
export function rareMeshes() {
  const points = [0, 0, 0, 3, 0, 0, 3, 3, 0, 2, 1, 0, 1, 3, 0, 1, 1, 0, 0, 3, 0];
  const concave = createMesh({ points, cells: { type: "polygon", size: 7, indices: [0, 1, 2, 3, 4, 5, 6] } });
  return [concave, { ...curved(tetBlock(1, Float32Array)), title: "Gmsh mesh" }];
}

/** Tetrahedra with a node on each edge, numbered in the order of the edges. */
function curved({ points, cells: { types, indices } }) {
  const count = points.length / 3,
    cells = Array.from(types, (_, cell) => [...indices.subarray(4 * cell, 4 * cell + 4)]);
  const edgesOf = (nodes) =>
    shapeOf(CellType.tetra10).between.map(([a, b]) =>
      count * Math.min(nodes[a], nodes[b]) + Math.max(nodes[a], nodes[b])
    );
  const edges = [...new Set(cells.flatMap(edgesOf))].sort((a, b) => a - b);
  const middle = (edge) =>
    [0, 1, 2].map((k) => (points[3 * Math.floor(edge / count) + k] + points[3 * (edge % count) + k]) / 2);
  return createMesh({
    points: Float32Array.of(...points, ...edges.flatMap(middle)),
    cells: {
      type: "tetra10",
      indices: cells.flatMap((nodes) => [...nodes, ...edgesOf(nodes).map((edge) => count + edges.indexOf(edge))]),
    },
  });
}

/** Regular meshes, which the special codecs take, between irregular ones. */
export function generatedMeshes() {
  const grid = createMesh({ points: hexBlock(3).points, grid: { kind: "curvilinear", dimensions: [4, 4, 4] } });
  const cloud = createMesh({ points: tetBlock(3, Float32Array).points });
  const regular = [hexBlock(2), tetBlock(2), sheet(4), sheet(4, "quad"), grid, cloud, curved(tetBlock(1))]
    .map(withFields).concat(asPolyhedra(hexBlock(2)), refined(12, 30));
  return Array.from({ length: 72 }, (_, i) => {
    const mesh = regular[(i >> 1) % regular.length];
    return i % 2 ? randomMesh(i) : i % 36 < 18 || mesh.grid ? mesh : scramble(mesh, i);
  });
}

function withFields(mesh) {
  const { points, cells: { types, indices } } = mesh, hasFaces = types.length > 0 && !mesh.grid;
  const rounded = Float64Array.from(points, (x) => +x.toFixed(3));
  return createMesh({
    ...mesh,
    fields: [
      { name: "normal", location: "point", components: 3, role: "normal", values: rounded },
      { name: "part", location: "cell", values: Int32Array.from(types, (_, cell) => cell >> 2) },
      { name: "uv", location: "corner", components: 3, values: Float32Array.from(points), indices },
    ],
    sets: hasFaces
      ? [{ name: "wall", kind: "face", members: [0, 0, 1, 0, 2, 1] }, { name: "a", kind: "cell", members: [1, 2, 5] }]
      : [],
  });
}

/** Four time steps of a mesh. */
export function moving(mesh) {
  return [0, 1, 2, 3].map((time) => ({ ...mesh, time, points: mesh.points.map((x) => x * (1 + time / 64)) }));
}
