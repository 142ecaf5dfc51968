// Real CGNS files, against VTK's reader.

import { facesToCells } from "../../plugin.ts";
import { readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { corpus, hasPython, python } from "../outside.ts";

/** The values of each array, and for each boundary condition its faces' number and the sum of their corners. */
const VTK = `
import json, sys, vtk
from vtk.util.numpy_support import vtk_to_numpy
reader = vtk.vtkCGNSReader(); reader.SetFileName(sys.argv[1]); reader.UpdateInformation()
reader.EnableAllCellArrays(); reader.EnableAllPointArrays(); reader.SetLoadBndPatch(True); reader.Update()
arrays, faces, total, base = {}, 0, 0, reader.GetOutput().GetBlock(0)
for zone in map(base.GetBlock, range(base.GetNumberOfBlocks())):
    grid, patches = zone.GetBlock(0), zone.GetBlock(1)
    for data in grid.GetPointData(), grid.GetCellData():
        for array in map(data.GetArray, range(data.GetNumberOfArrays())):
            arrays.setdefault(array.GetName(), []).extend(vtk_to_numpy(array).ravel().tolist())
    for patch in map(patches.GetBlock, range(patches.GetNumberOfBlocks())):
        faces += patch.GetNumberOfCells()
        for cell in range(patch.GetNumberOfCells()):
            total += (vtk_to_numpy(patch.GetCell(cell).GetPoints().GetData()) @ [1, 10, 100]).sum()
print(json.dumps([arrays, faces, total]))`;

for (const name of ["sqnz_s.adf", "bump_str", "self-looping-grid"]) {
  Deno.test(
    `${name}.cgns has the fields and the boundary that VTK finds`,
    { ignore: !corpus || !hasPython("vtk") },
    async () => {
      const path = `${corpus}/solvers/cgns/${name}.cgns`, [arrays, faces, total] = JSON.parse(python(VTK, path));
      const mesh = await readFile(path, { strict: true });
      for (const { name, values } of mesh.fields) assert.deepEqual([...values], arrays[name], name);
      const { points, cells: { offsets, indices }, sets } = facesToCells(mesh, { warn() {} });
      const skin = sets.filter(({ role }) => role === "boundary").flatMap(({ members }) => [...members]);
      const sum = skin.flatMap((cell) => [...indices.subarray(offsets[cell], offsets[cell + 1])])
        .reduce((sum, point) => sum + points[3 * point] + 10 * points[3 * point + 1] + 100 * points[3 * point + 2], 0);
      assert.equal(skin.length, faces);
      assert.ok(Math.abs(sum / total - 1) < 1e-6, `${sum} and ${total}`);
    },
  );
}
