// The meshes to measure: generated ones, or those in files.

import { basename, dirname } from "node:path";
import { CellType, createMesh, readFile, registry } from "../../mod.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../meshes.ts";
import { seeded } from "../random.ts";
import { isRun, stepsOfRun } from "./results.ts";

function withHeat(mesh) {
  const { points } = mesh, heat = (_, i) => 300 + 20 * Math.sin(3 * points[3 * i]) * Math.cos(2 * points[3 * i + 1]);
  return createMesh({
    ...mesh,
    fields: [{ name: "heat", values: Float32Array.from({ length: points.length / 3 }, heat) }],
  });
}

/** A rough surface as a scanner's text file has it, with six decimals. */
function scan(n) {
  const mesh = sheet(n, "triangle", Float64Array), random = seeded(n);
  return { ...mesh, points: mesh.points.map((x) => +(x + 0.3 * random() / n).toFixed(6)) };
}

const GENERATED = {
  "hexahedra": () => withHeat(hexBlock(40, Float32Array)),
  "hexahedra, shuffled": () => scramble(hexBlock(30)),
  "tetrahedra": () => withHeat(tetBlock(32)),
  "tetrahedra, shuffled": () => scramble(tetBlock(32)),
  "scan": () => scan(220),
  "scan, shuffled": () => scramble(scan(220)),
  "point cloud": () => withHeat(createMesh({ points: scramble(tetBlock(45, Float32Array, 1)).points })),
};

function filesAt(path) {
  if (!Deno.statSync(path).isDirectory) return [path];
  const entries = [...Deno.readDirSync(path)].filter(({ name, isDirectory }) =>
    isDirectory || isRun(name) || registry.formatOfName(name)
  );
  return entries.map(({ name }) => `${path}/${name}`).sort().flatMap(filesAt);
}

/**
 * `{ name, path, mesh }` for each mesh in these files and folders, or for each generated one if there are none.
 * A solver run gives its last step.
 */
export async function loadSamples(paths) {
  if (paths.length === 0) return Object.entries(GENERATED).map(([name, make]) => ({ name, mesh: make() }));
  const samples = [];
  for (const file of paths.flatMap(filesAt)) {
    await (isRun(file) ? stepsOfRun(file).then((steps) => steps.at(-1)) : readFile(file)).then(
      (mesh) => samples.push({ name: `${basename(dirname(file))}/${basename(file)}`, path: file, mesh }),
      (error) => console.error(`left out: ${error.message}`),
    );
  }
  return samples;
}

/** Whether a mesh has cells, and all of one of these types. */
export function isAll({ cells: { types } }, ...names) {
  const numbers = names.map((name) => CellType[name]);
  return types.length > 0 && types.every((type) => numbers.includes(type));
}

/** The numeric arrays that a general compressor must store. Cells of one type need no types and no offsets. */
export function arraysOf({ points, cells, fields, sets }) {
  const { types, offsets, indices, faces } = cells;
  const isUniform = types.every((type, i) => type === types[0] && offsets[i + 1] - offsets[i] === offsets[1]);
  return [
    points,
    indices,
    faces,
    ...isUniform ? [] : [types, offsets],
    ...fields.flatMap(({ values, indices }) => [values, indices]),
    ...sets.flatMap(({ members, values }) => [members, values]),
  ].filter((array) => ArrayBuffer.isView(array) && array.length > 0);
}

export const rawSize = (mesh) => arraysOf(mesh).reduce((sum, array) => sum + array.byteLength, 0);
