import { createMesh, MeshError, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { fixtureText, nodesOf, setsOf, through, valuesOf } from "../elements.ts";

const [old, current] = [22, 41].map((version) => fixtureText(`gmsh/text${version}.msh`));

Deno.test("in Gmsh 2.2 an element that is repeated for a second group is one cell", async () => {
  const mesh = await readText(old);
  assert.deepEqual([...mesh.cells.types], [10, 5, 10]);
  assert.deepEqual(nodesOf(mesh, 1), [0, 1, 3]);
  assert.deepEqual(setsOf(mesh), [
    ["unused", "cell", 9, []],
    ["cold wall", "cell", 7, [1]],
    ["solid", "cell", 1, [0, 2]],
    ["2", "cell", 2, [2]],
  ]);
  assert.deepEqual(valuesOf(mesh, "gmsh:entity"), [1, 3, 2]);
  assert.deepEqual(valuesOf(mesh, "heat", "point"), [NaN, -3, NaN, 20.5, NaN]);
  assert.deepEqual(valuesOf(mesh, "flow"), [1, 0, 0, 0, 1, 0, 0, 0, 1]);
  assert.equal(mesh.time, 0.5);
});

Deno.test("in Gmsh 4.1 groups come from the entities", async () => {
  const mesh = await readText(current);
  assert.deepEqual(setsOf(mesh), [["base", "cell", 4, [0]], ["plate", "cell", 1, [1]], ["2", "cell", 2, [1]]]);
  assert.deepEqual(valuesOf(mesh, "id"), [30, 10]);
  assert.deepEqual(valuesOf(mesh, "gmsh:parameters", "point").slice(4, 8), [0.5, 0, 0, 1]);
  assert.deepEqual(valuesOf(mesh, "strain", "corner").slice(0, 4), [0.25, 0.5, 0.75, NaN]);
});

Deno.test("Gmsh text is written back letter for letter, and binary holds the same", async () => {
  for (const [source, version] of [[old.replace("9 20.5\n2 -3", "2 -3\n9 20.5"), 22], [current, 41]]) {
    const mesh = await readText(source), file = await written(mesh, { format: "gmsh", ascii: true });
    assert.deepEqual([file.text, file.warnings], [source, []]);
    assertSameBits(await through(mesh, "gmsh"), { mesh, warnings: [] });
    assertSameBits(await read(Deno.readFileSync(`${root}tests/fixtures/gmsh/binary${version}.msh`)), mesh);
  }
});

Deno.test("each Gmsh version holds the cells and groups of the other", async () => {
  for (const [source, mshVersion] of [[old, "4.1"], [current.replace(" 1 -2 ", " 1 2 "), "2.2"]]) {
    const mesh = await readText(source), { mesh: back } = await through(mesh, "gmsh", { mshVersion });
    assert.equal(back.extras.gmsh.version, mshVersion);
    assertSameBits([back.points, back.cells, back.sets], [mesh.points, mesh.cells, mesh.sets]);
  }
});

Deno.test("a big-endian Gmsh file is read", async () => {
  const numbers = new DataView(new ArrayBuffer(32)), bytes = new Uint8Array(numbers.buffer);
  [1, 7].forEach((value, i) => numbers.setInt32(4 * i, value));
  [0.5, -2, 1e300].forEach((value, i) => numbers.setFloat64(8 + 8 * i, value));
  const parts = ["$MeshFormat\n2.2 1 8\n", bytes.slice(0, 4), "\n$EndMeshFormat\n$Nodes\n1\n", bytes.slice(4)];
  const mesh = await read(await new Blob([...parts, "\n$EndNodes\n$Elements\n0\n$EndElements\n"]).bytes());
  assert.deepEqual([...mesh.points, ...valuesOf(mesh, "id", "point")], [0.5, -2, 1e300, 7]);
});

Deno.test("binary Gmsh keeps the payload of a NaN", async () => {
  const points = new Float64Array(Uint32Array.of(5, 0x7ff00000, 9, 0xfff80001, 0, 0x80000000).buffer);
  assertSameBits((await through(createMesh({ points }), "gmsh")).mesh.points, points);
});

Deno.test("a Gmsh section with a layout of its own keeps the file as text, or is reported", async () => {
  const mesh = await readText(current + "$Parametrizations\n0 0\n$EndParametrizations\n");
  assert.match(
    (await written(mesh, { format: "gmsh" })).text,
    /^\$MeshFormat\n4.1 0 8\n[^]*\$Parametrizations\n0 0\n\$EndParametrizations/,
  );
  assert.match(String((await written(mesh, { format: "gmsh", mshVersion: "2.2" })).warnings), /\$Parametrizations/);
});

Deno.test("a broken Gmsh file is refused with its place and cause", async () => {
  for (
    const [source, message] of [
      [old.replace("3 1 2 9", "3 1 2 8"), /line 21: element 2 uses node 8, which is not among the file's 5 nodes/],
      [old.replace("$Nodes\n5", "$Nodes\n5000000000"), /claims 5000000000 nodes/],
      [old.replace("$Nodes\n5", "$Nodes\n4"), /line 16: expected \$EndNodes, found "5"/],
      [old.replace("9 0 0 1", "3 0 0 1"), /node 3 is defined twice/],
      [old.replace("$EndComments", ""), /expected "\$EndComments"/],
      [current.replace("4.1 0", "3 0"), /version 3 is not supported/],
      [current.replace("2 3 9 1", "2 3 192 1"), /type 192 are not supported/],
    ]
  ) await assert.rejects(readText(source), (e) => e instanceof MeshError && message.test(e.message));
  const bytes = Deno.readFileSync(`${root}tests/fixtures/gmsh/binary41.msh`);
  await assert.rejects(read(bytes.subarray(0, 600)), /^MeshError: byte \d+: .*cut short/);
});
