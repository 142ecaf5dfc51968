// What the writers do so that other programs take their files. tests/slow/peers_test.ts asks those programs.

import { compareMeshes, createMesh, readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { readText, written } from "../io.ts";
import { root } from "../outside.ts";
import { trip } from "./trip.ts";

const load = (name) => readFile(`${root}tests/cases/${name}`, { onWarning() {} });

Deno.test("a solver gets no ghost or hidden cell", async () => {
  for (const mesh of [await load("vtk/ghostlevels.vtk"), await load("vtk/blanking.vtk")]) {
    for (const format of ["gmsh", "medit", "abaqus", "nastran", "unv", "exodus", "gambit"]) {
      const { copy, warnings } = await trip(mesh, format);
      assert.equal(copy.cells.types.length, 1, format);
      assert.match(warnings.join(), /1 ghost or hidden cell is left out/);
    }
  }
});

Deno.test("the labels 0 and 1 are two properties in Nastran", async () => {
  const { text } = await written(await load("vtk/label-zero.vtk"), { format: "nastran" });
  assert.deepEqual(Array.from(text.matchAll(/^CTRIA3.{10}(.{8})/gm), ([, property]) => Number(property)), [1, 2]);
});

Deno.test("PLY has its faces first and none without area, unless they came so from PLY", async () => {
  const ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
    "element edge 1\nproperty int vertex1\nproperty int vertex2\nelement face 2\n" +
    "property list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n0 1\n1 0\n3 0 1 2\n";
  const mesh = await readText(ply), { copy, warnings } = await trip({ ...mesh, extras: {} }, "ply");
  assert.equal(compareMeshes(mesh, (await trip(mesh, "ply", { strict: true })).copy), undefined);
  assert.deepEqual([[...copy.cells.types], warnings.length], [[5, 3], 2]);
});

Deno.test("usemtl always has a name, and a face without a material comes back without one", async () => {
  const cells = { types: [5, 5], offsets: [0, 3, 6], indices: [0, 1, 2, 2, 1, 0] };
  for (const name of ["steel", "(no material)"]) {
    const sets = [{ name, kind: "cell", role: "material", members: Uint32Array.of(0) }];
    const mesh = createMesh({ points: [0, 0, 0, 1, 0, 0, 0, 1, 0], cells, sets });
    const { text } = await written(mesh, { format: "obj" });
    assert.doesNotMatch(text, /^usemtl\s*$/m);
    assert.equal(compareMeshes(mesh, await readText(text, { format: "obj" })), undefined);
  }
});

Deno.test("a .pts has only counts and rows, even if its x could pass for an id", async () => {
  const text = "2\n1 2.5 3 5\n4 5.5 6 5\n", name = "a.pts";
  assert.equal((await written(await readText(text, { name }), { name })).text, text);
});
