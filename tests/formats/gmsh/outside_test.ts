import { read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, readText, written } from "../../io.ts";
import { tetBlock } from "../../meshes.ts";
import { corpus, corpusFiles, hasPython, inFolder, python } from "../../outside.ts";
import { ALL_SHAPES, assertStraight, fixtureText, gmshProgram, runGmsh, through } from "../elements.ts";

const ENCODINGS = ["2.2", "4.1"].flatMap((mshVersion) => [true, false].map((ascii) => ({ mshVersion, ascii })));

const load = (path) => read(Deno.readFileSync(path), { onWarning: assert.fail });
const summary = (mesh) => mesh.sets.filter((set) => set.members.length).map((s) => [s.name, s.code, s.members.length]);

Deno.test(
  "Gmsh's second-order elements get VTK's node order",
  { ignore: !gmshProgram },
  () =>
    inFolder(async (folder) => {
      const types = new Set();
      for (const incomplete of [0, 1]) {
        Deno.writeTextFileSync(`${folder}/a.geo`, `${ALL_SHAPES} Mesh.SecondOrderIncomplete = ${incomplete};\n`);
        runGmsh(folder, "a.geo", "-3", "-order", "2", "-save_all", "-save_parametric", "-bin", "-o", "a.msh");
        const mesh = await load(`${folder}/a.msh`);
        assertStraight(mesh);
        assertSameBits(await through(mesh, "gmsh"), { mesh, warnings: [] });
        for (const type of mesh.cells.types) types.add(type);
      }
      assert.deepEqual([...types].sort((a, b) => a - b), [1, 21, 22, 23, 24, 25, 26, 27, 28, 29, 32, 74]);
    }),
);

Deno.test(
  "Gmsh's third-order elements are straight cells to VTK",
  { ignore: !gmshProgram || !hasPython("vtk") },
  () =>
    inFolder(async (folder) => {
      const shapes = "Box(1) = {0, 0, 0, 1, 1, 1}; Rectangle(20) = {2, 0, 0, 1, 1}; Recombine Surface{20};\n";
      Deno.writeTextFileSync(`${folder}/a.geo`, `SetFactory("OpenCASCADE"); ${shapes}`);
      runGmsh(folder, "a.geo", "-3", "-order", "3", "-clscale", "9", "-o", "a.msh");
      Deno.writeFileSync(`${folder}/a.vtk`, (await written(await load(`${folder}/a.msh`), { format: "vtk" })).bytes);
      const script = `import sys, vtk, numpy as np
reader = vtk.vtkUnstructuredGridReader(); reader.SetFileName(sys.argv[1]); reader.Update()
linear, seen = {69: vtk.vtkTriangle(), 70: vtk.vtkQuad(), 71: vtk.vtkTetra()}, set()
for cell in map(reader.GetOutput().GetCell, range(reader.GetOutput().GetNumberOfCells())):
    if not (shape := linear.get(cell.GetCellType())): continue
    seen.add(cell.GetCellType())
    nodes = np.array([cell.GetPoints().GetPoint(k) for k in range(cell.GetNumberOfPoints())])
    for node, place in zip(nodes, np.reshape(cell.GetParametricCoords(), (-1, 3))):
        shape.InterpolateFunctions(place, weights := [0.0] * shape.GetNumberOfPoints())
        assert np.allclose(np.dot(weights, nodes[:len(weights)]), node, atol=1e-6), cell.GetCellType()
print(sorted(seen))`;
      assert.equal(python(script, `${folder}/a.vtk`).trim(), "[69, 70, 71]");
    }),
);

Deno.test("a partitioned Gmsh mesh keeps its groups", { ignore: !gmshProgram }, () =>
  inFolder(async (folder) => {
    Deno.writeTextFileSync(
      `${folder}/a.geo`,
      `${ALL_SHAPES} Mesh 3; Save "a.msh"; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 2; Save "b.msh";\n`,
    );
    runGmsh(folder, "a.geo", "-");
    const mesh = await load(`${folder}/b.msh`);
    assert.deepEqual(summary(mesh), summary(await load(`${folder}/a.msh`)));
    assertSameBits(await through(mesh, "gmsh"), { mesh, warnings: [] });
    assert.match(String((await written(mesh, { format: "vtu" })).warnings), /PartitionedEntities/);
  }));

/** Meshes from elsewhere, with face sets, point sets, cells in no group and data, each in every encoding. */
async function writeSamples(folder) {
  const block = tetBlock(2), samples = [];
  block.fields.push({ name: "pair", location: "point", components: 2, values: block.points.slice(0, 54) });
  block.fields.push({ name: "n", location: "cell", components: 1, values: block.cells.offsets.slice(1) });
  block.sets.push({ name: "some", kind: "cell", members: Uint32Array.of(1, 2, 9) });
  for (
    const mesh of [
      block,
      await readText(fixtureText("gambit/mixed.neu")),
      await readText(fixtureText("gambit/plane.neu")),
    ]
  ) {
    for (const options of ENCODINGS) {
      const path = `${folder}/${samples.length}.msh`;
      Deno.writeFileSync(
        path,
        (await written({ ...mesh, fields: mesh.fields.filter((f) => f.role !== "id") }, { format: "gmsh", ...options }))
          .bytes,
      );
      samples.push({ path, mesh: await load(path) });
    }
  }
  return samples;
}

Deno.test("Gmsh finds the cells and groups that we write", { ignore: !gmshProgram }, () =>
  inFolder(async (folder) => {
    const samples = await writeSamples(folder);
    const steps = samples.map(({ path }) => `NewModel; Merge "${path}"; Mesh.SaveAll = 1; Save "${path}.msh";\n`);
    Deno.writeTextFileSync(`${folder}/copy.geo`, steps.join(""));
    runGmsh(folder, "copy.geo", "-");
    for (const { path, mesh } of samples) {
      const copy = await load(`${path}.msh`);
      assert.deepEqual(
        [copy.cells.types.toSorted(), summary(copy)],
        [mesh.cells.types.toSorted(), summary(mesh)],
        path,
      );
    }
  }));

Deno.test(
  "meshio finds the points, cells and data that we write",
  { ignore: !hasPython("meshio") },
  () =>
    inFolder(async (folder) => {
      const samples = await writeSamples(folder),
        script = `import sys, json, meshio
print(json.dumps([[m.points.ravel().tolist(), [int(n) for c in m.cells for n in c.data.ravel()],
  [float(n) for block in m.cell_data.get("n", []) for n in block]] for m in map(meshio.read, sys.argv[1:])]))`;
      const expected = samples.map(({ mesh }) => [
        [...mesh.points],
        [...mesh.cells.indices],
        [...mesh.fields.find(({ name }) => name === "n")?.values ?? []],
      ]);
      assert.deepEqual(JSON.parse(python(script, ...samples.map(({ path }) => path))), expected);
    }),
);

Deno.test("each Gmsh file of the corpus comes back the same", { ignore: !corpus }, async () => {
  for (const file of corpusFiles(/^formats\/gmsh\//)) {
    const mesh = await load(file);
    for (const ascii of [true, false]) {
      assertSameBits(await through(mesh, "gmsh", { ascii }), { mesh, warnings: [] }, file);
    }
  }
});
