import { compareMeshes, createMesh, shapeOf } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText, written } from "../../io.ts";
import { fixtureText, nodesOf, setsOf, through, valuesOf } from "../elements.ts";
import { opener } from "../trip.ts";

const DECK = fixtureText("nastran/deck.bdf"), format = "nastran";
const GRIDS = [0, 1, 3, 2, 4, 5, 7, 6].map((k, i) => `GRID,${i + 1},,${k & 1}.,${k >> 1 & 1}.,${k >> 2}.\n`).join("");

Deno.test("small, large and free fields, tabs, replication and a cylindrical system are read", async () => {
  const mesh = await readText(DECK);
  assert.deepEqual([...mesh.points], [0, 0, 0.0015, 1.00000000001, 0, 0.0015, 0, 1, 0.0015, 2, 1, 0.0015, 10, 2, 3]);
  assert.deepEqual([valuesOf(mesh, "id", "point"), valuesOf(mesh, "id"), valuesOf(mesh, "label")], [[1, 2, 3, 4, 10], [
    20,
    21,
    22,
  ], [2, 7, 8]]);
  assert.deepEqual([0, 1, 2].map((cell) => nodesOf(mesh, cell)), [[0, 1, 2, 4], [1, 3, 2], [0, 4]]);
  assert.deepEqual(setsOf(mesh).map(([name, kind, , members]) => [name, kind, members]), [
    ["set_9", "point", [3, 4]],
    ["SPC_1", "point", [0, 1, 2]],
    ["PLOAD_2", "face", [0, 3]],
  ]);
});

Deno.test("a deck comes back with its cards and its local coordinates, and another format names what it loses", async () => {
  const mesh = await readText(DECK), { text, warnings } = await written(mesh, { format });
  assert.deepEqual([compareMeshes(mesh, await readText(text)), warnings], [undefined, []]);
  assert.ok(text.startsWith("SOL 101\nCEND\nSPC = 1\nBEGIN BULK\n"));
  for (
    const lines of [
      "GRID          10       5      2.     90.      3.       5\n",
      "CTRIA3        21       7       2       4       3     45.\n",
      "CBAR          22       8       1      10      0.      0.      1.        +\n+                             .5\n",
      "CONM2,30,10,,2.5\n$ Steel\nMAT1    1       2.1+5           .3\n",
    ]
  ) assert.ok(text.includes(lines), lines + text);
  assert.ok((await written(mesh, { format: "vtu" })).warnings.includes(
    "only Nastran holds the rest of the deck: the control sections, CORD2C, CONM2, MAT1, SPC1, PLOAD4",
  ));
  mesh.points[14] = 4;
  assert.ok(
    (await written(mesh, { format })).text.includes("GRID          10             10.      2.      4.       5\n"),
  );
});

Deno.test("systems may be spherical, rest on each other or on grids, and be named by GRDSET", async () => {
  const { points } = await readText(
    "GRID,9,,2.,90.,180.\nGRDSET,,3\nCORD2S,3,2,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\nCORD1R,2,1,2,3\n" +
      "GRID,1,0,5.,0.,0.\nGRID,2,0,6.,0.,0.\nGRID,3,0,5.,1.,0.\n",
  );
  // System 2 has its z along x and its x along y; system 3 lies one further along that z.
  assert.deepEqual([...points.subarray(0, 3)], [6, -2, 0]);
});

Deno.test("a PLOAD4 names a solid's face by two of its corners", async () => {
  for (
    const [card, corners, face] of [["CHEXA,1,1,1,2,3,4,5,6\n,7,8", "2,7", "2367"], [
      "CPENTA,1,1,1,2,3,4,5,6",
      "5",
      "456",
    ]]
  ) {
    const { cells, sets: [{ members }] } = await readText(`${GRIDS}${card}\nPLOAD4,1,1,1.,,,,${corners}\n`);
    assert.equal(shapeOf(cells.types[0]).faces[members[1]].map((k) => k + 1).sort().join(""), face);
  }
});

Deno.test("an element with some of its middle nodes is linear, and gets them back", async () => {
  const mesh = await readText(`${GRIDS}CTETRA,1,1,1,2,4,5,,3\n`);
  assert.deepEqual([...mesh.cells.types], [10]);
  assert.match((await written(mesh, { format })).text, /CTETRA +1 +1 +1 +2 +4 +5 {15}3\n/);
});

Deno.test("a coordinate is exact in the narrowest field, rounded with a warning, or whole in a free field", async () => {
  const exact = createMesh({ points: [1.5e-10, -0, 1e30, 123456.789, -1.234567891e-100, 100] });
  const { text } = await written(exact, { format, strict: true });
  assert.match(text, /GRID +1 +1\.5-10 +-0\. +1\.\+30\nGRID\* +2 +123456\.789-1\.234567891-100\*\n\* +100\.\n/);
  assert.equal(compareMeshes(exact, await readText(text)), undefined);
  const thirds = createMesh({ points: [1 / 3, -2e-7 / 3, 1e9 / 3] }),
    { mesh, warnings } = await through(thirds, format);
  assert.deepEqual([...mesh.points], [0.333333333333333, -6.66666666667e-8, 333333333.333333]);
  assert.match(String(warnings), /rounded to Nastran's 16 columns/);
  assert.equal(
    compareMeshes(thirds, (await through(thirds, format, { freeField: true, strict: true })).mesh),
    undefined,
  );
});

Deno.test("includes are read in place, and faults have their file and line", async () => {
  const texts = { "a/grids.blk": GRIDS, "rods.blk": "$\nCROD,1,1,1,2\n", "bad.blk": "$\nCROD,1,1,1,99\n" };
  const open = opener(new Map(Object.entries(texts).map(([name, text]) => [name, new TextEncoder().encode(text)])));
  const deck = (name) =>
    readText(`BEGIN BULK\ninclude '${name}'\nINCLUDE 'a/\n   grids.blk'\nENDDATA\n`, { open, name: "job.dat" });
  assert.deepEqual(nodesOf(await deck("rods.blk"), 0), [0, 1]);
  await assert.rejects(deck("bad.blk"), /bad.blk:2: CROD uses grid 99/);
  await assert.rejects(deck("none.blk"), /job.dat:2: cannot include "none.blk"/);
});

Deno.test("bad decks are refused with the line and the cause", async () => {
  for (
    const [rest, cause] of [
      [
        "GRID    9       0  1.0 2.0 3.0\n",
        /line 9: expected a number in field 4 of GRID.* keep to their columns/,
      ],
      ["GRID,9,4,0.,0.,0.\n", /line 9: the coordinate system 4 is used here, but no CORD1 or CORD2 defines it/],
      ["GRID,9,4\nCORD2R,4,4,0.,0.,0.,0.,0.,1.\n,1.\n", /line 10: .* in terms of itself/],
      ["GRID,8,,5.\n", /line 9: grid 8 is defined twice/],
      ["CHEXA,1,1,1,2,3,4,5,6\n", /line 9: CHEXA 1 lacks some of its 8 grids/],
      ["=,*1,,*1.\n=4200000000,\n", /the repeated cards would take \d{10}/],
    ]
  ) await assert.rejects(readText(GRIDS + rest), cause, rest);
});

Deno.test("a .dat is Nastran's only by its content", async () => {
  assert.equal((await readText(GRIDS, { name: "a.dat" })).points.length, 24);
  assert.equal((await readText("$ a long preamble\n".repeat(300) + GRIDS, { name: "a.dat" })).points.length, 24);
  assert.deepEqual([...(await readText("0.5 1 2\n3 4 5\n", { name: "a.dat" })).points], [0.5, 1, 2, 3, 4, 5]);
});

Deno.test("lines are counted through a long deck, whatever ends them and wherever its blocks are cut", async () => {
  for (const ending of ["\n", "\r\n", "\r"]) {
    for (const start of ["$", "$.", "$..", "$ Träger"]) {
      const deck = start + `${ending}$`.repeat(40000) + `${ending}GRID,1,,x`;
      await assert.rejects(readText(deck, { format: "nastran" }), /line 40002: expected a number/);
    }
  }
  await assert.rejects(readText(GRIDS + "$".repeat(70000)), /line 9: a line is longer than the limit/);
});
