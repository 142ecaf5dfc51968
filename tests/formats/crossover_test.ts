// Labels, groups and boundaries between Gambit, Gmsh and Medit.

import { gridCells } from "../../core/mesh/cells.ts";
import { createMesh } from "../../mod.ts";
import { assert } from "../assert.ts";
import { readText } from "../io.ts";
import { fixtureText, nodesOf, setsOf, through, valuesOf } from "./elements.ts";

const FORMATS = ["gambit", "gmsh", "medit"];
const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1];
const cells = { types: [10, 5, 10], offsets: [0, 4, 7, 11], indices: [0, 1, 2, 3, 0, 1, 2, 0, 2, 1, 4] };

Deno.test("in the order tet, triangle, tet each value stays with its cell", async () => {
  const mesh = createMesh({ points, cells, fields: [{ name: "value", location: "cell", values: [0, 1, 2] }] });
  for (const mshVersion of ["2.2", "4.1"]) {
    const gmsh = await through(mesh, "gmsh", { mshVersion });
    assert.deepEqual([gmsh.mesh.cells, valuesOf(gmsh.mesh, "value"), gmsh.warnings], [mesh.cells, [0, 1, 2], []]);
  }
  const gambit = (await through(mesh, "gambit")).mesh;
  assert.deepEqual(gambit.cells, mesh.cells);
  assert.deepEqual(gambit.sets.map(({ name, members }) => [name, ...members]), [["0", 0], ["1", 1], ["2", 2]]);
  for (const source of [mesh, gambit]) {
    const medit = await through(source, "medit");
    assert.deepEqual([[...medit.mesh.cells.types], valuesOf(medit.mesh, "label")], [[10, 10, 5], [0, 2, 1]]);
    assert.match(String(medit.warnings), /order of the cells/);
  }
});

Deno.test("Gambit's faces become cells that point outward, and faces again", async () => {
  const mesh = await readText(fixtureText("gambit/mixed.neu"));
  const { mesh: gmsh, warnings } = await through(mesh, "gmsh");
  assert.deepEqual([3, 4, 5, 6].map((cell) => nodesOf(gmsh, cell)), [[0, 2, 3, 1], [1, 3, 7, 5], [5, 7, 8], [8]]);
  assert.deepEqual(setsOf(gmsh), [
    ["probes", "cell", 1, [6, 7]],
    ["wall 2", "cell", 1, [3, 4, 5]],
    ["still air", "cell", 1, [1, 2]],
    ["stone", "cell", 5, [0]],
  ]);
  assert.match(String(warnings), /"probes" loses the values/);
  const { mesh: back } = await through(gmsh, "gambit"), wall = back.sets.find(({ name }) => name === "wall 2");
  assert.deepEqual([back.cells, valuesOf(back, "id")], [mesh.cells, [1, 2, 7]]);
  assert.deepEqual([...wall.members], [0, 1, 0, 4, 1, 2]);
  assert.deepEqual(setsOf(back).find(([name]) => name === "probes"), ["probes", "point", 24, [2, 8]]);
});

Deno.test("the face of a curved cell keeps its mid-side nodes", async () => {
  const { mesh } = await through(await readText(fixtureText("gambit/plane.neu")), "medit");
  assert.deepEqual([mesh.cells.types[1], nodesOf(mesh, 1), valuesOf(mesh, "label")], [21, [2, 4, 3], [1, 1]]);
});

Deno.test("a triangle between two cells becomes the face that it points away from", async () => {
  const mesh = createMesh({ points, cells, sets: [{ name: "cut", kind: "cell", members: [1] }] });
  assert.deepEqual(setsOf((await through(mesh, "gambit")).mesh), [["cut", "face", 6, [1, 3]]]);
});

Deno.test("Medit's labels come back from Gmsh, Gambit and VTK", async () => {
  const mesh = await readText(fixtureText("medit/labels.mesh"));
  for (const format of ["gmsh", "gambit", "vtk"]) {
    const { mesh: back } = await through((await through({ ...mesh, sets: [] }, format)).mesh, "medit");
    const labels = valuesOf(back, "label").map((label, cell) => `${label}: ${nodesOf(back, cell)}`);
    assert.deepEqual(labels.sort(), ["1: 0,1,2,3", "2: 0,2,1,4", "7: 0,1,3", "9: 0,1"], format);
    assert.deepEqual(valuesOf(back, "label", "point"), [1, 0, 0, 2, 0], format);
  }
});

Deno.test("Medit's labels become groups although the file has ridges and corners", async () => {
  const mesh = await readText(fixtureText("medit/labels.mesh"));
  for (const format of ["gmsh", "gambit"]) {
    const names = (await through(mesh, format)).mesh.sets.map(({ name }) => name);
    for (const name of ["1", "2", "7", "9", "Corners", "Ridges"]) assert.ok(names.includes(name), `${format} ${name}`);
  }
});

Deno.test("an array of materials from VTK makes physical groups, and stays an array", async () => {
  const fields = [{ name: "MaterialID", location: "cell", values: Uint8Array.of(4, 0, 6) }];
  const { mesh } = await through(createMesh({ points, cells, fields }), "gmsh");
  assert.deepEqual(setsOf(mesh), [["0", "cell", 1, [1]], ["4", "cell", 4, [0]], ["6", "cell", 6, [2]]]);
  assert.deepEqual(valuesOf(mesh, "MaterialID"), [4, 0, 6]);
});

Deno.test("any name stays a name in Gambit and Gmsh", async () => {
  const names = [
    "",
    " a ",
    'say "so"',
    "two\nlines",
    "/x",
    "7",
    "1 1 1 0 6",
    "Straße 熱",
    "50%",
    "x".repeat(40) + " 1",
  ];
  for (const [format, kind] of [["gambit", "cell"], ["gambit", "point"], ["gmsh", "cell"]]) {
    const sets = names.map((name, i) => ({ name, kind, members: [0], code: i + 1 }));
    assert.deepEqual((await through(createMesh({ points, cells, sets }), format)).mesh.sets.map((s) => s.name), names);
  }
});

Deno.test("voxels, polygons and polylines become elements, and the rest is reported", async () => {
  const voxel = gridCells({ kind: "image", dimensions: [2, 2, 2] }).indices;
  const mesh = createMesh({
    points: Array.from({ length: 24 }, (_, i) => Math.floor(i / 3) >> i % 3 & 1),
    cells: [
      { type: "voxel", indices: voxel },
      { type: "polygon", size: 4, indices: [0, 1, 3, 2] },
      { type: "triangleStrip", size: 4, indices: [0, 1, 2, 3] },
      { type: "polyLine", size: 3, indices: [0, 1, 3] },
      { type: "convexPointSet", size: 4, indices: [0, 1, 2, 4] },
    ],
    fields: [{ name: "note", location: "mesh", values: ["x"] }],
  });
  for (const format of FORMATS) {
    const { mesh: back, warnings } = await through(mesh, format);
    assert.deepEqual([[...back.cells.types], nodesOf(back, 0)], [[12, 9, 5, 5, 3, 3], [0, 1, 3, 2, 4, 5, 7, 6]]);
    for (const word of ["convexPointSet", "polyLine", "strips", '"note"']) {
      assert.ok(String(warnings).includes(word), word);
    }
  }
});
