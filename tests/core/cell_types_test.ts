import { CellType, cellTypeName, shapeOf } from "../../core/mesh/cell_types.ts";
import { assert } from "../assert.ts";
import { hasPython, python } from "../outside.ts";

const SCRIPT = `import sys, json, vtk
def ids(cell): return [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
def describe(kind):
    cell = vtk.vtkGenericCell(); cell.SetCellType(kind); cell = cell.GetRepresentativeCell()
    size, dimension = cell.GetNumberOfPoints(), cell.GetCellDimension()
    for k in range(size): cell.GetPointIds().SetId(k, k)
    faces = [ids(cell.GetFace(i)) for i in range(cell.GetNumberOfFaces())]
    edges = [ids(cell.GetEdge(i)) for i in range(cell.GetNumberOfEdges())]
    return dict(size=size, dimension=dimension, edges=edges,
                faces=faces if dimension == 3 else edges, places=cell.GetParametricCoords())
print(json.dumps([describe(int(kind)) for kind in sys.argv[1:]]))`;

Deno.test("the sizes, faces and mid-side nodes of the cell types are VTK's", { ignore: !hasPython("vtk") }, () => {
  const types = Object.values(CellType).filter((type) => shapeOf(type)?.size);
  JSON.parse(python(SCRIPT, ...types.map(String))).forEach((theirs, i) => {
    const { size, dimension, corners, faces, between } = shapeOf(types[i]), name = cellTypeName(types[i]);
    assert.deepEqual([size, dimension], [theirs.size, theirs.dimension], name);
    const edgesOf = (ring) => ring.map((node, k) => String([node, ring[(k + 1) % ring.length]].sort())).sort();
    const rings = theirs.faces.map((nodes) => nodes.filter((node) => node < corners));
    // The faces of a voxel are pixels, which are no rings.
    if (types[i] === CellType.voxel) { for (const ring of rings) ring.push(...ring.splice(2, 1)); }
    if (dimension > 1) assert.deepEqual(faces.map(edgesOf), rings.map(edgesOf), name);
    between.forEach((ends, k) => {
      // VTK's parameters make a pyramid a collapsed cube, so there a node is known by the least part that has it.
      if (name.startsWith("pyramid")) {
        const part = [...theirs.edges, ...theirs.faces, [0, 1, 2, 3, 4, 18]].find((nodes) =>
          nodes.includes(corners + k)
        );
        return assert.deepEqual(ends.toSorted(), part.filter((node) => node < corners).sort(), name);
      }
      for (const axis of [0, 1, 2]) {
        const centre = ends.reduce((sum, end) => sum + theirs.places[3 * end + axis] / ends.length, 0);
        assert.ok(Math.abs(centre - theirs.places[3 * (corners + k) + axis]) < 1e-6, `${name}, node ${corners + k}`);
      }
    });
  });
});
