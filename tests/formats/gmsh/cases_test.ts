import { placesOfNodes } from "../../../core/mesh/node_places.ts";
import { compareMeshes, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { fixtureText, nodesOf, setsOf, through, valuesOf } from "../elements.ts";

const textOf = (name) => Deno.readTextFileSync(`${root}tests/cases/${name}`);
const load = (name) => readText(textOf(`gmsh/${name}.msh`));
const asText = async (mesh, mshVersion) => (await written(mesh, { format: "gmsh", ascii: true, mshVersion })).text;

Deno.test("Gmsh 1, 2.0 and 4.0 are read", async () => {
  for (
    const [name, sets] of [["v1", [["7", "cell", 7, [0]]]], ["v20-names", [["plate", "cell", 7, [0]]]], ["v40", []]]
  ) {
    const mesh = await load(name);
    assert.deepEqual([[...mesh.points], nodesOf(mesh, 0), setsOf(mesh)], [
      [0, 0, 0, 1, 0, 0, 0, 1, 0],
      [0, 1, 2],
      sets,
    ]);
  }
});

Deno.test("each Gmsh case comes back the same, in text and in binary", async () => {
  const names = "v1 v20-names v40 hex64 negative-tag periodic ghosts name-suffix zero-partitions no-tags".split(" ");
  for (const name of names) {
    const mesh = await load(name);
    for (const ascii of [true, false]) {
      assertSameBits(await through(mesh, "gmsh", { ascii }), { mesh, warnings: [] }, name);
    }
  }
});

Deno.test("a Gmsh hexahedron of third order is a Lagrange cell", async () => {
  const mesh = await load("hex64");
  assert.deepEqual([...mesh.cells.types], [72]);
  const found = nodesOf(mesh, 0).map((point) => [0, 1, 2].map((k) => Math.round(3 * mesh.points[3 * point + k])));
  assert.deepEqual(found, placesOfNodes(72, 64).map((place) => place.map((x) => Math.round(3 * x))));
});

Deno.test("a negative physical tag turns its elements over in Gmsh 2.2", async () => {
  const text = await asText(await load("negative-tag"), "2.2");
  assert.match(text, /\n1 1 2 3 1 1 2\n2 1 2 3 2 3 2\n3 2 2 1 1 1 4 2\n4 2 2 1 1 4 3 2\n/);
  const old = await readText(textOf("gmsh/v20-names.msh").replace("1 2 2 7", "1 2 2 -7"));
  assert.deepEqual(setsOf(old), [["plate", "cell", 7, [0]]]);
  assert.match(await asText(old, "2.2"), /\n1 2 2 -7 1 1 2 3\n/);
  assert.match(await asText(old, "4.1"), /\n1 0 0 0 1 1 0 1 -7 0\n/);
});

Deno.test("$Periodic goes from each Gmsh version to the other", async () => {
  const mesh = await load("periodic");
  assert.match(
    await asText(mesh, "2.2"),
    /\n1 2 4\nAffine 1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1\n3\n2 1\n3 4\n6 8\n\$EndPeriodic/,
  );
  for (const ascii of [true, false]) {
    const { mesh: old } = await through(mesh, "gmsh", { ascii, mshVersion: "2.2" });
    assertSameBits((await through(old, "gmsh", { ascii, mshVersion: "4.1" })).mesh.attachments, mesh.attachments);
  }
});

Deno.test("the ghosts of a Gmsh partition are marked", async () => {
  const mesh = await load("ghosts"), marks = [...Array(12).fill(0), 1, 1, 1, 1];
  assert.deepEqual(valuesOf(mesh, "vtkGhostType"), marks);
  assert.deepEqual(valuesOf((await through(mesh, "gmsh", { mshVersion: "2.2" })).mesh, "vtkGhostType"), marks);
});

Deno.test("the marks of ghosts are not taken for labels", async () => {
  const mesh = await load("ghosts"), fields = mesh.fields.filter(({ name }) => name === "vtkGhostType");
  assert.deepEqual((await through({ ...mesh, fields, sets: [] }, "medit")).mesh.fields, []);
});

Deno.test("Gmsh's odd names and tags keep their meaning", async () => {
  const named = await load("name-suffix");
  assert.equal(named.sets[0].name, "plate");
  assert.match(await asText(named), /\n2 7 "plate" lower_dimensional_block\n/);
  assert.deepEqual(valuesOf(await load("no-tags"), "gmsh:entity"), [0]);
  const whole = await load("zero-partitions");
  assert.ok(!compareMeshes(whole, (await through(whole, "gmsh", { mshVersion: "4.1" })).mesh));
  const early = await readText(textOf("gmsh/v20-names.msh").replace("2 7 1", "3 7 1 5"));
  assert.deepEqual(valuesOf(early, "gmsh:partitions"), [1, 5]);
});

Deno.test("the label 0 gets a physical group that Gmsh saves", async () => {
  const { mesh } = await through(await readText(textOf("vtk/label-zero.vtk")), "gmsh", { mshVersion: "2.2" });
  assert.deepEqual(setsOf(mesh), [["1", "cell", 1, [1]], ["0", "cell", 2, [0]]]);
});

Deno.test("a wrong total of Gmsh nodes gets a warning", async () => {
  const warnings = [], text = textOf("gmsh/v40.msh").replace("1 3\n", "1 4\n");
  assert.equal((await readText(text, { onWarning: (message) => warnings.push(message) })).points.length, 9);
  assert.match(String(warnings), /claims 4 nodes, but its blocks hold 3/);
});

Deno.test("what the Gmsh reader passes over is named", async () => {
  const text = fixtureText("gmsh/text22.msh");
  for (
    const [source, message] of [
      [text + "stray words\n", /outside any section.*"stray"/],
      [text.replace("2 -3", "9 -3"), /"heat" has several rows for one point/],
      [textOf("gmsh/name-suffix.msh").replace("1\n2 7", '2\n2 7 "first"\n2 7'), /second name, "plate"/],
    ]
  ) await assert.rejects(read(new TextEncoder().encode(source), { strict: true }), message);
});

Deno.test("a misspelt end of a section, as Gmsh's own tutorial has, gets a warning", async () => {
  const warnings = [], text = textOf("gmsh/v40.msh").replace("$EndNodes", "$EndNodez");
  assert.equal((await readText(text, { onWarning: (message) => warnings.push(message) })).points.length, 9);
  assert.match(String(warnings), /"\$EndNodez" is read as \$EndNodes/);
});
