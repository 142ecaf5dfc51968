import { createMesh } from "../../core/mesh/create_mesh.ts";
import { toSurface } from "../../core/geometry/surface.ts";
import { validateMesh } from "../../core/mesh/validate.ts";
import { assert } from "../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../meshes.ts";

function surfaceOf(mesh) {
  const losses = [], surface = toSurface(mesh, { lose: (message) => losses.push(message) });
  validateMesh(surface);
  return { ...surface, losses };
}

/** By the divergence theorem; positive only if the faces are wound outward. */
function enclosed({ points, cells: { offsets, indices } }) {
  const at = (corner) => [0, 1, 2].map((axis) => points[3 * indices[corner] + axis] + 5);
  let volume = 0;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    for (let k = offsets[cell] + 2; k < offsets[cell + 1]; k++) {
      const a = at(offsets[cell]), b = at(k - 1), c = at(k);
      for (let i = 0; i < 3; i++) volume += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
    }
  }
  return volume / 6;
}

const CUBE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];

Deno.test("a plain surface is returned as it is", () => {
  const mesh = sheet(2, "quad");
  assert.equal(toSurface(mesh, { lose: assert.fail }), mesh);
});

Deno.test("a block gives its boundary, loses its inner points, and says so", () => {
  for (const [mesh, faces] of [[hexBlock(4), 96], [scramble(tetBlock(4)), 192]]) {
    const surface = surfaceOf(mesh);
    assert.equal(surface.cells.types.length, faces);
    assert.equal(surface.points.length / 3, 125 - 27);
    assert.ok(Math.abs(enclosed(surface) - 1.5) < 0.15);
    assert.match(surface.losses.join(), /only the boundary of the \d+ volume cells/);
  }
});

Deno.test("faces are outward for cells of either hand, collapsed or with faces wound at random", () => {
  const faces = [6, 4, 0, 1, 2, 3, 4, 4, 5, 6, 7, 4, 0, 1, 5, 4, 4, 5, 6, 2, 1, 4, 2, 3, 7, 6, 4, 0, 3, 7, 4];
  for (
    const [cells, volume, count] of [
      [{ type: "wedge", indices: [0, 1, 3, 4, 5, 7] }, 1 / 2, 5],
      [{ type: "wedge", indices: [0, 3, 1, 4, 7, 5] }, 1 / 2, 5],
      [{ type: "tetra", indices: [0, 3, 1, 4] }, 1 / 6, 4],
      [{ type: "voxel", indices: [0, 1, 3, 2, 4, 5, 7, 6] }, 1, 6],
      [{ type: "hexahedron", indices: [0, 1, 3, 3, 4, 5, 7, 7] }, 1 / 2, 5],
      [{ types: [42], offsets: [0, 8], indices: [0, 1, 2, 3, 4, 5, 6, 7], faces }, 1, 6],
    ]
  ) {
    const surface = surfaceOf(createMesh({ points: CUBE, cells }));
    assert.equal(surface.cells.types.length, count);
    assert.ok(Math.abs(enclosed(surface) - volume) < 1e-9, JSON.stringify(cells));
  }
});

Deno.test("fields and sets follow, and face sets become cell sets", () => {
  const surface = surfaceOf(createMesh({
    points: CUBE,
    cells: { type: "tetra", indices: [0, 1, 3, 4, 1, 3, 4, 6] },
    fields: [
      { name: "cell", location: "cell", values: [10, 20] },
      { name: "corner", location: "corner", values: [0, 1, 3, 4, 1, 3, 4, 6] },
    ],
    sets: [
      { name: "second", kind: "cell", members: [1] },
      { name: "floor", kind: "face", members: [0, 1, 0, 3], values: Float64Array.of(7, 8) },
    ],
  }));
  assert.deepEqual([...surface.fields[0].values], [10, 10, 10, 20, 20, 20]);
  assert.deepEqual([...surface.fields[1].values], [...surface.cells.indices]);
  assert.deepEqual([...surface.sets[0].members], [3, 4, 5]);
  assert.deepEqual(surface.sets[1], {
    name: "floor",
    kind: "cell",
    members: Uint32Array.of(2),
    values: Float64Array.of(8),
  });
  assert.match(surface.losses[1], /"floor" loses the faces that lie inside/);
});

Deno.test("a surface cell on the boundary stands for that face, turned outward", () => {
  const surface = surfaceOf(createMesh({
    points: CUBE,
    cells: [{ type: "triangle", indices: [0, 1, 3] }, { type: "tetra", indices: [0, 1, 3, 4] }],
    fields: [{ name: "label", location: "cell", values: [1, 2] }],
    sets: [{ name: "both", kind: "face", members: [1, 3, 0, 0] }],
  }));
  assert.deepEqual([...surface.fields[0].values], [1, 2, 2, 2]);
  assert.ok(Math.abs(enclosed(surface) - 1 / 6) < 1e-9);
  assert.deepEqual(surface.sets.map((set) => [set.kind, ...set.members]), [["cell", 0], ["face", 0, 2]]);
});

Deno.test("curved cells and pixels become plain, and points that never had a cell stay", () => {
  const surface = surfaceOf(createMesh({
    points: CUBE,
    cells: [
      { type: "pixel", indices: [0, 1, 3, 2] },
      { type: "triangle6", indices: [0, 1, 2, 4, 5, 6] },
      { type: "line3", indices: [0, 1, 4] },
      { type: "convexPointSet", size: 4, indices: [0, 1, 2, 4] },
    ],
  }));
  assert.deepEqual([...surface.cells.types], [9, 5, 3]);
  assert.deepEqual([...surface.cells.indices], [0, 1, 2, 3, 0, 1, 2, 0, 1]);
  assert.equal(surface.points.length / 3, 5);
  assert.match(surface.losses.join(), /2 curved cells.*convexPointSet/);
});
