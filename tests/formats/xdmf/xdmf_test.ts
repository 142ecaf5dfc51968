import { encodeText } from "../../../core/text/text.ts";
import { started } from "../../../formats/shared/hdf5/library.ts";
import { Hdf5Writer } from "../../../formats/shared/hdf5/write.ts";
import { compareMeshes, createMesh } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { concat } from "../../../core/arrays/arrays.ts";
import { fixtureText, setsOf, valuesOf } from "../elements.ts";
import { cubeAndTet, readSteps, smallRun, stepsThrough } from "../steps.ts";
import { opener } from "../trip.ts";

await started;

const item = (dimensions, text, more = "") => `<DataItem Dimensions="${dimensions}" ${more}>${text}</DataItem>`;
const POINTS = `<Geometry GeometryType="XY">${item("3 2", "0 0 1 0 0 1")}</Geometry>`;
const TRIANGLE = `<Topology TopologyType="Triangle">${item("1 3", "0 1 2")}</Topology>${POINTS}`;
const heat = (array) => `<Grid>${TRIANGLE}<Attribute Name="T">${array}</Attribute></Grid>`;

function readDomain(text, files = {}, options = {}) {
  const open = opener(new Map(Object.entries(files)));
  return readSteps(encodeText(`<Xdmf>\n<Domain>\n${text}</Domain></Xdmf>`), { open, ...options });
}

Deno.test("entities, references, includes, slabs and a list of times make the steps of version 2", async () => {
  const steps = await readSteps(encodeText(fixtureText("xdmf/steps.xmf")));
  assert.deepEqual(steps.map(({ time }) => time), [0.5, 2]);
  assert.deepEqual([[...steps[1].cells.types], [...steps[1].cells.indices]], [[9, 5, 3], [0, 1, 2, 3, 1, 4, 2, 0, 1]]);
  assert.deepEqual(steps[1].points.subarray(12), Float32Array.of(2, 0.5, 0));
  assert.deepEqual(valuesOf(steps[1], "T", "point"), [6, 7, 8, 9, 10]);
  assert.deepEqual(valuesOf(steps[1], "flow"), [1, 4, 2, 5, 3, 6]);
  assert.deepEqual(setsOf(steps[0]), [["tip", "point", undefined, [4]], ["rim", "face", undefined, [0, 3, 1, 1]]]);
  assert.deepEqual(steps[0].attachments.map(({ name, data }) => [name, data.value]), [["solver", "heat 1.2"]]);
});

Deno.test("an image has its origin and spacing with x last, and a rectilinear grid its axes with x first", async () => {
  const grid = (type, geometry, ...items) =>
    `<Grid><Topology Type="${type}" Dimensions="2 2 3"/><Geometry Type="${geometry}">${
      items.join("")
    }</Geometry></Grid>`;
  const [image] = await readDomain(grid("3DCoRectMesh", "Origin_DxDyDz", item(3, "30 20 10"), item(3, "3 2 1")));
  const [lines] = await readDomain(
    grid("3DRectMesh", "VxVyVz", item(3, "10 11 12"), item(2, "20 22"), item(2, "30 33")),
  );
  assert.deepEqual([image.grid.dimensions, [...image.points.subarray(-3)]], [[3, 2, 2], [12, 22, 33]]);
  assert.deepEqual(lines.points, image.points);
});

Deno.test("arrays come from HDF5 in its own type, from raw files and from included text", async () => {
  const file = new Hdf5Writer();
  file.dataset("/T", Int16Array.of(1, 2, 3, 4, 5, 6), [3, 2]);
  const files = {
    "a.h5": concat("uint8", [...file.finish()]),
    "sub/a.bin": Uint8Array.of(9, 0, 2, 0, 4, 0, 6),
    "sub/a.xml": encodeText(item(3, "a.bin", `Format="Binary" NumberType="Short" Endian="Big" Seek="1"`)),
    "a.txt": encodeText("2 4 6"),
  };
  for (
    const array of [
      item(3, item("3 2", "0 1 1 1 3 1") + item("3 2", "a.h5:/T", `Format="HDF"`), `ItemType="HyperSlab"`),
      item(3, "a.h5:T|0 1:1 1:3 1:3 2", `Format="HDF"`),
      `<xi:include href="sub/a.xml"/>`,
      item(3, `<xi:include href="a.txt" parse="text"/>`, `DataType="Int" Precision="2"`),
    ]
  ) assert.deepEqual((await readDomain(heat(array), files))[0].fields[0].values, Int16Array.of(2, 4, 6), array);
});

Deno.test("grids on one mesh are laid over each other, and others are joined with a set each", async () => {
  const edge = `<Grid Name="tags"><Topology Type="Polyline">${item("1 2", "1 2")}</Topology>${POINTS}</Grid>`;
  const apart = `<Grid Name="far">${TRIANGLE.replace("0 0 1 0", "5 5 1 0")}</Grid>`;
  const [one] = await readDomain(`<Grid>${TRIANGLE}</Grid>${heat(item(3, "1 2 3"))}`);
  assert.deepEqual([one.points.length, one.fields.length, one.sets], [9, 1, []]);
  const [mesh] = await readDomain(`<Grid Name="near">${TRIANGLE}</Grid>${edge}${apart}`);
  assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 1, 2, 3, 4, 5]);
  assert.deepEqual(setsOf(mesh).map(([name, , , members]) => `${name} ${members}`), ["near 0", "tags 1", "far 2"]);
});

Deno.test("a checkpoint of FEniCS has its values at the points that its degrees of freedom name", async () => {
  const arrays = item(6, "4 0 2 5 1 3") + item(6, "10 11 20 21 30 31") + item(2, "0 6") + item(1, "0");
  const attribute = `<Attribute Name="u" ItemType="FiniteElementFunction" ElementFamily="CG" ElementDegree="1">`;
  const [mesh] = await readDomain(`<Grid>${TRIANGLE}${attribute}${arrays}</Attribute></Grid>`);
  assert.deepEqual(valuesOf(mesh, "u", "point"), [30, 31, 10, 11, 20, 21]);
});

for (const ascii of [false, true]) {
  Deno.test(`a run comes back from ${ascii ? "inline arrays" : "HDF5, which has its mesh once"}`, async () => {
    const run = [...smallRun(), cubeAndTet({ time: 2, sets: [{ name: "top", kind: "face", members: [1, 2] }] })];
    const { steps, files } = await stepsThrough(run, "xdmf", { ascii, strict: true });
    assert.deepEqual(
      steps.map((step, i) => [step.time, compareMeshes(run[i], step)]),
      run.map(({ time }) => [time, undefined]),
    );
    const stored = new Set(new TextDecoder().decode(files.get("mesh.xdmf")).match(/\/step\d\/\d_geometry/g));
    assert.deepEqual([files.size, stored.size], ascii ? [1, 0] : [2, 2]);
  });
}

Deno.test("a solid grid stays a grid", async () => {
  const points = [0, 4].flatMap((z) => [0, 3].flatMap((y) => [0, 1, 5].flatMap((x) => [x, y, z])));
  for (const kind of ["curvilinear", "rectilinear"]) {
    const fields = [{ name: "p", location: "cell", values: [1, 2] }];
    const mesh = createMesh({ points, grid: { kind, dimensions: [3, 2, 2] }, fields });
    const { steps: [copy] } = await stepsThrough(mesh, "xdmf", { strict: true });
    assert.deepEqual([copy.grid, compareMeshes(mesh, copy)], [mesh.grid, undefined]);
  }
});

Deno.test("errors give the line and the cause", async () => {
  for (
    const [text, message] of [
      [heat(item(3, "1\n2\nx")), /line 5: expected a number/],
      [heat(item(2, "1 2")), /line 3: array "T" has 2 values for 3 points/],
      [heat(item(3, "gone.h5:/T", `Format="HDF"`)), /line 3: <DataItem> needs "gone.h5"/],
      [heat(`<DataItem Reference="/Xdmf/Domain/Grid/Attribute/DataItem"/>`), /refers to itself/],
      [heat(item(3, item(3, "1 2 3"), `ItemType="Function" Function="2 * $0"`)), /only JOIN/],
      [`<Grid GridType="Tree"><xi:include xpointer="element(/1/1/1)"/></Grid>`, /lies inside itself/],
      [`<Grid>${TRIANGLE.replace("0 1 2", "0 1 3")}</Grid>${heat(item(3, "1 2 3"))}`, /line 3: <Grid> is not a mesh/],
    ]
  ) await assert.rejects(readDomain(text), message);
  await assert.rejects(readDomain(heat(item(3, "1 2 3")), {}, { maxBytes: 50 }), /--max-size/);
});
