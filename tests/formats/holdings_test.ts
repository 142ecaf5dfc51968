// The table of docs/formats.md, against what the writers and readers do.

import { compareMeshes, createMesh, MeshError } from "../../mod.ts";
import { assert } from "../assert.ts";
import { root } from "../outside.ts";
import { trip, WRITABLE } from "./trip.ts";

const POINTS = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0.5, 0.5, 2, 1, -1, 1, 2);
const TRIANGLES = { type: "triangle", indices: [0, 1, 2, 2, 1, 3, 2, 3, 4, 2, 4, 5] };
const CLOUDS = ["csv", "tsv", "xyz", "npy"];
const TET = { type: "tetra", indices: [0, 1, 2, 3, 1, 2, 4, 5] };

const rows = (count, ...pattern) => Float32Array.from({ length: count }, (_, i) => pattern[i % pattern.length]);
const only = (type, size, indices = [0, 1, 2, 3, 4, 5]) => ({ cells: { type, size, indices } });
const field = (name, location, values, more) => ({ fields: [{ name, location, values, ...more }] });
const set = (kind, members, more) => ({ sets: [{ name: "inlet", kind, members, ...more }] });

/** For each row of the table, what to add to a plain mesh. One without `cells` needs none. */
const PROBES = {
  "float64 points": { points: Float64Array.from(POINTS, (x) => x / 3) },
  "unused points": only("triangle", 3, [0, 1, 2]),
  "lines": only("line", 2),
  "triangles": { cells: TRIANGLES },
  "quads": only("quad", 4, [0, 1, 3, 2, 2, 3, 4, 5]),
  "polygons": only("polygon", 6),
  "volume cells": { cells: TET },
  "quadratic cells": only("triangle6", 6),
  "polyhedra": {
    cells: {
      types: [42],
      offsets: [0, 4],
      indices: [0, 1, 2, 3],
      faces: [4, 3, 0, 2, 1, 3, 0, 1, 3, 3, 1, 2, 3, 3, 2, 0, 3],
    },
  },
  "cell types in any order": { cells: [only("line", 2).cells, TRIANGLES, only("line", 2).cells] },
  "structured grid": { cells: undefined, grid: { kind: "curvilinear", dimensions: [2, 3, 1] } },
  "point fields": field("heat", "point", rows(6, 0.5, 2, 3)),
  "cell fields": { cells: TRIANGLES, ...field("heat", "cell", rows(4, 0.5, 2)) },
  "corner fields": { cells: TRIANGLES, ...field("heat", "corner", rows(12, 0.5, 2, 3, 4, 5)) },
  "mesh fields": field("heat", "mesh", rows(7, 0.5)),
  "strings": field("note", "point", [..."abcdef"]),
  "normals": field("normal", "point", rows(18, 0, 0, 1, 1, 0, 0), { components: 3, role: "normal" }),
  "colours": field("color", "point", rows(18, 0.5, 0, 1, 0.25), { components: 3, role: "color" }),
  "texture seams": {
    cells: TRIANGLES,
    ...field("texcoord", "corner", rows(24, 0.5, 0, 1, 0.25, 0.75), { components: 2, role: "texcoord" }),
  },
  "cell labels": { cells: TRIANGLES, ...field("label", "cell", Int32Array.of(3, 3, 7, 7), { role: "label" }) },
  "cell sets": { cells: TRIANGLES, ...set("cell", [2, 3]) },
  "point sets": set("point", [1, 4]),
  "face sets": { cells: TET, ...set("face", [0, 1], { role: "boundary" }) },
  "values on sets": set("point", [1, 4], { role: "boundary", values: Float64Array.of(0.5, 2) }),
  "time": { time: 2.5 },
};

async function holding(probe, format) {
  const mesh = createMesh({ points: POINTS, cells: CLOUDS.includes(format) ? undefined : TRIANGLES, ...probe });
  const { copy, warnings } = await trip(mesh, format);
  const refusal = await trip(mesh, format, { strict: true }).then(() => undefined, (error) => error);
  if (refusal) {
    assert.ok(refusal instanceof MeshError && warnings.some((warning) => refusal.message.includes(warning)), refusal);
    return "no";
  }
  // A format may add what it always has: normals in STL, entities in Gmsh, blocks in Exodus.
  const sets = copy.sets.filter(({ extras }) => !extras?.exodus?.unnamed);
  const fields = copy.fields.filter(({ name }) => mesh.fields.some((field) => field.name === name));
  const isSame = !compareMeshes(mesh, { ...copy, fields, sets, time: mesh.time }) &&
    Boolean(mesh.grid) === Boolean(copy.grid) &&
    mesh.fields.every(({ role }, i) => !role || role === "label" || role === fields[i].role);
  return isSame && copy.time === (mesh.time ?? copy.time) ? "yes" : "as";
}

/** The section's tables have the same rows, and are joined side by side. */
const [header, , ...table] = Deno.readTextFileSync(root + "docs/formats.md").split("## What each format holds")[1]
  .split("\n## ")[0].match(/(^\|.*\n)+/gm)
  .map((text) => text.trim().split("\n").map((line) => line.split("|").slice(1, -1).map((cell) => cell.trim())))
  .reduce((left, right) =>
    left.map((row, i) => [...row, ...right.find(([name]) => name === row[0] || i === 1).slice(1)])
  );

/** The formats that the text under the table calls alike, and the container, which holds all. */
const COLUMN_OF = {
  meshb: "medit",
  solb: "sol",

  gltf: "glb",
  "raw-json": "npz",
  tsv: "csv",
  xyz: "csv",
};

Deno.test("the table has a row for each probe", () => {
  assert.deepEqual(table.map(([name]) => name), Object.keys(PROBES));
});

// The probes are surfaces, which OpenFOAM does not hold.
for (const format of WRITABLE.filter((name) => name !== "openfoam")) {
  Deno.test(`${format} holds what the table says, and --strict refuses the rest`, async () => {
    const column = header.indexOf(COLUMN_OF[format] ?? format), stated = {}, found = {};
    for (const row of table) {
      stated[row[0]] = ["mpk", "unpacked"].includes(format) ? "yes" : row[column].replace(/^as .*/, "as");
      found[row[0]] = await holding(PROBES[row[0]], format);
    }
    assert.deepEqual(found, stated);
  });
}
