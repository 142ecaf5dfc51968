import { placesOfNodes } from "../../../core/mesh/node_places.ts";
import { TABLED_ELEMENTS } from "../../../formats/medit/keywords.ts";
import { createMesh } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertStraight, nodesOf, through } from "../elements.ts";

const textOf = (name) => Deno.readTextFileSync(`${root}tests/cases/medit/${name}.mesh`);
const asText = async (mesh) => (await written(mesh, { format: "medit" })).text;

Deno.test("a Medit string may hold any word", async () => {
  const mesh = await readText(textOf("strings"));
  assert.deepEqual(nodesOf(mesh, 0), [0, 1, 2]);
  assert.match(await asText(mesh), /\nReferenceStrings\n2\n6 1 Front end\n6 2 Inlet\n/);
});

Deno.test("a Medit table of node order is followed", async () => {
  assert.deepEqual(nodesOf(await readText(textOf("ordering")), 0), [0, 2, 8, 6, 1, 5, 7, 3, 4]);
  const triangle = textOf("ordering").split("Quad")[0] + "TrianglesP2 1 1 2 3 4 5 7 0\n";
  const table = "TrianglesP2Ordering 6 2 0 0 1 1 0 0 2 0 1 0 1 0 1 1 0 0 2";
  assert.deepEqual(nodesOf(await readText(triangle + table), 0), [0, 2, 6, 1, 4, 3]);
  await assert.rejects(readText(textOf("ordering").replace("2 2\nEnd", "1 2")), /line 27: .*each node/);
});

Deno.test("curved cells go to Medit with a table, and stay text without one", async () => {
  for (const { code, type, toVtk: { length: size } } of TABLED_ELEMENTS) {
    const points = Float64Array.from(placesOfNodes(type, size).flat()), indices = [...Array(size).keys()];
    const mesh = createMesh({ points, cells: { types: [type], offsets: [0, size], indices } });
    for (const format of ["medit", "meshb"]) {
      const { mesh: copy, warnings } = await through(mesh, format);
      assertSameBits([copy.cells, warnings], [mesh.cells, []], code);
    }
    const warnings = [], text = (await asText(mesh)).split(code + "Ordering")[0];
    const bare = await readText(text, { onWarning: (message) => warnings.push(message) });
    assert.match(String(warnings), /kept as text/);
    assert.equal(await asText(bare), text + "End\n");
  }
});

Deno.test("a Medit file may have one dimension, and no End", async () => {
  const mesh = await readText(textOf("1d"));
  assert.deepEqual([...mesh.points], [0, 0, 0, 5, 0, 0]);
  assert.match(await asText(mesh), /Dimension 1\n\nVertices\n2\n0 0\n5 0\n/);
  assert.deepEqual(nodesOf(await readText(textOf("no-end")), 0), [0, 1, 2]);
  await assert.rejects(readText(textOf("1d") + "Edges 0", { strict: true }), /what follows End/);
});

Deno.test("Gmsh's tetrahedra of ten nodes under Medit's linear keyword are read, with a warning", async () => {
  const warnings = [], mesh = await readText(textOf("gmsh-order2"), { onWarning: (message) => warnings.push(message) });
  assert.deepEqual([...mesh.cells.types], Array(11).fill(24));
  assertStraight(mesh);
  assert.match(String(warnings), /10 nodes each/);
});
