import { createMesh } from "../../core/mesh/create_mesh.ts";
import { NO_INDEX } from "../../core/mesh/mesh.ts";
import { splitCorners } from "../../core/geometry/split_corners.ts";
import { validateMesh } from "../../core/mesh/validate.ts";
import { assert } from "../assert.ts";

const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 9, 9, 9];

Deno.test("a point is copied for each distinct value at its corners, and its fields and sets with it", () => {
  const mesh = splitCorners(createMesh({
    points,
    cells: { type: "triangle", indices: [0, 1, 2, 2, 1, 3] },
    fields: [
      { name: "u", values: [5, 6, 7, 6], indices: Uint32Array.of(0, 1, 2, 0, 3, NO_INDEX) },
      { name: "name", values: ["a", "b", "c", "d", "e"] },
    ],
    sets: [{ name: "top", kind: "point", members: [2, 3] }],
  }));
  validateMesh(mesh);
  assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 5, 1, 3]);
  assert.deepEqual([...mesh.points], [...points, 0, 1, 0]);
  assert.deepEqual(mesh.fields[0], {
    name: "u",
    location: "point",
    components: 1,
    values: Float64Array.of(5, 6, 7, 0, 0, 5),
  });
  assert.deepEqual(mesh.fields[1].values, [..."abcdec"]);
  assert.deepEqual([...mesh.sets[0].members], [2, 5, 3]);
  assert.equal(splitCorners(mesh), mesh);
});

Deno.test("a polyhedron's faces use its own copies", () => {
  const faces = [1, 3, 0, 1, 2, 1, 3, 2, 1, 0];
  const mesh = splitCorners(createMesh({
    points,
    cells: { types: [42, 42], offsets: [0, 3, 6], indices: [0, 1, 2, 0, 1, 2], faces },
    fields: [{ name: "u", location: "corner", values: [0, 0, 0, 0, 1, 0] }],
  }));
  assert.deepEqual([...mesh.cells.faces], [1, 3, 0, 1, 2, 1, 3, 2, 5, 0]);
});
