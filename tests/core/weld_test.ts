import { gather, sequence } from "../../core/arrays/arrays.ts";
import { createMesh } from "../../core/mesh/create_mesh.ts";
import { weld } from "../../core/geometry/weld.ts";
import { assert } from "../assert.ts";
import { sheet } from "../meshes.ts";

Deno.test("loose triangles are joined again, each in its place", () => {
  const whole = sheet(30), points = gather(whole.points, whole.cells.indices, 3);
  const mesh = weld(createMesh({ points, cells: { type: "triangle", indices: sequence(points.length / 3) } }));
  assert.equal(mesh.points.length, whole.points.length);
  assert.deepEqual(gather(mesh.points, mesh.cells.indices, 3), points);
  assert.equal(weld(mesh), mesh);
});

Deno.test("a sign of zero, a field or a set keeps points apart, and NaN does not", () => {
  const mesh = weld(createMesh({
    points: [0, -0, 0, 0, 0, 0, NaN, NaN].flatMap((x) => [x, 1, 1]),
    cells: { type: "vertex", indices: sequence(8) },
    fields: [{ name: "name", values: [..."aabaaaaa"] }],
    sets: [{ name: "pinned", kind: "point", members: [3, 4] }],
  }));
  assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 3, 3, 0, 4, 4]);
  assert.deepEqual([...mesh.sets[0].members], [3]);
});
