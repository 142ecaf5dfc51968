import { NO_INDEX } from "../../../core/mesh/mesh.ts";
import { createMesh, MeshError, readFile, writeFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { hexBlock, sheet } from "../../meshes.ts";
import { inFolder, root } from "../../outside.ts";

const fixture = (name) => readFile(`${root}tests/fixtures/obj/${name}`, { onWarning: assert.fail });
const readObj = (text, options) => readText(text, { format: "obj", ...options });
const setsOf = (mesh) => mesh.sets.map(({ role, name, members }) => [role, name, ...members]);
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

Deno.test("a cube with 8 v, 4 vt and 6 vn has 8 points", async () => {
  const { points, cells, fields: [texcoord, normal] } = await fixture("cube.obj");
  assert.equal(points.length, 24);
  assert.deepEqual([...cells.indices.subarray(20)], [3, 0, 4, 7]);
  assert.deepEqual([texcoord.role, texcoord.values.length, ...texcoord.indices.subarray(20)], [
    "texcoord",
    8,
    0,
    1,
    2,
    3,
  ]);
  assert.deepEqual([normal.role, normal.values.length, ...normal.indices.subarray(19, 21)], ["normal", 18, 4, 5]);
});

Deno.test("objects, groups, materials and smoothing groups are states of their own", async () => {
  assert.deepEqual(setsOf(await fixture("cube.obj")), [
    ["object", "Cube", 0, 1, 2, 3, 4, 5],
    [undefined, "caps", 0, 1],
    [undefined, "sides", 2, 3, 4, 5],
    [undefined, "near", 2, 3],
    ["material", "painted wood", 0, 1, 2],
    ["material", "steel", 3, 4, 5],
    ["smoothing", "2", 2, 3],
  ]);
});

Deno.test("points, lines, colours and mixed corners are read and come back the same", async () => {
  const mesh = await fixture("mixed.obj"), [color, texcoord] = mesh.fields;
  assert.deepEqual([...mesh.cells.types], [1, 2, 3, 4, 7, 5]);
  assert.deepEqual([...color.values.subarray(6, 12)], [0, 0, 1, 0.5, 0.5, 0.5]);
  assert.deepEqual([...texcoord.values], [0.5, 0.25, 1, 0.75, 0, 0]);
  assert.deepEqual([...texcoord.indices.subarray(8, 13)], [NO_INDEX, NO_INDEX, 1, 0, NO_INDEX]);
  assert.deepEqual(setsOf(mesh), [[undefined, "unused"], ["material", "Material #25", 4]]);
  assertSameBits(await readText((await written(mesh, { format: "obj", strict: true })).text), mesh);
});

Deno.test("weights, and colours from 0 to 255, are written as they were", async () => {
  for (const lines of ["v 1 2 3 0.5\nv 4 5 6 2\n", "v 1 2 3 255 128 0\n"]) {
    assert.ok((await written(await readObj(lines), { format: "obj" })).text.endsWith(lines));
  }
});

Deno.test("material files and their images go with the mesh to another folder", () =>
  inFolder(async (folder) => {
    const mesh = await fixture("cube.obj");
    assert.deepEqual(mesh.attachments.map((a) => [a.kind, a.name]), [["obj/mtl", "cube.mtl"], [
      "obj/texture",
      "wood grain.ppm",
    ]]);
    await writeFile(`${folder}/copy.obj`, mesh, { strict: true });
    assertSameBits(await readFile(`${folder}/copy.obj`, { onWarning: assert.fail }), mesh);
    assert.match((await written(mesh, { format: "obj" })).warnings[0], /"cube.mtl" is left out/);
  }));

Deno.test("a material file that is missing or outside the folder is a warning, and stays named", () =>
  inFolder(async (folder) => {
    await Deno.mkdir(`${folder}/in`);
    await Deno.writeTextFile(`${folder}/outer.mtl`, "newmtl a\n");
    await Deno.writeTextFile(`${folder}/in/a.obj`, "mtllib gone.mtl ../outer.mtl\n" + TRIANGLE);
    const warnings = [], mesh = await readFile(`${folder}/in/a.obj`, { onWarning: (text) => warnings.push(text) });
    assert.match(warnings.join("\n"), /gone.mtl.*\n.*outer.mtl.*outside/);
    assert.deepEqual(mesh.attachments, []);
    assert.match((await written(mesh, { format: "obj" })).text, /^mtllib gone.mtl ..\/outer.mtl$/m);
  }));

Deno.test("awkward names stay names", async () => {
  for (const name of ["two words", "line\nv 1 2 3", " edge ", "#x", "a # b", "slash\\", '"<é>"', "50%", "名前"]) {
    const sets = ["object", undefined, "material"].map((role) => ({ name, kind: "cell", members: [1], role }));
    const mesh = createMesh({ ...sheet(1), sets });
    assert.deepEqual(setsOf(await readObj((await written(mesh, { format: "obj" })).text)), setsOf(mesh));
  }
});

Deno.test("float32 points keep their values, and normals, byte colours and labels cross over", async () => {
  const mesh = createMesh({
    ...sheet(1),
    fields: [
      { name: "n", role: "normal", location: "cell", values: [0, 0, 1, 0, 1, 0] },
      { name: "rgb", role: "color", values: new Uint8Array(12).fill(51) },
      { name: "region", role: "label", location: "cell", values: Int32Array.of(7, 3) },
      { name: "heat", values: [1, 2, 3, 4] },
    ],
  });
  const { text, warnings } = await written(mesh, { format: "obj" }), copy = await readObj(text);
  assert.deepEqual(warnings, ['OBJ cannot hold the field "heat"']);
  assert.deepEqual([...copy.points], [...mesh.points]);
  assert.match(text, / 0.2 0.2 0.2\nvn 0 0 1\nvn 0 1 0\ng region_7\nf 1\/\/1 2\/\/1 4\/\/1\ng region_3\nf 1\/\/2/);
});

Deno.test("a volume gives its boundary, and says so", async () => {
  const { text, warnings } = await written(hexBlock(2), { format: "obj" });
  assert.equal(text.match(/^f /gm).length, 24);
  assert.match(warnings[0], /boundary/);
});

Deno.test("free-form statements are reported", async () => {
  await assert.rejects(readObj(TRIANGLE + "curv 0 1 1 2\n", { strict: true }), /"curv" statements.*line 4/);
});

Deno.test("a broken OBJ file is refused with its line and the cause", async () => {
  for (
    const [text, message] of [
      ["f 1 2 4\nf 1 2 3", /line 4: .*vertex 4, but the file defines 3/],
      ["f 1 2 99999999999", /line 4: .*vertex 99999999999/],
      ["f 0 1 2", /line 4: .*counts from 1/],
      ["f -4 1 2", /line 4: .*only 3 come before/],
      ["vt 0 0\nf 1/1 2/2 3/1", /line 5: .*texture coordinate 2/],
      ["v 1 2", /line 4: expected a number, but the file ends/],
      ["v 1,5 2 3", /line 4: .*decimal comma/],
      ["vn 1 2 3 4", /line 4: expected the end of the line/],
      ["f 1 2 x", /line 4: .*"x"/],
      ["\x01\x02", /line 4: expected an OBJ statement/],
    ]
  ) await assert.rejects(readObj(TRIANGLE + text), (e) => e instanceof MeshError && message.test(e.message), text);
});
