import { sequence } from "../../core/arrays/arrays.ts";
import { createMesh } from "../../core/mesh/create_mesh.ts";
import { triangulate } from "../../core/geometry/triangulate.ts";
import { validateMesh } from "../../core/mesh/validate.ts";
import { assert } from "../assert.ts";
import { sheet } from "../meshes.ts";
import { seeded } from "../random.ts";

function cut(ring, place = ([x, y]) => [x, y, 0]) {
  const cells = { type: "polygon", size: ring.length, indices: sequence(ring.length) };
  const { indices } = triangulate(createMesh({ points: ring.flatMap(place), cells })).cells;
  assert.equal(indices.length, 3 * (ring.length - 2));
  return indices;
}

/** Triangles that all turn the polygon's way and add up to its area cover it exactly. */
function assertCovers(ring, place = undefined) {
  const area = (corners) =>
    corners.reduce(
      (sum, [x, y], i) => sum + x * corners.at(i + 1 - corners.length)[1] - y * corners.at(i + 1 - corners.length)[0],
      0,
    );
  const indices = cut(ring, place);
  let total = 0;
  for (let i = 0; i < indices.length; i += 3) total += Math.abs(area([0, 1, 2].map((k) => ring[indices[i + k]])));
  assert.ok(Math.abs(total / Math.abs(area(ring)) - 1) < 1e-7, `${total} for ${area(ring)}`);
}

const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

Deno.test("concave polygons are covered exactly, from any start, either way round and in any plane", () => {
  const dart = [[0, 0], [2, 1], [4, 0], [2, 4]];
  const ell = [[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [1, 1], [1, 2], [0, 2], [0, 1]];
  const keyhole = [[0, 0], [3, 0], [3, 3], [0, 3], [0, 0], [1, 1], [1, 2], [2, 2], [2, 1], [1, 1]];
  for (const ring of [dart, ell, keyhole].flatMap((ring) => [ring, ring.toReversed()])) {
    for (let start = 0; start < ring.length; start++) {
      const turned = [...ring.slice(start), ...ring.slice(0, start)];
      assertCovers(turned);
      assertCovers(turned, ([x, y]) => [x / 4, y, x]);
    }
  }
});

Deno.test("random star-shaped polygons and skylines are covered exactly", () => {
  const random = seeded(1);
  for (let size = 5; size < 150; size++) {
    assertCovers(Array.from({ length: size }, (_, i) => polar(0.1 + random(), 2 * Math.PI * i / size)));
    const roofs = Array.from({ length: size }, () => 1 + Math.floor(3 * random()));
    assertCovers([[size, 0], [0, 0], ...roofs.flatMap((y, x) => [[x, y], [x + 1, y]])]);
  }
});

Deno.test("huge combs, spirals and scribbles are cut", () => {
  const size = 40_000, random = seeded(2), many = (place) => Array.from({ length: size }, (_, i) => place(i));
  assertCovers([[size, -1], [0, -1], ...many((i) => [i, i % 2 * 100])]);
  assertCovers([...many((i) => polar(9 + i / 100, i / 100)), ...many((i) => polar(7 + i / 100, i / 100)).reverse()]);
  cut(many(() => [random(), random()]));
  cut(many((i) => [i % 7 ? i : NaN, i % 3]));
});

Deno.test("strips keep their winding, other cells stay, and fields and sets follow", () => {
  const indices = [0, 1, 2, 3, 4, 0, 1, 0, 1, 3, 2, 0, 1, 2, 3];
  const mesh = triangulate(createMesh({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0],
    cells: { types: [6, 3, 9, 8], offsets: [0, 5, 7, 11, 15], indices },
    fields: [{ name: "cell", location: "cell", values: [0, 1, 2, 3] }, {
      name: "at",
      location: "corner",
      values: indices,
    }],
    sets: [{ name: "quad", kind: "cell", members: [2] }, { name: "edges", kind: "face", members: [2, 3, 1, 1, 3, 1] }],
  }));
  validateMesh(mesh);
  assert.deepEqual([...mesh.cells.indices], [0, 1, 2, 2, 1, 3, 2, 3, 4, 0, 1, 0, 1, 3, 0, 3, 2, 0, 1, 3, 0, 3, 2]);
  assert.deepEqual([...mesh.fields[0].values], [0, 0, 0, 1, 2, 2, 3, 3]);
  assert.deepEqual([...mesh.fields[1].values], [...mesh.cells.indices]);
  assert.deepEqual(mesh.sets.map((set) => [...set.members]), [[4, 5], [5, 2, 3, 1, 6, 1]]);
});

Deno.test("a mesh of triangles is returned as it is", () => {
  const mesh = sheet(2);
  assert.equal(triangulate(mesh), mesh);
});
