import { concat, typeOf } from "../../../core/arrays/arrays.ts";
import { encodeText } from "../../../core/text/text.ts";
import { started } from "../../../formats/shared/hdf5/library.ts";
import { Hdf5Writer } from "../../../formats/shared/hdf5/write.ts";
import { assert } from "../../assert.ts";
import { written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertStraight, nodesOf, setsOf, valuesOf } from "../elements.ts";
import { readSteps } from "../steps.ts";
import { opener } from "../trip.ts";

await started;

const fixture = (name) => Deno.readFileSync(`${root}tests/fixtures/cgns/${name}`), quietly = { onWarning() {} };
const membersOf = (mesh) => setsOf(mesh).map(([name, kind, , members]) => `${name}: ${kind} ${members}`);

/** A file of nodes, each as its name, label, array and children. */
function fileOf(...nodes) {
  const file = new Hdf5Writer();
  const add = (parent, [name, label, data, ...children]) => {
    const path = `${parent}/${name}`;
    file.group(path);
    file.attribute(path, "label", label);
    const put = (name, values) => file.dataset(`${path}/ ${name}`, values, [values.length]);
    if (label === "") { for (const [key, text] of Object.entries(data)) put(key, encodeText(text)); }
    const values = typeof data === "string" ? encodeText(data) : Array.isArray(data) ? Int32Array.from(data) : data;
    file.attribute(
      path,
      "type",
      !label ? "LK" : values ? { uint8: "C1", int32: "I4", float64: "R8" }[typeOf(values)] : "MT",
    );
    if (label && values) put("data", values);
    for (const child of children) add(path, child);
  };
  for (const node of nodes) add("", node);
  return concat("uint8", [...file.finish()]);
}

const array = (name, values) => [name, "DataArray_t", values];
const coordinates = (points) => [
  "GridCoordinates",
  "GridCoordinates_t",
  null,
  ...[0, 1, 2].map((axis) =>
    array("Coordinate" + "XYZ"[axis], Float64Array.from(points, (point) => Number(point[axis])))
  ),
];
const section = (type, first, last, nodes, ...more) => [
  `type ${type}`,
  "Elements_t",
  [type, 0],
  ["ElementRange", "IndexRange_t", [first, last]],
  array("ElementConnectivity", nodes),
  ...more,
];
const zoneOf = (count, ...children) =>
  fileOf(["Base", "CGNSBase_t", [3, 3], [
    "Zone",
    "Zone_t",
    [count, 1, 0],
    ["ZoneType", "ZoneType_t", "Unstructured"],
    ...children,
  ]]);
const readZone = async (bytes, options) => (await readSteps(bytes, { format: "cgns", ...options }))[0];
const TET = coordinates(["000", "100", "010", "001"]);

Deno.test("a structured zone has its faces, and its steps without their ghost cells", async () => {
  const warnings = [], steps = await readSteps(fixture("box.cgns"), { onWarning: (text) => warnings.push(text) });
  assert.deepEqual(steps.map((step) => [step.time, ...valuesOf(step, "Pressure")]), [[0.5, 10, 20], [1.5, 11, 21]]);
  assert.deepEqual(steps[0].grid.dimensions, [3, 2, 2]);
  // The faces of a hexahedron lie at the low and the high end of x, then of y, then of z.
  assert.deepEqual(membersOf(steps[0]), [
    "floor: face 0,4,1,4",
    "end: face 1,1",
    "back: face 0,3,1,3",
    "tip: point 11",
  ]);
  assert.deepEqual(steps[1].attachments.map(({ name }) => name), ["BC_t"]);
  assert.match(String(warnings), /ghost layers/);
});

for (const name of ["solids.adf", "solids.cgns"]) {
  Deno.test(`${name} has its zones joined, with a polyhedron and the faces that a boundary names`, async () => {
    const [mesh] = await readSteps(fixture(name));
    assert.deepEqual([[...mesh.cells.types], nodesOf(mesh, 3)], [[12, 13, 9, 5, 42], [13, 15, 18]]);
    assert.deepEqual([...mesh.cells.faces], [4, 3, 12, 15, 13, 3, 12, 13, 18, 3, 13, 15, 18, 3, 15, 12, 18]);
    assert.deepEqual(membersOf(mesh), [
      "mixed: cell 0,1",
      "fluid: cell 0,1",
      "inlet: cell 2",
      "poly: cell 4",
      "cells: cell 4",
      "slope: cell 3",
    ]);
    assert.deepEqual(valuesOf(mesh, "Velocity"), [1, 2, 3, 4, 5, 6, ...Array(6).fill(NaN), 7, 7, 7]);
    assert.match(String((await written(mesh, { format: "vtu" })).warnings), /"Descriptor_t"/);
  });
}

Deno.test("quadratic elements with their nodes where the standard draws them come out straight", async () => {
  for (
    const [type, places] of [
      [
        19,
        "000 200 220 020 002 202 222 022 100 210 120 010 001 201 221 021 102 212 122 012 110 101 211 121 011 112 111",
      ],
      [16, "000 200 020 002 202 022 100 110 010 001 201 021 102 112 012 101 111 011"],
      [21, "000 200 220 020 002 100 210 120 010 001 101 111 011"],
      [11, "000 200 020 002 100 110 010 001 101 011"],
    ]
  ) {
    const points = places.split(" "), nodes = points.map((_, i) => i + 1);
    const mesh = await readZone(zoneOf(points.length, coordinates(points), section(type, 1, 1, nodes)));
    assert.equal(mesh.cells.indices.length, points.length);
    assertStraight(mesh);
  }
});

Deno.test("a polyhedron is the same from lists that begin with their lengths, and from the parents of its faces", async () => {
  const faces = [3, 1, 2, 3, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 1, 4],
    parents = array("ParentElements", [0, 5, 5, 5, 5, 0, 0, 0]);
  for (
    const sections of [[section(22, 1, 4, faces), section(23, 5, 5, [4, -1, 2, 3, 4])], [
      section(22, 1, 4, faces, parents),
    ]]
  ) {
    const { cells } = await readZone(zoneOf(4, TET, ...sections)),
      rings = String(cells.faces.subarray(1)).match(/3,\d,\d,\d/g);
    assert.deepEqual([[...cells.types], rings.sort()], [[42], ["3,0,1,3", "3,0,2,1", "3,1,2,3", "3,2,0,3"]]);
  }
});

Deno.test("a link leads to another file, and a cubic element keeps its corners with a warning", async () => {
  const link = ["GridCoordinates", "", { file: "grid.cgns", path: "/GridCoordinates" }], warnings = [];
  const bytes = zoneOf(4, link, section(29, 1, 1, [1, 2, 3, 4, ...Array(12).fill(1)]));
  const mesh = await readZone(bytes, {
    open: opener(new Map([["grid.cgns", fileOf(TET)]])),
    onWarning: (text) => warnings.push(text),
  });
  assert.deepEqual([mesh.points.length, nodesOf(mesh, 0)], [12, [0, 1, 2, 3]]);
  assert.match(String(warnings), /16 nodes .* keep only their corners/);
  await assert.rejects(readZone(bytes), /cannot open "grid.cgns"/);
});

Deno.test("errors name the node or the byte", async () => {
  await assert.rejects(readZone(zoneOf(5, TET)), /"\/Base\/Zone\/GridCoordinates\/CoordinateX" has 4 values/);
  await assert.rejects(readZone(zoneOf(4, TET, section(10, 1, 2, [1, 2, 3, 4]))), /does not hold 2 elements/);
  await assert.rejects(readZone(zoneOf(4, TET, section(10, 1, 1, [1, 2, 3, 5]))), /"\/Base\/Zone" is not a mesh/);
  await assert.rejects(readZone(zoneOf(4, ["loop", "", { path: "/Base/Zone/loop" }])), /leads to itself/);
  await assert.rejects(readSteps(fixture("box.cgns").subarray(0, 3000), quietly), /byte 3000: .* cut short/);
  await assert.rejects(readSteps(fixture("box.cgns"), { maxBytes: 200 }), /--max-size/);
});

Deno.test("Gmsh's families give way to the groups that they list, and a volume is no boundary", async () => {
  const entities = { V_1: ["steel"], S_1: ["wall"], S_2: ["wall", "hot"], S_3: [], wing: ["wall"] };
  const named = (name) => [name, "FamilyName_t", name];
  const families = Object.entries(entities).map(([name, groups]) => [name, "Family_t", null, ...groups.map(named)]);
  const conditions = Object.keys(entities).map((name, i) => [
    name,
    "BC_t",
    "FamilySpecified",
    named(name),
    ["GridLocation", "GridLocation_t", "CellCenter"],
    ["PointRange", "IndexRange_t", [i + 1, i + 1]],
  ]);
  const sections = [section(10, 1, 1, [1, 2, 3, 4]), section(5, 2, 5, [1, 3, 2, 1, 2, 4, 2, 3, 4, 3, 1, 4])];
  const parts = [["ZoneType", "ZoneType_t", "Unstructured"], TET, ...sections, [
    "ZoneBC",
    "ZoneBC_t",
    null,
    ...conditions,
  ]];
  const mesh = await readZone(
    fileOf(["Base", "CGNSBase_t", [3, 3], ...families, ["Zone", "Zone_t", [4, 1, 0], ...parts]]),
  );
  assert.deepEqual(membersOf(mesh).slice(1), [
    "steel: cell 0",
    "wall: cell 1,2",
    "hot: cell 2",
    "S_3: cell 3",
    "wing: cell 4",
  ]);
  assert.deepEqual(mesh.sets.filter(({ role }) => role !== "boundary").map(({ name }) => name), ["steel"]);
});
