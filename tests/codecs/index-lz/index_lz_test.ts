import { indexLz } from "../../../codecs/index-lz/codec.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { assert } from "../../assert.ts";
import { hexBlock, scramble, sheet } from "../../meshes.ts";
import { seeded, shuffled } from "../../random.ts";
import { contextOf, meshOf, partOf } from "../shared/traversal/trips.ts";
import { delaunay, quadratic, toMesh } from "../tet-front/meshes.ts";

/** The data for some indices on the cells of a mesh, which must come back. */
function encoded(mesh, level, values = mesh.cells.indices, kind = "indices") {
  const part = { ...partOf(mesh), kind }, context = { ...contextOf(mesh), level };
  const encoding = indexLz.encode(values, part, context), back = new Uint32Array(values.length);
  indexLz.decode(encoding, back, part, context);
  assert.ok(back.every((value, i) => value === values[i]));
  return encoding.data;
}

Deno.test("links save a fifth of the bytes of cells in a random order", () => {
  const ball = delaunay(700);
  for (const mesh of [toMesh(ball), toMesh(quadratic(ball)), sheet(40), hexBlock(10)].map((mesh) => scramble(mesh))) {
    assert.ok(encoded(mesh, "default").length < 0.8 * encoded(mesh, "fast").length);
  }
});

Deno.test("matches and links reach from one chunk into the next", () => {
  const block = hexBlock(42), points = 43 ** 3;
  assert.ok(block.cells.indices.length > 2 << 18);
  assert.ok(encoded(block, "default").length < 42 ** 3 / 50);
  const mixed = renumber(block, { points: shuffled(points, seeded(1)) });
  assert.ok(8 * encoded(mixed, "default").length < 1.6 * points * Math.log2(points));
});

Deno.test("the indices of a corner field may be any 32 bits", () => {
  const mesh = sheet(12), random = seeded(3), edges = [0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
  const values = mesh.cells.indices.map(() => random() < 0.5 ? edges[random() * 5 | 0] : random() * 2 ** 32);
  for (const level of ["fast", "default"]) encoded(mesh, level, values, "corner-indices");
});

Deno.test("one cell may be longer than a chunk", () => {
  encoded(meshOf([[5, 0, 1, 2], [7, ...shuffled(300_000, seeded(2))], [5, 2, 1, 0]]), "default");
});

Deno.test("the bytes do not depend on what the kernel did before", () => {
  const mesh = scramble(sheet(20)), first = encoded(mesh, "default");
  encoded(scramble(hexBlock(9)), "default");
  assert.deepEqual(encoded(mesh, "default"), first);
});
