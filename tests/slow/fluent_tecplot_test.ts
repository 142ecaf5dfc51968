// Real Fluent and Tecplot files, cell by cell against VTK's readers.

import { readFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { signedSizes } from "../formats/volumes.ts";
import { corpus, corpusFiles, hasPython, inFolder, python } from "../outside.ts";

/** VTK gives a block for each zone, in the order of ours. A cell is known by where its corners are. */
const SAME = `
import gzip, sys, numpy, vtk
from vtk.util.numpy_support import vtk_to_numpy as array
path, copy = sys.argv[1:]
if path.endswith(".gz"):
    open(copy + ".cas", "wb").write(gzip.open(path).read()); path = copy + ".cas"
isFluent = path.endswith(".cas")
reader = vtk.vtkFLUENTReader() if isFluent else vtk.vtkTecplotReader()
reader.SetFileName(path); reader.Update()
blocks = [reader.GetOutput().GetBlock(i) for i in range(reader.GetOutput().GetNumberOfBlocks())]
xml = vtk.vtkXMLUnstructuredGridReader(); xml.SetFileName(copy); xml.Update(); ours = xml.GetOutput()
def corners(grid, cell): return sorted(map(tuple, array(grid.GetCell(cell).GetPoints().GetData()).astype("f")))
theirs = [corners(block, cell) for block in blocks for cell in range(block.GetNumberOfCells())]
assert theirs == [corners(ours, cell) for cell in range(len(theirs))]
for data in [] if isFluent else ["GetPointData", "GetCellData"]:
    mine = getattr(ours, data)()
    for name in (mine.GetArrayName(i) for i in range(mine.GetNumberOfArrays())):
        if name.startswith("set"): continue
        values = numpy.concatenate([array(getattr(block, data)().GetArray(name)) for block in blocks])
        assert numpy.array_equal(values, array(mine.GetArray(name)).astype("f")), name
print(len(theirs))`;

const FILES = ["disk.msh.gz", "hex.cas", "cube_5tets.cas", "testcase3D.cas"].map((name) => `fluent/${name}`)
  .concat("tecplot/2d_2x2x1.plt", "tecplot/cellcentered.tec");

Deno.test(
  "the cells and values are those that VTK reads",
  { ignore: !corpus || !hasPython("vtk") },
  () =>
    inFolder(async (folder) => {
      for (const name of FILES) {
        await writeFile(`${folder}/a.vtu`, await readFile(`${corpus}/solvers/${name}`), { onWarning() {} });
        assert.ok(python(SAME, `${corpus}/solvers/${name}`, `${folder}/a.vtu`) > 1, name);
      }
    }),
);

Deno.test("no cell of a real Fluent file is inverted", { ignore: !corpus }, async () => {
  for (const file of corpusFiles(/./, "solvers/fluent/")) {
    const mesh = await readFile(file), volumes = signedSizes(mesh);
    assert.ok((volumes.length > 0 ? volumes : signedSizes(mesh, 2)).every((size) => size > 0), file);
  }
});
