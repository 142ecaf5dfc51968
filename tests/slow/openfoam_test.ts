// OpenFOAM judges the cases that we write, and makes cases and Fluent files that we read. VTK reads them too.

import { compress, decompress, readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { membersOf, signedSizes } from "../formats/volumes.ts";
import { corpus, corpusFiles, hasPython, inFolder, program, python, run } from "../outside.ts";

const quietly = { onWarning() {} }, hasTools = Boolean(program("checkMesh") && program("gmsh"));

function foam(tool, folder, ...args) {
  const env = { WM_PROJECT_DIR: Deno.env.get("WM_PROJECT_DIR") ?? "/usr/share/openfoam" };
  const { code, stdout, stderr } = run(tool, ["-case", folder, ...args], { env, cwd: folder });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

/** What checkMesh says of a case, from its counts on. */
function checkMesh(folder, ...args) {
  return foam("checkMesh", folder, ...args).split("Mesh stats")[1];
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const bare = ({ points, cells, sets }) => ({ points, cells, sets });

/** Three unit cubes in a row: of tetrahedra and pyramids, of hexahedra, and of wedges. */
const GEOMETRY = `
Point(1) = {0, 0, 0, 0.3}; Extrude {0, 1, 0} { Point{1}; Layers{4}; }
Extrude {0, 0, 1} { Line{1}; Layers{4}; Recombine; }
hexes[] = Extrude {1, 0, 0} { Surface{5}; Layers{4}; Recombine; };
tets[] = Extrude {-1, 0, 0} { Surface{5}; };
wedges[] = Extrude {-1, 0, 0} { Surface{tets[0]}; Layers{3}; Recombine; };
Physical Volume("fluid") = {tets[1], wedges[1]}; Physical Volume("porous") = {hexes[1]};
Physical Surface("inlet") = {wedges[0]}; Physical Surface("outlet") = {hexes[0]}; Physical Surface("screen") = {5};`;

const CUBE = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.2;
Physical Volume("fluid") = {1}; Physical Surface("walls") = {2:6}; Physical Surface("inlet") = {1};`;

async function caseFromGmsh(folder, geometry, options, ...flags) {
  Deno.writeTextFileSync(`${folder}/a.geo`, geometry + "\n");
  run("gmsh", ["-3", `${folder}/a.geo`, ...flags]);
  await writeFile(`${folder}/a/a.foam`, await readFile(`${folder}/a.msh`), { ...quietly, ...options });
  return `${folder}/a`;
}

for (const [ascii, order] of [[true, "1"], [false, "2"]]) {
  Deno.test(`checkMesh passes a Gmsh mesh of order ${order}, with its groups as patches and zones`, {
    ignore: !hasTools,
  }, () =>
    inFolder(async (folder) => {
      const made = await caseFromGmsh(folder, GEOMETRY, { ascii }, "-order", order), report = checkMesh(made);
      for (
        const line of [/Mesh OK/, /Total volume = 3\./, /hexahedra: +64\n/, /pyramids: +16\n/, /prisms: +[1-9]/]
          .concat([/inlet +[1-9]/, /outlet +16 /, /screen +16 /, /face zones: +1\n/, /porous +64 /, /cell zones: +2\n/])
      ) assert.match(report, line);

      // OpenFOAM's own export, which has hexahedra, wedges, pyramids and tetrahedra.
      foam("foamMeshToFluent", made);
      const [ours, fluent] = [await readFile(made, quietly), await readFile(`${made}/fluentInterface/a.msh`, quietly)];
      const sizes = signedSizes(ours);
      assert.ok(sizes.every((size) => size > 0) && Math.abs(sum(sizes) - 3) < 1e-9);
      const corners = ours.cells.offsets[sizes.length];
      assertSameBits(fluent.cells.indices.slice(0, corners), ours.cells.indices.slice(0, corners));
      assert.equal(membersOf(fluent).outlet.length, 16);
    }));
}

Deno.test(
  "checkMesh passes polyhedra that came through a .vtu",
  { ignore: !hasTools },
  () =>
    inFolder(async (folder) => {
      const made = await caseFromGmsh(folder, CUBE);
      await Deno.remove(`${made}/constant/polyMesh/cellZones`);
      foam("polyDualMesh", made, "60", "-overwrite");
      const { points, cells, sets } = await readFile(made, quietly);
      await writeFile(`${folder}/a.vtu`, { points, cells, sets, fields: [], attachments: [], extras: {} });
      await writeFile(`${folder}/b/b.foam`, await readFile(`${folder}/a.vtu`), quietly);
      foam("foamMeshToFluent", made);
      const fluent = await readFile(`${made}/fluentInterface/a.msh`, quietly),
        count = signedSizes({ points, cells }).length;
      assertSameBits(fluent.cells.types.subarray(0, count), cells.types.subarray(0, count));
      assert.ok(Math.abs(sum(signedSizes(fluent)) - 1) < 1e-6);
      const report = checkMesh(`${folder}/b`);
      for (const line of [/Mesh OK/, /polyhedra: +[1-9]\d\d/, /Total volume = 1\./, /inlet +[1-9]/]) {
        assert.match(report, line);
      }
    }),
);

Deno.test(
  "real meshes come back from a container, and checkMesh finds the same",
  { ignore: !hasTools || !corpus },
  () =>
    inFolder(async (folder) => {
      run("tar", ["xf", `${corpus}/results/town-case.tar.xz`, "-C", folder]);
      const cases = [...corpusFiles(/\.foam$/, "solvers/openfoam/"), `${folder}/town-case/case.foam`];
      for (const [i, file] of cases.entries()) {
        const [original, copy] = [`${folder}/original${i}`, `${folder}/copy${i}`];
        run("cp", ["-r", "--no-preserve=mode", file.replace("case.foam", ""), original]);
        const mesh = { ...await readFile(original, quietly), attachments: [] };
        await writeFile(`${copy}/a.foam`, await decompress(await compress(mesh, { level: "fast" })), quietly);
        assertSameBits(bare(await readFile(copy)), bare(mesh), file);
        run("cp", ["-r", `${copy}/system`, original]);
        const facts = (folder) => checkMesh(folder, "-time", "0");
        assert.equal(facts(copy).split("Checking geometry")[0], facts(original).split("Checking geometry")[0], file);
        assert.equal(facts(copy).match(/Mesh OK|Failed \d+/)[0], facts(original).match(/Mesh OK|Failed \d+/)[0], file);
      }
    }),
);

const SAME_TO_VTK = `
import sys, numpy, vtk
from vtk.util.numpy_support import vtk_to_numpy as array
case, copy, time = sys.argv[1:]
reader = vtk.vtkOpenFOAMReader(); reader.SetFileName(case); reader.DecomposePolyhedraOff(); reader.UpdateInformation()
reader.UpdateTimeStep(float(time))
theirs = reader.GetOutput().GetBlock(0)
xml = vtk.vtkXMLUnstructuredGridReader(); xml.SetFileName(copy); xml.Update(); ours = xml.GetOutput()
count = theirs.GetNumberOfCells()
def nodes(grid, cell):
    ids = vtk.vtkIdList(); grid.GetCellPoints(cell, ids)
    return {ids.GetId(k) for k in range(ids.GetNumberOfIds())}
assert all(nodes(ours, cell) == nodes(theirs, cell) for cell in range(count))
assert numpy.array_equal(array(ours.GetPoints().GetData()).astype("f"), array(theirs.GetPoints().GetData()))
data = theirs.GetCellData()
for name in sorted(data.GetArrayName(i) for i in range(data.GetNumberOfArrays())):
    assert numpy.allclose(array(ours.GetCellData().GetArray(name))[:count], array(data.GetArray(name)), 2e-7, 1e-30), name
    print(name)`;

Deno.test(
  "a run has the cells and fields that VTK reads, and VTK reads the mesh that we write",
  { ignore: !corpus || !hasPython("vtk") },
  () =>
    inFolder(async (folder) => {
      for (const [name, length] of [["dam", 21], ["town", 5]]) {
        run("tar", ["xf", `${corpus}/results/${name}-case.tar.xz`, "-C", folder]);
        const file = `${folder}/${name}-case/a.foam`;
        Deno.writeTextFileSync(file, "");
        const series = await readSeriesFile(file, quietly), mesh = await series.step(length - 1);
        assert.equal(series.length, length);
        await writeFile(`${folder}/a.vtu`, mesh, quietly);
        const compared = python(SAME_TO_VTK, file, `${folder}/a.vtu`, String(mesh.time));
        assert.deepEqual(compared.trim().split("\n"), mesh.fields.map(({ name }) => name));
        await writeFile(`${folder}/${name}/a.foam`, mesh, { ...quietly, ascii: name === "dam" });
        python(SAME_TO_VTK, `${folder}/${name}/a.foam`, `${folder}/a.vtu`, "0");
      }
    }),
);

Deno.test(
  "checkMesh passes a real Fluent mesh, with its zones as patches",
  { ignore: !hasTools || !corpus },
  () =>
    inFolder(async (folder) => {
      await writeFile(`${folder}/a.foam`, await readFile(`${corpus}/solvers/fluent/turek_hron_fluid.msh`), quietly);
      const report = checkMesh(folder);
      for (const line of [/Mesh OK/, /hexahedra: +6728\n/, /cylinder +100 /, /patches: +7\n/]) {
        assert.match(report, line);
      }
    }),
);
