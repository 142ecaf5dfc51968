// Exodus files that we write, as VTK, meshio and netCDF's own tools read them.

import { shapeOf } from "../../core/mesh/cell_types.ts";
import { compareMeshes, createMesh, readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertStraight, nodesOf } from "../formats/elements.ts";
import { cubeAndTet, smallRun, straightCells } from "../formats/steps.ts";
import { corpus, corpusFiles, hasPython, inFolder, program, python, run } from "../outside.ts";

const quietly = { onWarning() {} }, LAYOUTS = ["classic", "64-bit", "cdf5", "netcdf4"];

/** For each file at its last step: the points of each cell in each block and side set, and the arrays of the first. */
const VTK = `
import json, sys
from vtkmodules.vtkIOExodus import vtkExodusIIReader as Reader
from vtkmodules.util.numpy_support import vtk_to_numpy
def cells(grid):
    return [[grid.GetPoint(grid.GetCell(i).GetPointId(k)) for k in range(grid.GetCell(i).GetNumberOfPoints())]
            for i in range(grid.GetNumberOfCells())]
def load(path):
    reader = Reader(); reader.SetFileName(path); reader.UpdateInformation()
    for kind in (Reader.NODAL, Reader.ELEM_BLOCK, Reader.SIDE_SET): reader.SetAllArrayStatus(kind, 1)
    for i in range(reader.GetNumberOfSideSetArrays()): reader.SetObjectStatus(Reader.SIDE_SET, i, 1)
    reader.SetTimeStep(max(0, reader.GetNumberOfTimeSteps() - 1)); reader.SetApplyDisplacements(0); reader.Update()
    blocks, sides = ([part.GetBlock(i) for i in range(part.GetNumberOfBlocks())]
                     for part in map(reader.GetOutput().GetBlock, (0, 4)))
    arrays = {data.GetArrayName(i).rstrip("_"): vtk_to_numpy(data.GetArray(i)).ravel().tolist()
              for data in (blocks[0].GetPointData(), blocks[0].GetCellData()) for i in range(data.GetNumberOfArrays())}
    return {"cells": sum(map(cells, blocks), []), "sides": list(map(cells, sides)), "arrays": arrays,
            "steps": reader.GetNumberOfTimeSteps()}
print(json.dumps(list(map(load, sys.argv[1:]))))`;

const placesOf = (mesh, nodes) => nodes.map((node) => [...mesh.points.subarray(3 * node, 3 * node + 3)]);
const asSet = (places) => places.map(String).sort();

Deno.test(
  "VTK finds our nodes in order, our sides, our polyhedra and our steps",
  { ignore: !hasPython("vtk") },
  () =>
    inFolder(async (folder) => {
      const linear = straightCells("hexahedron", "tetra", "wedge", "pyramid", "quad", "triangle");
      const faces = [...linear.cells.types].flatMap((type, cell) => shapeOf(type).faces.map((_, face) => [cell, face]));
      const sided = createMesh({ ...linear, sets: [{ name: "skin", kind: "face", members: faces.flat() }] });
      const curved = straightCells(
        ..."line3 triangle6 quad8 tetra10 pyramid13 wedge15 wedge18 hexahedron20 hexahedron27".split(" "),
      );
      const meshes = [sided, curved, cubeAndTet()], paths = [...meshes, ...LAYOUTS].map((_, i) => `${folder}/${i}.exo`);
      for (const [i, mesh] of meshes.entries()) await writeFile(paths[i], mesh, { strict: true });
      for (const [i, netcdf] of LAYOUTS.entries()) await writeFile(paths[3 + i], smallRun(), { netcdf, strict: true });
      const [withSides, withCurves, withPolyhedra, ...runs] = JSON.parse(python(VTK, ...paths));

      const cornersOf = ([cell, face]) =>
        placesOf(sided, shapeOf(sided.cells.types[cell]).faces[face].map((k) => nodesOf(sided, cell)[k]));
      assert.deepEqual(withSides.sides[0].map(asSet), faces.map(cornersOf).map(asSet));
      assert.deepEqual(
        withCurves.cells,
        Array.from(curved.cells.types, (_, i) => placesOf(curved, nodesOf(curved, i))),
      );
      assert.deepEqual(
        withPolyhedra.cells.map(asSet),
        [0, 1].map((i) => asSet(placesOf(meshes[2], nodesOf(meshes[2], i)))),
      );
      for (const { steps, arrays } of runs) {
        assert.deepEqual([steps, arrays.pressure, arrays.velocity], [3, [2, -2], [...smallRun()[2].fields[0].values]]);
      }
    }),
);

Deno.test(
  "meshio reads the cells, a node set and a field",
  { ignore: !hasPython("meshio") || !hasPython("netCDF4") },
  () =>
    inFolder(async (folder) => {
      const fields = [{ name: "heat", values: [1, 2, 3, 4] }], sets = [{ name: "tip", kind: "point", members: [3] }];
      await writeFile(`${folder}/a.exo`, createMesh({ ...straightCells("tetra"), fields, sets }));
      const script = `import meshio, sys; m = meshio.read(sys.argv[1])
print(m.cells[0].type, m.cells[0].data.tolist(), m.point_sets["tip"].tolist(), m.point_data["heat"].tolist())`;
      assert.match(python(script, `${folder}/a.exo`), /^tetra \[\[0, 1, 2, 3]] \[3] \[1.0, 2.0, 3.0, 4.0]/);
    }),
);

Deno.test("netCDF's tools find the same in each layout, and we in each of theirs", {
  ignore: !corpus || !program("nccopy"),
}, () =>
  inFolder(async (folder) => {
    for (const path of corpusFiles(/exodus\.g$|assembly/, "solvers/exodus/")) {
      const steps = await Array.fromAsync(await readSeriesFile(path, quietly)), dumps = new Set();
      for (const netcdf of LAYOUTS) {
        await writeFile(`${folder}/${netcdf}.exo`, steps, { netcdf, strict: true, overwrite: true });
        const { code, stdout } = run("ncdump", ["-n", "same", `${folder}/${netcdf}.exo`]);
        assert.equal(code, 0);
        dumps.add(stdout);
      }
      assert.equal(dumps.size, 1, path);
      for (const kind of ["nc3", "nc5", "nc4", "nc7"]) {
        assert.equal(run("nccopy", ["-k", kind, path, `${folder}/copy.e`]).code, 0);
        const copy = await readFile(`${folder}/copy.e`, { step: steps.length - 1, strict: true });
        assert.equal(compareMeshes(steps.at(-1), copy), undefined, `${path} ${kind}`);
      }
    }
  }));

Deno.test("a real file's HEX20 elements come out straight", { ignore: !corpus }, async () => {
  assertStraight(await readFile(`${corpus}/solvers/exodus/read_exodus_HEX20.e`));
});
