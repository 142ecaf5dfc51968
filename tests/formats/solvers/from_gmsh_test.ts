// What Gmsh writes in the solvers' formats, where it departs from them.

import { CellType, createMesh } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { readText, written } from "../../io.ts";
import { assertStraight, through } from "../elements.ts";
import { straightCells } from "../steps.ts";
import { trip } from "../trip.ts";

/** The places of the nodes of Gmsh's complete elements, in half steps, from the figures in its manual. */
const SOLIDS = [
  [
    "CHEXA",
    CellType.hexahedron27,
    "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111",
  ],
  ["CPENTA", CellType.wedge18, "000 200 020 002 202 022 100 010 001 110 201 021 102 012 112 101 011 111"],
  ["CPYRAM", CellType.lagrangePyramid, "000 200 220 020 002 100 010 001 210 101 120 111 011 110"],
];

function bulkOf(card, places, more = []) {
  const grids = places.map((place, i) => `GRID,${i + 1},,${[...place].join(".,")}.\n`);
  const fields = [1, 1, ...places.map((_, i) => i + 1), ...more];
  return grids.join("") + card + fields.map((field, k) => `${k > 0 && k % 8 === 0 ? "\n" : ""},${field}`).join("") +
    "\n";
}

for (const [card, type, text] of SOLIDS) {
  const places = text.split(" ");
  Deno.test(`a ${card} of ${places.length} nodes is in Gmsh's order, and is written as Nastran has it`, async () => {
    const mesh = await readText(bulkOf(card, places)), back = await through(mesh, "nastran");
    assert.deepEqual([[...mesh.cells.types], mesh.cells.indices.length], [[type], places.length]);
    assertStraight(mesh);
    assertStraight(back.mesh);
    assert.match(back.warnings.join(), new RegExp(`of their ${places.length} nodes`));
  });
}

Deno.test("a pyramid of 13 nodes that Gmsh has signed may be in its order, or in Nastran's", async () => {
  const own = bulkOf("CPYRAM", SOLIDS[2][2].split(" ").slice(0, 13));
  const { text } = await written(straightCells("pyramid13"), { format: "nastran" });
  for (const bulk of [own, text]) assertStraight(await readText("$ Created by Gmsh\n" + bulk));
});

Deno.test("other fields after a solid's nodes are not taken for more nodes", async () => {
  const mesh = await readText(bulkOf("CPYRAM", SOLIDS[2][2].split(" ").slice(0, 13), ["CORDM"]));
  assert.deepEqual([...mesh.cells.types], [CellType.pyramid13]);
});

Deno.test("the second line of a C3D4 with 20 nodes does not pass for another element", async () => {
  const ids = Array.from({ length: 20 }, (_, i) => i + 1), nodes = ids.map((id) => `${id}, ${id}, 0, 0\n`).join("");
  const deck = `*NODE\n${nodes}*ELEMENT, type=C3D4\n1, ${ids.slice(0, 15).join(", ")}, \n${ids.slice(15).join(", ")}\n`;
  await assert.rejects(readText(deck), /23: element 1 has more than the 4 nodes of a C3D4; Gmsh/);
});

const tetWith = (sets) =>
  createMesh({
    points: straightCells("tetra").points,
    cells: [{ type: "tetra", indices: [0, 1, 2, 3] }, {
      type: "triangle",
      indices: [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3],
    }],
    sets: Object.entries(sets).map(([name, members]) => ({ name, kind: "cell", members })),
  });

for (const format of ["su2", "openfoam"]) {
  Deno.test(`the named groups of Gmsh's Abaqus deck are the boundaries in ${format}`, async () => {
    const sets = { Surface1: [1], Surface2: [2], Surface3: [3, 4], wall: [1, 2], all: [0, 1, 2, 3, 4] };
    const { copy, warnings } = await trip(tetWith(sets), format);
    const names = copy.sets.filter(({ role }) => role === "boundary").map(({ name }) => name);
    assert.deepEqual(names.filter((name) => name !== "all"), ["Surface3", "wall"]);
    assert.match(warnings.join(), /Gmsh's own sets, such as "Surface1"/);
  });
}

Deno.test("markers that share a face get a warning", async () => {
  const { warnings } = await written(tetWith({ inlet: [1], skin: [1, 2, 3, 4] }), { format: "su2" });
  assert.deepEqual(warnings, ['the marker "skin" shares faces with another, so SU2 gives them both conditions']);
});
