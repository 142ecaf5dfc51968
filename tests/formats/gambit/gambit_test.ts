import { shapeOf } from "../../../core/mesh/cell_types.ts";
import { ELEMENTS } from "../../../formats/gambit/syntax.ts";
import { createMesh, MeshError, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { corpus, corpusFiles, hasPython, inFolder, python } from "../../outside.ts";
import {
  ALL_SHAPES,
  assertStraight,
  fixtureText,
  gmshProgram,
  nodesOf,
  runGmsh,
  setsOf,
  through,
  valuesOf,
} from "../elements.ts";

const text = fixtureText("gambit/mixed.neu");

/** The points of each face of a set, sorted. */
function facePoints(mesh, { members }) {
  return Array.from({ length: members.length / 2 }, (_, i) => {
    const nodes = nodesOf(mesh, members[2 * i]), { faces } = shapeOf(mesh.cells.types[members[2 * i]]);
    return faces[members[2 * i + 1]].map((k) => nodes[k]).sort((a, b) => a - b);
  });
}

Deno.test("Gambit elements, ids, groups and boundary sets are read", async () => {
  const mesh = await readText(text), [air, stone, wall, probes] = mesh.sets;
  assert.deepEqual([0, 1].map((cell) => nodesOf(mesh, cell)), [[0, 1, 3, 2, 4, 5, 7, 6], [4, 5, 7, 6, 8]]);
  assert.deepEqual(valuesOf(mesh, "id"), [1, 2, 7]);
  assert.deepEqual(valuesOf(mesh, "id", "point").slice(7), [8, 20, 15]);
  assert.deepEqual(setsOf({ sets: [air, stone, probes] }), [
    ["still air", "cell", 1, [2, 1]],
    ["stone", "cell", 5, [0]],
    ["probes", "point", 24, [8, 2]],
  ]);
  assert.deepEqual([wall.name, wall.code], ["wall 2", 51]);
  assert.deepEqual(facePoints(mesh, wall), [[0, 1, 2, 3], [1, 3, 5, 7], [5, 7, 8]]);
  assert.deepEqual([...probes.values], [1.5, -2, 0.25, 300]);
});

Deno.test("a file in Gambit's own layout is written back letter for letter", async () => {
  for (const source of [text, fixtureText("gambit/plane.neu")]) {
    const file = await written(await readText(source), { format: "gambit" });
    assert.deepEqual([file.text.replace(/^ +APPL/m, "APPL"), file.warnings], [source.replace(/^ +APPL/m, "APPL"), []]);
  }
});

Deno.test("Gambit coordinates get the digits that they need", async () => {
  const points = Float64Array.of(0.1 + 0.2, -0, 5e-324, -1.7976931348623157e308, Infinity, -1 / 3);
  assertSameBits((await through(createMesh({ points }), "gambit")).mesh.points, points);
});

Deno.test("the dialects of other Gambit writers give the same sets", async () => {
  const expected = setsOf(await readText(text));
  for (
    const [from, to] of [
      ["MATERIAL:          2 NFLAGS:          1", "MATERIAL:      1.000 NFLAGS:          0"],
      ["2 MATERIAL:", "2MATERIAL:"],
      ["7\n                      8", "7 8"],
      [/ +wall 2 +1 +3 +0 +51 +6/, "wall 2 1 3 0 51"],
      [/\n {3}(?=[12]\.5)/g, " "],
      [/^ENDOFSECTION\n {7}ELEM/m, "ENDOFSECTION\nENDOFSECTION\n/ a remark\n       ELEM"],
      [/^.*\n.*\n/, ""],
      [/ 2\.4\.6/g, ""],
    ]
  ) {
    assert.notEqual(text.replace(from, to), text);
    assert.deepEqual(setsOf(await readText(text.replace(from, to))), expected, String(from));
  }
});

Deno.test("a Gambit boundary set may have another number for its ITYPE, and its first face on that line", async () => {
  for (const [from, to, type] of [[/ +wall 2 +1 /, "wall 2 0.05 ", 0.05], [/1 +3 +0 +51 +6\n/, "81", 81]]) {
    const warnings = [],
      mesh = await readText(text.replace(from, to), { onWarning: (message) => warnings.push(message) });
    assert.deepEqual(mesh.sets[2].members, (await readText(text)).sets[2].members);
    assert.match(String(warnings), new RegExp(`"wall 2" has ${type} for its ITYPE`));
  }
});

Deno.test("Gambit ids that fill their columns are told apart", async () => {
  const ids = [9_999_999, 10_000_000, 99_999_999],
    mesh = createMesh({
      points: new Float64Array(9),
      cells: { type: "triangle", indices: [0, 1, 2, 2, 1, 0, 1, 2, 0] },
      fields: ["point", "cell"].map((location) => ({ name: "id", role: "id", location, values: Int32Array.from(ids) })),
      sets: [{ name: "all", kind: "cell", members: [0, 1, 2], code: 1 }],
    });
  const file = await written(mesh, { format: "gambit" }), back = await read(file.bytes);
  assert.match(file.text, / 99999991000000099999999\n/);
  assertSameBits([back.cells, back.fields, back.sets], [mesh.cells, mesh.fields, mesh.sets]);
});

Deno.test("Gambit's solids are numbered along their axes, and its faces are all the faces", () => {
  // Twice the place of each corner. The layers of a wedge, a tetrahedron and a pyramid are numbered row by row too.
  const places = { 4: "000 200 220 020 002 202 222 022", 5: "000 200 020 002 202 022", 6: "000 200 020 002" };
  places[7] = "000 200 220 020 112";
  for (const { code, type, toFile, faces } of ELEMENTS) {
    const shape = shapeOf(type);
    assert.deepEqual(faces.toSorted(), shape.faces.map((_, face) => face));
    if (code < 4 || shape.size === 0) continue;
    const corners = places[code].split(" ").map((p) => Number(p[0]) + 10 * p[1] + 100 * p[2]);
    const nodes = [
      ...corners,
      ...shape.between.map((ends) => ends.reduce((sum, k) => sum + corners[k] / ends.length, 0)),
    ];
    const inFile = toFile.map((node) => nodes[node]);
    assert.deepEqual(inFile, inFile.toSorted((a, b) => a - b), `type ${type}`);
  }
});

Deno.test("a broken Gambit file is refused with its line and cause", async () => {
  for (
    const [from, to, message] of [
      ["20      15\n", "20      16\n", /line 29: element 7 uses node 16, which is not among the file's 10 nodes/],
      [
        "        10         3",
        "        11         3",
        /the header claims 11 nodes and 3 elements, but the file has 10/,
      ],
      ["        10         3", "9000000000         3", /the file claims 9000000000 nodes/],
      ["2    7    3", "2    7    6", /face 6 of element 2, which has 5/],
      ["7  6  4", "7  6  5", /type 6 with 5 nodes/],
      [/ENDOFSECTION\n$/, "", /cut short/],
    ]
  ) await assert.rejects(readText(text.replace(from, to)), (e) => e instanceof MeshError && message.test(e.message));
});

Deno.test(
  "the Gambit files that Gmsh writes hold the cells of its own",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      Deno.writeTextFileSync(`${folder}/a.geo`, ALL_SHAPES + `Mesh 3; Save "a.msh"; Save "a.neu";\n`);
      for (const order of [1, 2]) {
        runGmsh(folder, "a.geo", "-order", String(order), "-");
        const [own, neutral] = await Promise.all(
          ["msh", "neu"].map((x) => read(Deno.readFileSync(`${folder}/a.${x}`))),
        );
        const solids = (mesh) =>
          [...mesh.cells.types.keys()].filter((cell) => shapeOf(mesh.cells.types[cell]).dimension === 3)
            .map((cell) =>
              nodesOf(mesh, cell).map((p) => [0, 1, 2].map((k) => Math.round(1e4 * mesh.points[3 * p + k])))
            )
            .map(String).sort();
        assert.deepEqual(solids(neutral), solids(own));
        assertStraight(neutral);
        const ends = facePoints(neutral, neutral.sets.find((set) => set.kind === "face"));
        assert.deepEqual(new Set(ends.flat().map((point) => neutral.points[3 * point])), new Set([-1, 1]));
      }
    }),
);

Deno.test("each Gambit file of the corpus has its counts and VTK's node order, and comes back the same", {
  ignore: !corpus || !hasPython("vtk"),
}, () =>
  inFolder(async (folder) => {
    const files = corpusFiles(/\.neu$/);
    for (const [i, file] of files.entries()) {
      const mesh = await read(Deno.readFileSync(file), { onWarning() {} });
      const counts = /NDFVL\s+(\d+)\s+(\d+)/.exec(Deno.readTextFileSync(file)).slice(1).map(Number);
      assert.deepEqual([mesh.points.length / 3, mesh.cells.types.length], counts, file);
      assertSameBits(await through(mesh, "gambit"), { mesh, warnings: [] }, file);
      Deno.writeFileSync(`${folder}/${i}.vtk`, (await written(mesh, { format: "vtk" })).bytes);
    }
    const script = "import sys, meshref; print(sum(meshref.misordered(name)[0] for name in sys.argv[1:]))";
    assert.equal(python(script, ...files.map((_, i) => `${folder}/${i}.vtk`)).trim(), "0");
  }));
