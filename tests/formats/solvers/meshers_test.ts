// OFF, TetGen, SU2 and I-DEAS files.

import { compareMeshes, createMesh, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText, written } from "../../io.ts";
import { assertStraight, fixtureText, nodesOf, setsOf, through, valuesOf } from "../elements.ts";
import { opener, trip, writtenFiles } from "../trip.ts";

const encode = (text) => new TextEncoder().encode(text);

async function assertComesBack(mesh, format) {
  assert.equal(compareMeshes(mesh, (await trip(mesh, format, { strict: true })).copy), undefined);
}

Deno.test("OFF has normals, colours as bytes or as reals, and faces of two vertices", async () => {
  const mesh = await readText(fixtureText("off/colors.off"));
  assert.deepEqual([[...mesh.cells.types], valuesOf(mesh, "normal", "point").slice(0, 3)], [[5, 3], [0, 0, 1]]);
  assert.deepEqual(mesh.fields[1].values.slice(8), Uint8Array.of(0, 0, 255, 128));
  assert.deepEqual(valuesOf(mesh, "color"), [1, 0.5, 0, NaN, NaN, NaN]);
  await assertComesBack(mesh, "off");
});

Deno.test("OFF may be binary, plane, without its keyword, or have its counts on the keyword's line", async () => {
  const words = new DataView(new ArrayBuffer(68));
  [3, 1, 0].forEach((count, i) => words.setUint32(4 * i, count));
  [0, 0, 0, 1, 0, 0, 0, 2, 0].forEach((x, i) => words.setFloat32(12 + 4 * i, x));
  [3, 0, 1, 2, 0].forEach((count, i) => words.setUint32(48 + 4 * i, count));
  const rest = "3 1 0\n0 0 0\n1 0 0\n0 2 0\n3 0 1 2", plane = "nOFF\n2\n3 1\n0 0\n1 0\n0 2\n3 0 1 2\n";
  for (
    const bytes of [
      Uint8Array.of(...encode("OFF BINARY\n"), ...new Uint8Array(words.buffer)),
      ...[rest, "OFF" + rest, plane].map(encode),
    ]
  ) {
    const mesh = await read(bytes, { name: "a.off", onWarning: assert.fail });
    assert.deepEqual([[...mesh.points], nodesOf(mesh, 0)], [[0, 0, 0, 1, 0, 0, 0, 2, 0], [0, 1, 2]]);
  }
  await assert.rejects(readText(`OFF\n${rest.replace("1 2", "1 3")}`), /line 6: face 0 uses vertex 3/);
});

function readTetgen(name, texts, onWarning = assert.fail) {
  const files = new Map(Object.entries(texts).map(([extension, text]) => [`a.1.${extension}`, encode(text)]));
  return read(files.get(name), { name, open: opener(files), onWarning });
}

Deno.test("TetGen's middle nodes, markers and regions are read from either of its files", async () => {
  // As TetGen 1.5 numbers one tetrahedron under -o2 -nn.
  const texts = {
    node: "10 3 0 0\n" +
      "0 0 0,2 0 0,0 4 0,0 0 8,1 0 4,1 0 0,0 2 0,0 2 4,1 2 0,0 0 4".split(",").map((xyz, i) => `${i + 1} ${xyz}\n`)
        .join(""),
    ele: "1 10 1\n1  1 3 4 2  5 6 7 8 9 10  7\n# Generated\n",
    face: "1 1\n1  2 4 3  8 9 5  -3  1 -1\n",
    edge: "1 1\n1  2 4 5  2  1\n",
  };
  for (const name of ["a.1.ele", "a.1.node"]) {
    const warnings = [], mesh = await readTetgen(name, texts, (message) => warnings.push(message));
    assert.match(warnings.join(), /further columns of the faces.*further columns of the edges/);
    assert.deepEqual([[...mesh.cells.types], valuesOf(mesh, "label")], [[24, 22, 21], [7, -3, 2]]);
    assertStraight(mesh);
    await assertComesBack(mesh, "tetgen");
  }
  await assert.rejects(
    readTetgen("a.1.node", { ...texts, ele: "1 4 0\n\n1 1 2 3 11\n" }),
    /a.1.ele:3: element 1 uses node 11/,
  );
  await assert.rejects(readTetgen("a.1.ele", { ele: texts.ele }), /a.1.node is missing/);
});

Deno.test("Triangle's files count from 0 if their first node does, and come back so", async () => {
  const texts = { node: "3 2 1 1\n0 0 0 0.5 1\n1 1 0 1.5 0\n2 0 1 2.5 4\n", ele: "1 3 0\n0 0 1 2\n", edge: "0 0\n" };
  const mesh = await readTetgen("a.1.ele", texts), { files } = await writtenFiles(mesh, "tetgen");
  assert.deepEqual([valuesOf(mesh, "attributes", "point"), valuesOf(mesh, "label", "point")], [[0.5, 1.5, 2.5], [
    1,
    0,
    4,
  ]]);
  for (const [extension, text] of Object.entries(texts)) assert.deepEqual(files.get(`mesh.${extension}`), encode(text));
  await assert.rejects(written(mesh, { format: "tetgen" }), /several files/);
});

Deno.test("SU2's zones, markers, lattice elements and other sections are read, and come back", async () => {
  const mesh = await readText(fixtureText("su2/zones.su2"));
  assert.deepEqual([[...mesh.cells.types], nodesOf(mesh, 2), nodesOf(mesh, 3)], [[9, 3, 22, 21], [4, 6, 9, 5, 8, 7], [
    4,
    6,
    5,
  ]]);
  assert.deepEqual(mesh.sets.filter(({ role }) => role).map(({ name, members }) => [name, ...members]), [["inlet", 1], [
    "wall",
    3,
  ]]);
  await assertComesBack(mesh, "su2");
  assert.match(
    (await written(mesh, { format: "su2" })).text,
    /NPOIN= 4 3\n[^]*NMARK= 2\n[^]*SEND_TO= 1\n1 3 0\nIZONE= 2[^]*FFD_NLEVEL= 0\n$/,
  );
  assert.match(String((await written(mesh, { format: "vtu" })).warnings), /"SEND_RECEIVE".*"FFD_NBOX"/);
});

Deno.test("bad SU2 files are refused with the line and the cause", async () => {
  const text = "NDIME= 2\nNELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0\n1 0\n0 1\nNMARK= 0\n";
  for (
    const [from, to, cause] of [
      ["5 0 1 2", "5 0 1 3", /line 3: an element uses point 3, but the zone has 3/],
      ["5 0 1 2", "6 0 1 2", /line 3: 6 is not one of SU2's element types/],
      ["NELEM= 1", "NELEM= 0", /line 3: .* the count before it is too small/],
      ["NMARK= 0", "NMARK= 2", /claims 2 markers, but the zone ends after 0/],
    ]
  ) await assert.rejects(readText(text.replace(from, to)), cause);
});

Deno.test("a universal file keeps its ids, groups, descriptors and other datasets", async () => {
  const text = fixtureText("unv/groups.unv"), mesh = await readText(text);
  assert.deepEqual([valuesOf(mesh, "id"), valuesOf(mesh, "property"), mesh.points[7]], [[5, 6, 7], [2, 2, 3], 0.1]);
  assert.deepEqual(setsOf(mesh), [["left wall", "cell", 4, [1]], ["left wall", "point", 4, [0, 2]]]);
  const plain = (text) => text.replace(/(\.\d{15})\d[DE]/g, "$1E");
  assert.equal(plain((await written(mesh, { format: "unv", strict: true })).text), plain(text));
  await assert.rejects(readText(text.replace("12        13\n", "12        14\n")), /line 19: element 5 uses node 14/);
  await assert.rejects(readText(text.slice(0, -7)), /expected the -1 that ends the dataset/);
});

Deno.test("the older datasets of nodes, elements and groups are read", async () => {
  const datasets = [
    "15\n1 0 0 8 0. 0. 0.\n2 0 0 8 1. 0. 0.",
    "780\n3 21 0 4 0 5 8 2\n0 0 6 0 7\n2 1",
    "2429\n1 0 0 0 0 0 0 1\nbar\n8 3",
  ];
  const mesh = await readText(datasets.map((text) => `    -1\n  ${text}\n    -1\n`).join(""));
  assert.deepEqual([nodesOf(mesh, 0), setsOf(mesh)], [[1, 0], [["bar", "cell", undefined, [0]]]]);
});

Deno.test("faces that become elements get new ids, and the others keep theirs", async () => {
  const mesh = createMesh({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
    cells: { type: "tetra", indices: [0, 1, 2, 3] },
    fields: [{ name: "id", location: "cell", role: "id", values: Int32Array.of(40) }],
    sets: [{ name: "skin", kind: "face", members: [0, 0, 0, 2] }],
  });
  for (const format of ["unv", "nastran"]) {
    assert.deepEqual(valuesOf((await through(mesh, format)).mesh, "id"), [40, 41, 42]);
  }
});
