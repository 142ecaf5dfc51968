// VTKHDF and XDMF, as VTK and meshio read and write them.

import { compareMeshes, createMesh, readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { cubeAndTet, smallRun, straightCells } from "../formats/steps.ts";
import { corpus, hasPython, inFolder, newVtk, python, root, run } from "../outside.ts";

const SCRIPT = root + "tests/slow/vtk_steps.py", quietly = { onWarning() {} };

const LINEAR = straightCells("hexahedron", "tetra", "wedge", "pyramid", "quad", "triangle");
const CURVED = straightCells(
  ..."line3 triangle6 quad8 quad9 tetra10 pyramid13 wedge15 wedge18 hexahedron20".split(" "),
);

function box(kind, time) {
  const points = [1, 5].flatMap((z) => [0, 3, 6].flatMap((y) => [1, 2, 3, 4].flatMap((x) => [x, y, z])));
  const fields = [{ name: "v", values: points }, { name: "p", location: "cell", values: [time, 2, 3, 4, 5, 6] }];
  return createMesh({ points, grid: { kind, dimensions: [4, 3, 2] }, fields, time });
}

const inTurn = (...meshes) => meshes.map((mesh, time) => ({ ...mesh, time }));

function runVtk(...args) {
  const { code, stderr } = run(newVtk, [SCRIPT, ...args]);
  assert.deepEqual([code, stderr], [0, ""]);
}

/** XDMF has only the faces of a polyhedron, and each reader lists its points in an order of its own. */
function sorted(cells) {
  const { types, offsets } = cells, indices = cells.indices.slice();
  types.forEach((type, cell) => type === 42 && indices.subarray(offsets[cell], offsets[cell + 1]).sort());
  return { ...cells, indices };
}

/** Asserts that each step is what VTK has saved as `path.N.vtu`. */
async function assertSameSteps(steps, path) {
  for (const [i, { points, cells, fields }] of steps.entries()) {
    const own = fields.filter(({ location }) => location !== "mesh"),
      theirs = await readFile(`${path}.${i}.vtu`, quietly);
    const named = theirs.fields.filter(({ name }) => own.some((field) => field.name === name));
    const bare = (mesh) => createMesh({ points: mesh.points, cells: sorted(mesh.cells), fields: mesh.fields });
    const difference = compareMeshes(bare({ points, cells, fields: own }), bare({ ...theirs, fields: named }));
    assert.equal(difference, undefined, `${path}, step ${i}: ${difference}`);
  }
}

const GRIDS = ["image", "rectilinear", "curvilinear"].map((kind) => [box(kind, 1), box(kind, 2)]);
const COMMON = [[LINEAR], [CURVED], smallRun(), inTurn(LINEAR, CURVED, LINEAR), ...GRIDS];
const POLYHEDRA = [[cubeAndTet()], inTurn(LINEAR, cubeAndTet(), CURVED, cubeAndTet())];

for (
  const [reader, extension, options, runs] of [
    ["vtkHDFReader", "vtkhdf", {}, [...COMMON, ...POLYHEDRA]],
    ["vtkXdmfReader", "xmf", { xdmfVersion: "2" }, COMMON],
    ["vtkXdmfReader", "xmf", { ascii: true }, COMMON],
    ["vtkXdmf3Reader", "xdmf", {}, [...COMMON, ...POLYHEDRA]],
  ]
) {
  Deno.test(
    `${reader} finds every step that we write with ${JSON.stringify(options)}`,
    { ignore: !newVtk },
    () =>
      inFolder(async (folder) => {
        const paths = runs.map((_, i) => `${folder}/${i}.${extension}`);
        for (const [i, steps] of runs.entries()) await writeFile(paths[i], steps, { ...quietly, ...options });
        runVtk(reader, ...paths);
        for (const [i, steps] of runs.entries()) await assertSameSteps(steps, paths[i]);
      }),
  );
}

Deno.test(
  "we find every step of the datasets, parts and trees that VTK writes",
  { ignore: !newVtk },
  () =>
    inFolder(async (folder) => {
      runVtk("samples", folder);
      const names = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) =>
        !/\.(vtu|h5)$/.test(name)
      );
      assert.ok(names.length > 10);
      for (const name of names) {
        await assertSameSteps(
          await Array.fromAsync(await readSeriesFile(`${folder}/${name}`, quietly)),
          `${folder}/${name}`,
        );
      }
      const { sets } = await readFile(`${folder}/tree.vtkhdf`, quietly);
      assert.deepEqual(sets.map(({ name, members }) => `${name} ${members.length}`), ["solid 2", "skin 1", "inner 2"]);
    }),
);

Deno.test("an older VTK reads one mesh from VTKHDF", { ignore: !hasPython("vtk") }, () =>
  inFolder(async (folder) => {
    const runs = [[CURVED], [smallRun()[1]]], paths = runs.map((_, i) => `${folder}/${i}.hdf`);
    for (const [i, steps] of runs.entries()) await writeFile(paths[i], steps);
    python(Deno.readTextFileSync(SCRIPT), "vtkHDFReader", ...paths);
    for (const [i, steps] of runs.entries()) await assertSameSteps(steps, paths[i]);
  }));

const MESHIO = `
import meshio, sys
folder = sys.argv[1]
for name in "heavy", "inline", "old":
    mesh = meshio.read(f"{folder}/{name}.xdmf")
    meshio.write(f"{folder}/{name}_back.xdmf", mesh, data_format="HDF")
with meshio.xdmf.TimeSeriesReader(f"{folder}/run.xdmf") as reader:
    points, cells = reader.read_points_cells()
    print([(t, cell["pressure"][0].tolist()) for t, _, cell in map(reader.read_data, range(reader.num_steps))])`;

Deno.test(
  "meshio reads our XDMF, and we read its",
  { ignore: !hasPython("meshio") || !hasPython("h5py") },
  () =>
    inFolder(async (folder) => {
      const cells = straightCells("hexahedron", "tetra", "wedge", "triangle", "line");
      const mesh = createMesh({
        ...cells,
        fields: [{ name: "v", values: cells.points }],
        sets: [{ name: "a", kind: "cell", members: [1] }],
      });
      const ways = { heavy: {}, inline: { ascii: true }, old: { xdmfVersion: "2", ascii: true } };
      for (const [name, options] of Object.entries(ways)) await writeFile(`${folder}/${name}.xdmf`, mesh, options);
      await writeFile(`${folder}/run.xdmf`, smallRun().map((step) => ({ ...step, fields: step.fields.slice(0, 2) })));
      assert.match(python(MESHIO, folder), /\(0.25, \[0.25, -0.25]\), \(0.5, .*\(2.0, \[2.0, -2.0]\)/);
      for (const name of Object.keys(ways)) {
        assert.equal(compareMeshes(mesh, await readFile(`${folder}/${name}_back.xdmf`)), undefined, name);
      }
    }),
);

Deno.test(
  "a real checkpoint of FEniCS has the values of the plain file of the same run",
  { ignore: !corpus },
  async () => {
    const [saved, plain] = await Promise.all(
      ["checkpoint", "no_checkpoint"].map((name) => readFile(`${corpus}/solvers/xdmf/${name}.xdmf`, { step: 3 })),
    );
    assert.deepEqual([saved.points, saved.fields[0].values], [plain.points, plain.fields[0].values]);
  },
);
