// What must hold in every format.

import { createMesh, readFile } from "../../mod.ts";
import { randomMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { fixturePaths } from "../outside.ts";
import { trip, WRITABLE } from "../formats/trip.ts";

const points = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
const triangles = { type: "triangle", indices: [0, 1, 2, 0, 2, 3] };
const NAMES = [
  "two words",
  " padded ",
  `say "so", it's`,
  "<b> & </b>",
  "two\nlines\r",
  "tab\tbed; #1 // 2\\",
  "Straße 熱 🌊",
  "50% %20",
  "end_header",
  "__proto__",
];

const fixtures = [];
for (const path of fixturePaths()) fixtures.push(await readFile(path, { onWarning() {} }));

for (const format of WRITABLE.filter((name) => name !== "mpk")) {
  Deno.test(`every fixture, and any mesh, makes a ${format} file that can be read`, async () => {
    for (const mesh of [...fixtures, ...Array.from({ length: 40 }, (_, seed) => randomMesh(seed + 60))]) {
      await trip(mesh, format).catch((error) => assert.match(error.message, /glTF holds only finite/));
    }
  });

  Deno.test(`in ${format}, a name stays a name or a warning says that it cannot`, async () => {
    const namesOf = (mesh) => [...mesh.fields, ...mesh.sets].map(({ name }) => name);
    const cells = /sv|xyz|npy/.test(format) ? undefined : triangles;
    for (const name of NAMES) {
      for (
        const part of [
          { fields: [{ name, location: "point", values: [0.5, 1, 2, 3] }] },
          { sets: [{ name, kind: "point", members: [1] }] },
          { sets: [{ name, kind: "cell", members: cells ? [1] : [] }], title: name },
        ]
      ) {
        const { copy, warnings } = await trip(createMesh({ points, cells, ...part }), format, { ascii: true });
        assert.ok(copy.points.length >= points.length);
        const isNamed = warnings.some((warning) => warning.includes(JSON.stringify(name)) || /no names/.test(warning));
        assert.ok(namesOf(copy).includes(name) || isNamed, JSON.stringify([part, namesOf(copy), warnings]));
      }
    }
  });
}

Deno.test("in the order tet, triangle, tet, the values 0, 1 and 2 stay with their cells in every format", async () => {
  // Each cell lies alone, from x = 10 times its value.
  const shifted = (count, value) => [...points.subarray(0, 3 * count)].map((x, i) => i % 3 ? x : x + 10 * value);
  const mesh = createMesh({
    points: [...shifted(4, 0), ...shifted(3, 1), ...shifted(4, 2)],
    cells: { types: [10, 5, 10], offsets: [0, 4, 7, 11], indices: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10] },
    fields: [{ name: "label", location: "cell", values: Int32Array.of(0, 1, 2) }],
  });
  // SU2 has no regions, and OpenFOAM no loose triangles.
  for (const format of WRITABLE.filter((name) => !/sv|xyz|npy|su2|openfoam/.test(name))) {
    const { points, cells: { types, offsets, indices }, fields, sets } =
      (await trip(mesh, format, { ascii: true })).copy;
    // Nastran has no property 0, so there the sets hold the values.
    const labels = fields.find(({ name }) => name === "label" && format !== "nastran")?.values;
    assert.ok(types.length >= 3, format);
    types.forEach((_, cell) => {
      const value = labels?.[cell] ?? sets.find(({ members }) => members.includes(cell))?.name.at(-1) ?? 0;
      assert.equal(Number(value), Math.floor(points[3 * indices[offsets[cell]]] / 10), format);
    });
  }
});

Deno.test("a format that cannot mark colours knows them by their name, or says that they are plain values", async () => {
  const values = Float64Array.from(points),
    colored = (name) =>
      createMesh({
        points,
        cells: triangles,
        fields: [{ name, location: "point", components: 3, role: "color", values }],
      });
  for (const format of ["vtk", "gmsh", "npz"]) {
    assert.equal((await trip(colored("RGB"), format, { strict: true })).copy.fields[0].role, "color");
    await assert.rejects(trip(colored("paint"), format, { strict: true }), /"paint", but not that they are colours/);
  }
});

Deno.test("fields of one name stay apart, and a format that renames one says so", async () => {
  const fields = [0, 1, 2].map((value) => ({ name: "p", location: "point", values: [value, 0, 0, 0] }));
  for (const format of ["npz", "ply"]) {
    const { copy, warnings } = await trip(createMesh({ points, fields }), format);
    assert.deepEqual(copy.fields.map(({ name, values }) => [name[0], values[0]]), [["p", 0], ["p", 1], ["p", 2]]);
    assert.match(String(warnings), /another ".*p" is ".*p.2"/);
  }
});
