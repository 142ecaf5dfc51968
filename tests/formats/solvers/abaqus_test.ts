import { keepCells } from "../../../core/geometry/renumber.ts";
import { compareMeshes, createMesh, read, shapeOf } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText, written } from "../../io.ts";
import { fixtureText, nodesOf, setsOf, through, valuesOf } from "../elements.ts";
import { opener } from "../trip.ts";

const ASSEMBLY = fixtureText("abaqus/assembly.inp"), format = "abaqus";
const CUBE = "*NODE\n" + [0, 1, 3, 2, 4, 5, 7, 6].map((k, i) => `${i + 1},${k & 1},${k >> 1 & 1},${k >> 2}\n`).join("");
const pointOf = ({ points }, point) => [...points.subarray(3 * point, 3 * point + 3)];
const filesOf = (texts) =>
  opener(new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)])));

Deno.test("an instance is moved and then turned, and its sets and nodes are named after it", async () => {
  const mesh = await readText(ASSEMBLY);
  // (2, 1, 0) moves to (12, 1, 0.7), and a quarter turn about x = 10, y = 0 takes that to (9, 2, 0.7).
  assert.deepEqual([2, 10, 16].map((point) => pointOf(mesh, point)), [[2, 1, 0], [9, 2, 0.7], [5, 5, 5]]);
  assert.deepEqual([[...mesh.cells.types], nodesOf(mesh, 2), valuesOf(mesh, "id")], [[12, 12, 3], [6, 13], [7, 7, 1]]);
  assert.deepEqual(setsOf(mesh).map(([name, kind, , members]) => [name, kind, members]), [
    ["Left.All", "cell", [0]],
    ["Left.Base", "point", [0, 1, 2, 3]],
    ["Right.All", "cell", [1]],
    ["Right.Base", "point", [8, 9, 10, 11]],
    ["Link", "cell", [2]],
    ["Far corners", "point", [10, 14]],
    ["Fixed", "point", [0, 1, 2, 3, 8, 16]],
    ["Top", "face", [1, 5]],
  ]);
});

Deno.test("a deck comes back line for line, and another format names what it loses", async () => {
  const mesh = await readText(ASSEMBLY), { text, warnings } = await written(mesh, { format });
  const plain = (deck) => deck.replace(/,\n +/g, ", ").replace(/(\d)\.(?=[,\n])/g, "$1");
  assert.deepEqual([plain(text), warnings], [plain(ASSEMBLY), []]);
  assert.deepEqual((await written(mesh, { format: "vtu" })).warnings.filter((warning) => /deck/.test(warning)), [
    "only Abaqus holds the rest of the deck: *SOLID SECTION, *MATERIAL, *ELASTIC, *STEP, *STATIC, *BOUNDARY, *END STEP, *ELEMENT",
  ]);
});

Deno.test("points that a script moves are written in their part's coordinates", async () => {
  const mesh = await readText(
    ASSEMBLY.replace("*Instance, name=Left, part=Brick\n*End Instance\n", "").replaceAll("Left", "Right"),
  );
  mesh.points[0] += 4;
  const { text, warnings } = await written(mesh, { format });
  assert.match(text, /\*Node\n1, 0, -4, 0\n[^]*\*Material/);
  assert.deepEqual(warnings, []);
  const twice = await readText(ASSEMBLY);
  twice.points[0] += 4;
  await assert.rejects(written(twice, { format, strict: true }), /each instance of a part follows its first/);
});

Deno.test("when a script takes cells away, the ids that the steps refer to stay", async () => {
  const steps = "*STEP\n*DLOAD\n2, P1, 5.\n*END STEP\n";
  const mesh = await readText(`${CUBE}*ELEMENT,TYPE=C3D4\n1,1,2,4,5\n*ELEMENT,TYPE=C3D4H\n2,2,3,4,7\n${steps}`);
  const { text, warnings } = await written(keepCells(mesh, (_, cell) => cell === 1), { format });
  assert.ok(text.endsWith(`*ELEMENT, TYPE=C3D4H\n2, 2, 3, 4, 7\n${steps}`), text);
  assert.match(String(warnings), /have changed since the deck was read/);
  const parts = keepCells(await readText(ASSEMBLY), (_, cell) => cell > 0);
  await assert.rejects(written(parts, { format, strict: true }), /\*MATERIAL/);
});

Deno.test("faces have the numbers of the Abaqus manual", async () => {
  const MANUAL = {
    C3D4: "123 142 243 341",
    C3D5: "1234 152 253 354 451",
    C3D6: "123 465 1452 2563 3641",
    C3D8: "1234 5876 1562 2673 3784 4851",
    CPE3: "12 23 31",
    CAX4: "12 23 34 41",
    S4R: "12 23 34 41",
  };
  for (const [name, list] of Object.entries(MANUAL)) {
    const faces = list.split(" "), nodes = [...new Set(faces.join(""))].sort();
    const rows = faces.map((_, k) => `1, ${name === "S4R" ? "E" : "S"}${k + 1}\n`).join("");
    const mesh = await readText(`${CUBE}*ELEMENT, TYPE=${name}\n1,${nodes}\n*SURFACE, NAME=s\n${rows}`);
    const found = faces.map((_, k) => shapeOf(mesh.cells.types[0]).faces[mesh.sets[0].members[2 * k + 1]]);
    assert.deepEqual(
      found.map((ring) => ring.map((k) => k + 1).sort().join("")),
      faces.map((face) => [...face].sort().join("")),
    );
    assert.ok((await written(mesh, { format })).text.endsWith(rows), name);
  }
});

Deno.test("a surface without a face's name is the free faces, and a shell's side is its cells", async () => {
  const mesh = await readText(
    `${CUBE}*ELEMENT,TYPE=C3D4,ELSET=e\n1,1,2,4,5\n2,2,4,5,7\n*ELEMENT,TYPE=S3\n3,6,7,8\n` +
      "*SURFACE,NAME=skin\ne,\n*SURFACE,NAME=side\n3,SPOS\n*SURFACE,NAME=tip,TYPE=NODE\n8,1.\n",
  );
  assert.deepEqual(mesh.sets.slice(1).map(({ kind, members }) => [kind, members.length]), [["face", 12], ["cell", 1], [
    "point",
    1,
  ]]);
  assert.match((await written(mesh, { format })).text, /\ne,\n.*\n3,SPOS\n.*\n8,1\.\n$/);
});

Deno.test("local systems place the nodes, and their own coordinates come back", async () => {
  const deck =
    "*SYSTEM\n1,0,0, 1,5,0\n0,0,0\n*NODE\n1, 2, 0, 3\n*SYSTEM\n*NODE, SYSTEM=C\n2, 2, 90, 1\n*NODE, SYSTEM=S\n3, 2, 180, 0\n";
  const mesh = await readText(deck);
  assert.deepEqual([...mesh.points], [1, 2, 3, 0, 2, 1, -2, 0, 0]);
  assert.equal((await written(mesh, { format })).text, deck);
});

Deno.test("includes are read in place, and a fault in one has its place", async () => {
  const open = filesOf({
    "mesh/all.inp": "*NODE, INPUT=nodes.txt\n*ELEMENT, TYPE=B31,\n ELSET=beam\n*INCLUDE, INPUT=mesh/rows.txt\n",
    "mesh/nodes.txt": "1, 0\n** a comment\n2, 1.5D0,, 3\n3, 0, 1",
    "mesh/rows.txt": "9, 1, 2, 3\n",
    "bad.inp": "*NODE\n1, 0, 0\n2, x, 0\n",
    "loop.inp": "*INCLUDE, INPUT=loop.inp\n",
  });
  const deck = (name) => readText(`*Heading\n*Include, input=${name}\n`, { open, name: "job.inp" });
  const mesh = await deck("mesh/all.inp");
  assert.deepEqual([pointOf(mesh, 1), nodesOf(mesh, 0), mesh.sets[0].name], [[1.5, 0, 3], [0, 1], "beam"]);
  assert.match((await written(mesh, { format })).text, /\n\*NODE\n1, [^]*\n9, 1, 2, 3\n$/);
  await assert.rejects(deck("bad.inp"), /^MeshError: bad.inp:3: expected a number, found "x,"/);
  await assert.rejects(deck("none.inp"), /job.inp:2: cannot include "none.inp"/);
  await assert.rejects(deck("loop.inp"), /loop.inp:1: files include each other in a loop/);
});

Deno.test("bad decks are refused with the line and the cause", async () => {
  for (
    const [rest, cause] of [
      ["*ELEMENT, TYPE=T3D2\n1, 1, 9\n", /line 11: element 1 uses node 9, which is not among the file's 8 nodes/],
      ["*ELEMENT, TYPE=C3D8\n1, 1, 2,\n", /line 11: the last element has 2 nodes, but a C3D8 has 8/],
      ["*ELEMENT, TYPE=T3D2\n1, 1, 2\n1, 2, 3\n", /line 12: element 1 is defined twice/],
      ["*ELEMENT\n", /line 10: \*ELEMENT needs TYPE=/],
      ["*NGEN\n1, 8\n", /line 10: \*NGEN is not supported/],
      ["*NSET, NSET=a, GENERATE\n8, 1\n", /line 11: GENERATE needs/],
      ["*INSTANCE, NAME=a, PART=b\n", /line 10: .* the part "b", which the deck lacks/],
      ["*ELEMENT, TYPE=C3D4\n1,1,2,4,5\n*SURFACE, NAME=a\n1, S5\n", /line 13: .* C3D4 has no face "S5"/],
    ]
  ) await assert.rejects(readText(CUBE + rest), cause);
  const copies = Array.from({ length: 400 }, (_, i) => `*INSTANCE,NAME=i${i},PART=p\n*END INSTANCE\n`).join("");
  await assert.rejects(
    readText(`*PART,NAME=p\n${CUBE}*END PART\n${copies}`, { maxBytes: 10000 }),
    /the instances .* over the limit/,
  );
});

Deno.test("a number that CalculiX cuts at 20 characters is still nearly right, and whole for other readers", async () => {
  const values = [
    -1.2345678901234567e-5,
    6.123233995736766e-17,
    -123456.78901234567,
    -0.012345678901234567,
    1.5e300,
    -0,
  ];
  const { bytes, text } = await written(createMesh({ points: values }), { format, strict: true });
  assert.deepEqual([...(await read(bytes)).points], values);
  text.trim().split("\n").slice(1).flatMap((line) => line.split(", ").slice(1)).forEach((word, i) => {
    assert.ok(Math.abs(word.slice(0, 20) - values[i]) <= 1e-18 + 1e-15 * Math.abs(values[i]), word);
  });
});

Deno.test("elements are chosen by shape or by the user, and names that Abaqus refuses are changed", async () => {
  const sets = ["a.b", "7", "Wall", "wall"].map((name) => ({ name, kind: "point", members: [0] }));
  const mesh = createMesh({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    cells: { type: "triangle", indices: [0, 1, 2] },
    sets,
  });
  const { mesh: copy, warnings } = await through(mesh, format);
  assert.deepEqual([copy.sets.map(({ name }) => name), warnings.length], [["a_b", "set_7", "Wall", "wall_2"], 3]);
  assert.equal(compareMeshes({ ...mesh, sets: [] }, { ...copy, sets: [] }), undefined);
  assert.match((await written(mesh, { format })).text, /TYPE=CPS3/);
  assert.match((await written(mesh, { format, elementTypes: "c3d8r,cax3" })).text, /TYPE=CAX3/);
  await assert.rejects(written(mesh, { format, elementTypes: "U1" }), /"U1", whose shape is not known/);
});
