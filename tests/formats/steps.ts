// What the tests of the formats with time steps share.

import { shapeOf } from "../../core/mesh/cell_types.ts";
import { CellType, createMesh, readSeries } from "../../mod.ts";
import { assert } from "../assert.ts";
import { opener, writtenFiles } from "./trip.ts";

/** Reads every step of a file. Any warning fails the test, unless `onWarning` is given. */
export async function readSteps(bytes, options = {}) {
  return Array.fromAsync(await readSeries(bytes, { onWarning: assert.fail, ...options }));
}

/** Writes steps in memory, and reads them again. */
export async function stepsThrough(steps, format, options = {}) {
  const { name, files, warnings } = await writtenFiles(steps, format, options);
  return { steps: await readSteps(files.get(name), { open: opener(files) }), warnings, files };
}

const CORNERS = {
  [CellType.line]: "000 100",
  [CellType.triangle]: "000 100 010",
  [CellType.quad]: "000 100 110 010",
  [CellType.tetra]: "000 100 010 001",
  [CellType.pyramid]: "000 100 110 010 001",
  [CellType.wedge]: "000 100 010 001 101 011",
  [CellType.hexahedron]: "000 100 110 010 001 101 111 011",
};

/** One straight cell of each of the named types, side by side. */
export function straightCells(...names) {
  const points = [];
  const cells = names.map((type, cell) => {
    const { linear, between } = shapeOf(CellType[type]), first = points.length;
    const corners = CORNERS[linear].split(" ").map(([x, y, z]) => [Number(x) + 2 * cell, Number(y), Number(z)]);
    const centre = (ends) => [0, 1, 2].map((axis) => ends.reduce((sum, k) => sum + corners[k][axis], 0) / ends.length);
    points.push(...corners, ...between.map(centre));
    return { type, indices: points.slice(first).map((_, k) => first + k) };
  });
  return createMesh({ points: points.flat(), cells });
}

/** A cube as a polyhedron, and a tetrahedron on top of it. */
export function cubeAndTet(more = {}) {
  const faces = "0321 4567 0154 1265 2376 3047".split(" ").flatMap((ring) => [4, ...[...ring].map(Number)]);
  return createMesh({
    points: [...straightCells("hexahedron").points, 0, 0, 2],
    cells: {
      types: [42, 10],
      offsets: [0, 8, 12],
      indices: [0, 3, 2, 1, 4, 5, 6, 7, 4, 5, 7, 8],
      faces: [6, ...faces],
    },
    ...more,
  });
}

/** Three steps on two hexahedra, with a field at each location. */
export function smallRun() {
  const { points, cells } = straightCells("hexahedron", "hexahedron");
  return [0.25, 0.5, 2].map((time) =>
    createMesh({
      points,
      cells,
      time,
      fields: [
        { name: "velocity", location: "point", values: points.map((x) => x * time) },
        { name: "pressure", location: "cell", values: [time, -time] },
        { name: "energy", location: "mesh", values: [10 * time] },
      ],
    })
  );
}
