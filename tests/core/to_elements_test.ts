import { placesOfNodes } from "../../core/mesh/node_places.ts";
import { createMesh, read } from "../../mod.ts";
import { CellType, elementType, shapeOf, toElements } from "../../plugin.ts";
import { assert } from "../assert.ts";
import { nodesOf, through } from "../formats/elements.ts";
import { hasPython, python, root } from "../outside.ts";

const load = (name) => read(Deno.readFileSync(`${root}tests/cases/vtk/${name}`), { onWarning: assert.fail });

/** A mesh of one cell whose nodes are these places. */
function cellAt(type, places) {
  const indices = Uint32Array.from(places.keys());
  return createMesh({
    points: Float64Array.from(places.flat()),
    cells: { types: Uint8Array.of(type), offsets: Uint32Array.of(0, places.length), indices },
  });
}

Deno.test("wedges of VTK's older hand are mirrored for a solver, and their faces follow", async () => {
  const wedge = await load("wedge.vtu");
  for (const format of ["gmsh", "medit", "gambit"]) {
    const { mesh, warnings } = await through(wedge, format);
    assert.deepEqual(nodesOf(mesh, 0), [0, 1, 2, 3, 4, 5]);
    assert.match(String(warnings), /wedges/);
  }
  // Face 2 has the wedge's nodes 0, 1, 4, 3, which are the points 0, 2, 5, 3.
  const sets = [{ name: "side", kind: "face", members: Uint32Array.of(0, 2) }];
  assert.deepEqual(nodesOf((await through({ ...wedge, sets }, "gmsh")).mesh, 1).sort(), [0, 2, 3, 5]);
  const curved = cellAt(26, placesOfNodes(26, 15).map(([x, y, z]) => [x, y, -z]));
  assert.deepEqual(nodesOf((await through(curved, "gmsh")).mesh, 0), [
    0,
    2,
    1,
    3,
    5,
    4,
    8,
    7,
    6,
    11,
    10,
    9,
    12,
    14,
    13,
  ]);
});

Deno.test("inverted wedges go back to their own format as they came", async () => {
  const { mesh, warnings } = await through({ ...await load("wedge.vtu"), extras: { gmsh: {} } }, "gmsh");
  assert.deepEqual([nodesOf(mesh, 0), warnings], [[0, 2, 1, 3, 5, 4], []]);
});

Deno.test("a Lagrange cell keeps the nodes that the target has a place for", async () => {
  const whole = await through(await load("lagrange-p2.vtu"), "gmsh");
  assert.deepEqual([whole.mesh.cells.types[0], nodesOf(whole.mesh, 0), whole.warnings], [22, [0, 1, 2, 3, 4, 5], []]);
  const uneven = await through(await load("quad7x1.vtu"), "gmsh");
  assert.deepEqual([uneven.mesh.cells.types[0], nodesOf(uneven.mesh, 0)], [9, [0, 1, 2, 3]]);
  assert.match(String(uneven.warnings), /4 of their 16 nodes/);
  const halved = await through(cellAt(69, placesOfNodes(69, 15)), "gambit");
  assert.deepEqual(nodesOf(halved.mesh, 0), [0, 1, 2, 4, 7, 10]);
  assert.match(String(halved.warnings), /6 of their 15 nodes/);
});

Deno.test("the nodes of Lagrange cells are where VTK has them", { ignore: !hasPython("vtk") }, () => {
  const script = `import json
from vtkmodules import vtkCommonDataModel as vtk
rows = []
for name, size in dict(Triangle=lambda n: n * (n + 1) // 2, Tetra=lambda n: n * (n + 1) * (n + 2) // 6,
    Quadrilateral=lambda n: n * n, Hexahedron=lambda n: n ** 3, Wedge=lambda n: n * n * (n + 1) // 2).items():
  for count in map(size, range(2, 8)):
    cell = getattr(vtk, "vtkLagrange" + name)()
    cell.GetPointIds().SetNumberOfIds(count); cell.GetPoints().SetNumberOfPoints(count)
    if hasattr(cell, "SetUniformOrderFromNumPoints"): cell.SetUniformOrderFromNumPoints(count)
    cell.Initialize()
    rows.append([cell.GetCellType(), count, [round(60 * x) for x in cell.GetParametricCoords()]])
print(json.dumps(rows))`;
  for (const [type, size, expected] of JSON.parse(python(script))) {
    assert.deepEqual(placesOfNodes(type, size).flat().map((x) => Math.round(60 * x)), expected, `${type}, ${size}`);
  }
});

Deno.test("a voxel becomes a hexahedron of positive volume whichever way its axes run, and keeps its faces", () => {
  for (const [dx, dy, dz] of [[1, 1, 1], [-1, 1, 1], [1, -2, 1], [1, 1, -1], [-1, -1, 1], [-1, -1, -1]]) {
    const points = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) => [dx * (k & 1), dy * (k >> 1 & 1), dz * (k >> 2)]);
    const mesh = createMesh({
      points,
      cells: { type: "voxel", indices: [0, 1, 2, 3, 4, 5, 6, 7] },
      sets: [{ name: "all", kind: "face", members: [0, 1, 2, 3, 4, 5].flatMap((face) => [0, face]) }],
    });
    const { cells: { indices }, sets } = toElements(mesh, [elementType(1, CellType.hexahedron, 8)], {});
    const edge = (node, axis) => points[3 * indices[node] + axis] - points[3 * indices[0] + axis];
    assert.equal(edge(1, 0) * edge(3, 1) * edge(4, 2), Math.abs(dx * dy * dz));
    for (const [face, corners] of shapeOf(CellType.voxel).faces.entries()) {
      const moved = shapeOf(CellType.hexahedron).faces[sets[0].members[2 * face + 1]];
      assert.deepEqual([...moved].map((node) => indices[node]).sort(), [...corners].sort());
    }
  }
});
