import { concat } from "../../../core/arrays/arrays.ts";
import { bytesSource } from "../../../core/bytes/source.ts";
import { started } from "../../../formats/shared/hdf5/library.ts";
import { Hdf5Reader } from "../../../formats/shared/hdf5/read.ts";
import { Hdf5Writer } from "../../../formats/shared/hdf5/write.ts";
import { compareMeshes, createMesh } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { valuesOf } from "../elements.ts";
import { cubeAndTet, readSteps, smallRun, stepsThrough, straightCells } from "../steps.ts";

await started;

/** Two parts of a triangle each, as the specification lays them out. */
function twoParts(changes = {}, type = "UnstructuredGrid") {
  const file = new Hdf5Writer(),
    arrays = {
      NumberOfPoints: [3, 3],
      NumberOfCells: [1, 1],
      NumberOfConnectivityIds: [3, 3],
      Types: [5, 5],
      Offsets: [0, 3, 0, 3],
      Connectivity: [0, 1, 2, 2, 1, 0],
      "CellData/rank": [7, 8],
      ...changes,
    };
  for (const group of ["/VTKHDF", "/VTKHDF/CellData"]) file.group(group);
  file.attribute("/VTKHDF", "Type", type);
  file.dataset("/VTKHDF/Points", new Float32Array(18), [6, 3]);
  for (const [name, list] of Object.entries(arrays)) {
    file.dataset(`/VTKHDF/${name}`, Int32Array.from(list), [list.length]);
  }
  return concat("uint8", [...file.finish()]);
}

async function assertComesBack(run) {
  const { steps, files } = await stepsThrough(run, "vtkhdf", { strict: true });
  assert.deepEqual(
    steps.map((step, i) => [step.time, compareMeshes(run[i], step)]),
    run.map(({ time }) => [time, undefined]),
  );
  return { steps, file: new Hdf5Reader(bytesSource(files.get("mesh.vtkhdf")), { maxBytes: Infinity }) };
}

Deno.test("each part of a VTKHDF file numbers its own points", async () => {
  const [mesh] = await readSteps(twoParts());
  assert.deepEqual([[...mesh.cells.indices], valuesOf(mesh, "rank")], [[0, 1, 2, 5, 4, 3], [7, 8]]);
});

Deno.test("a run in VTKHDF has its mesh and its sets once", async () => {
  const sets = [{ name: "in/out", kind: "face", members: [1, 4] }];
  const { file } = await assertComesBack(smallRun().map((step) => createMesh({ ...step, sets })));
  const rows = (name) => file.dataset(`/VTKHDF/${name}`).shape[0];
  assert.deepEqual(["Points", "Types", "CellData/set.faces:in%2Fout", "CellData/pressure"].map(rows), [16, 2, 2, 6]);
});

Deno.test("the mesh may change between steps, and polyhedra may come and go", async () => {
  const tet = straightCells("tetra"), moved = { ...tet, points: tet.points.map((x) => x + 1) };
  await assertComesBack([tet, moved, cubeAndTet(), tet, cubeAndTet()].map((step, time) => ({ ...step, time })));
});

Deno.test("strings of the whole mesh come back from VTKHDF", async () => {
  const fields = [{ name: "log", location: "mesh", values: ["Größe", "", "second line"] }];
  await assertComesBack([createMesh({ ...straightCells("tetra"), fields })]);
});

Deno.test("an image stays one, alone or in steps", async () => {
  const points = [0, 4].flatMap((z) => [0, 3].flatMap((y) => [1, 2, 3].flatMap((x) => [x, y, z])));
  const at = (time) => {
    const fields = [{ name: "p", location: "cell", values: [time, 2] }, { name: "v", values: points }];
    return createMesh({ points, grid: { kind: "image", dimensions: [3, 2, 2] }, fields, time });
  };
  for (const run of [[at(1)], [at(1), at(3)]]) assert.equal((await assertComesBack(run)).steps[0].grid.kind, "image");
});

Deno.test("a step that lacks a field gets NaN in VTKHDF, with a warning", async () => {
  const run = smallRun(), { steps, warnings } = await stepsThrough(run.with(0, { ...run[0], fields: [] }), "vtkhdf");
  assert.match(String(warnings), /some steps lack "pressure"/);
  assert.deepEqual(steps.map((step) => valuesOf(step, "pressure")), [[NaN, NaN], [0.5, -0.5], [2, -2]]);
});

Deno.test("errors in VTKHDF name the dataset", async () => {
  await assert.rejects(
    readSteps(twoParts({ Offsets: [0, 3, 3, 6] })),
    /"\/VTKHDF\/Offsets" must rise from 0 to 3 in part 1/,
  );
  await assert.rejects(readSteps(twoParts({ NumberOfPoints: [3, 4] })), /"\/VTKHDF\/Points" has the shape 6 x 3/);
  await assert.rejects(readSteps(twoParts({ Connectivity: [0, 1, 3, 2, 1, 0] })), /point 3/);
  await assert.rejects(readSteps(twoParts({}, "HyperTreeGrid")), /"HyperTreeGrid", which is not read/);
  await assert.rejects(readSteps(twoParts(), { maxBytes: 40 }), /--max-size/);
});
