// Large and hostile meshes through the command line, there and back.

import { cellCount, createMesh, renumber, writeFile } from "../../mod.ts";
import { amend, impliedGeometry } from "../../plugin.ts";
import { MESHPACK } from "../cli/shell.ts";
import { hexBlock, sheet, tetBlock } from "../meshes.ts";
import { inFolder } from "../outside.ts";
import { below, seeded, shuffled } from "../random.ts";
import { markdown, megabytes, ratio, watch } from "./measure.ts";
import { rawSize } from "./samples.ts";

const COLUMNS = ["Mesh", "Cells", "Arrays, MB", "Seconds", "Time for 10x the cells", "Peak, MB", "Aim, MB"];

const noise = (length) => Float32Array.from({ length }, seeded(length));
const triangles = (count, points, corner) =>
  createMesh({
    points,
    cells: { type: "triangle", indices: Uint32Array.from({ length: 3 * count }, (_, i) => corner(i)) },
  });

/** Tetrahedra whose corners are drawn at random, but for the first `shared`, which all have in common. */
function tangle(count, shared) {
  const random = seeded(count), corner = (_, i) => i % 4 < shared ? i % 4 : below(random, count);
  return createMesh({
    points: noise(3 * count),
    cells: { type: "tetra", indices: Uint32Array.from({ length: 4 * count }, corner) },
  });
}

/** A name, the number of cells, and what makes a mesh with about so many. */
const SHAPES = [
  ["Tetrahedra", 1e7, (count) => tetBlock(Math.ceil(Math.cbrt(count / 6) - 0.05))],
  ["Hexahedra", 1e7, (count) => hexBlock(Math.ceil(Math.cbrt(count) - 0.05))],
  [
    "A fan of triangles",
    1e6,
    (count) => triangles(count, noise(3 * count + 6), (i) => i % 3 && Math.floor(i / 3) + i % 3),
  ],
  ["Separate triangles", 1e6, (count) => triangles(count, noise(9 * count), (i) => i)],
  ["Tetrahedra round one edge", 1e6, (count) => tangle(count, 2)],
  ["Tetrahedra of random points", 1e6, (count) => tangle(count, 0)],
  ["Tetrahedra, all points equal", 1e6, (count) => {
    const mesh = tetBlock(Math.ceil(Math.cbrt(count / 6) - 0.05));
    return { ...mesh, points: mesh.points.fill(1) };
  }],
];

/** Converts a mesh's file to a container and back, and checks that the file is the same. */
function trip(mesh, extension, raw = rawSize(mesh)) {
  return inFolder(async (folder) => {
    const [file, packed, back] = ["a" + extension, "a.mpk", "b" + extension].map((name) => `${folder}/${name}`);
    await writeFile(file, mesh);
    const runs = [watch(...MESHPACK, "convert", file, packed), watch(...MESHPACK, "convert", packed, back)];
    watch("cmp", file, back);
    return { runs, cells: cellCount(mesh), raw, size: Deno.statSync(file).size };
  });
}

function row(name, { runs, cells, raw }, small, aim = 2 * raw + 300e6) {
  const both = (show) => runs.map(show).join(" / ");
  return [
    name,
    cells.toLocaleString("en"),
    megabytes(raw),
    both(({ seconds }) => seconds.toFixed(1)),
    small ? both(({ seconds }, i) => ratio(seconds / small.runs[i].seconds * 10 * small.cells / cells)) : "",
    both(({ peak }) => megabytes(peak)),
    megabytes(aim),
  ];
}

export async function benchScale() {
  const rows = [];
  for (const [name, count, make] of SHAPES) {
    console.error(name);
    rows.push(row(name, await trip(make(count), ".vtk"), await trip(make(count / 10), ".vtk")));
  }
  const text = await trip(sheet(2330, "triangle", Float64Array), ".obj");
  rows.push(row(`An OBJ file of ${megabytes(text.size)} MB`, text));
  return markdown(COLUMNS, rows);
}

/** A float32 volume of n^3 points: waves with a little noise. */
function volume(n) {
  const random = seeded(n),
    axis = Float64Array.from({ length: n }, (_, i) => i),
    waves = axis.map((i) => Math.sin(i / 40));
  const wave = (i) => waves[i % n] * waves[Math.floor(i / n) % n] + waves[Math.floor(i / n / n)];
  const values = new Float32Array(n ** 3).map((_, i) => wave(i) + random() / 1000);
  const geometry = impliedGeometry({ kind: "image", dimensions: [n, n, n] }, [axis, axis, axis], {
    maxBytes: Infinity,
  });
  const fields = [{ name: "density", location: "point", components: 1, values }];
  return amend(geometry, { fields, sets: [], attachments: [], extras: {} });
}

/** The largest meshes, which need about 12 GB of memory to make. */
export async function benchLargest() {
  const fieldBytes = 4 * 512 ** 3, tetrahedra = tetBlock(282, Float32Array);
  const rows = [
    row("A volume of 512³", await trip(volume(512), ".vtk", fieldBytes), undefined, 3 * fieldBytes + 200e6),
    row("Tetrahedra in a regular order", await trip(tetrahedra, ".vtk")),
  ];
  const cells = shuffled(cellCount(tetrahedra), seeded(1));
  rows.push(row("The same, shuffled", await trip(renumber(tetrahedra, { cells }), ".vtk")));
  const [columns, ...rest] = [COLUMNS, ...rows].map((row) => row.toSpliced(4, 1));
  return markdown(columns, rest);
}
