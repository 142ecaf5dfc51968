import * as fc from "npm:fast-check@5.0.1";
import { arrange } from "../../../../codecs/shared/traversal/arrange.ts";
import { estimateOrder } from "../../../../codecs/shared/traversal/encoder/estimate.ts";
import { FreeSet } from "../../../../codecs/shared/traversal/free_set.ts";
import { decodeOrder, encodeOrder } from "../../../../codecs/shared/traversal/order.ts";
import { invert } from "../../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../../core/mesh/cell_types.ts";
import { MeshError } from "../../../../core/errors.ts";
import { renumber } from "../../../../core/geometry/renumber.ts";
import { rotationCount } from "../../../../core/geometry/rotations.ts";
import { assert } from "../../../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../../meshes.ts";
import { seeded, shuffled } from "../../../random.ts";
import { listOf, meshOf, tangles } from "./trips.ts";

/** The bits of a mesh's order, after a traversal that is of no help: a random one. Asserts the round trip. */
function orderBits(mesh, { keepsPoints = false } = {}) {
  const file = mesh.cells, { types, offsets } = file, pointCount = mesh.points.length / 3, random = seeded(99);
  const cells = shuffled(types.length, random), points = keepsPoints ? undefined : shuffled(pointCount, random);
  const rotations = cells.map((cell) => random() * rotationCount(types[cell], offsets[cell + 1] - offsets[cell]));
  const bytes = encodeOrder(file, { cells, points, rotations }, pointCount);
  const decoded = { types, offsets, indices: new Uint32Array(file.indices.length) };
  decodeOrder(bytes, arrange(file, { cells, rotations, places: points && invert(points) }), decoded, pointCount);
  assert.deepEqual(decoded.indices, file.indices);
  return 8 * bytes.length;
}

function logFactorial(n) {
  return Array.from({ length: n }, (_, i) => Math.log2(i + 1)).reduce((a, b) => a + b);
}

const blocks = () => [[sheet(70), 3], [sheet(90, "quad"), 4], [tetBlock(12), 12], [hexBlock(18), 24]];

Deno.test("any order of any cells round-trips", () => {
  const fixed = [1, 3, 5, 8, 9, 10, 12, 13, 14, 16, 22, 24, 25, 29].map((type) => [type, shapeOf(type).size]);
  const kinds = [...fixed, [0, 0], [4, 5], [7, 1], [7, 8], [7, 40], [200, 3]];
  const holds = fc.property(tangles(kinds), fc.boolean(), (list, keepsPoints) => {
    orderBits(meshOf(list), { keepsPoints });
  });
  fc.assert(holds, { seed: 1, numRuns: 300 });
});

Deno.test("a random order costs within 2% of its entropy, and the estimate knows", () => {
  for (const [block, turns] of blocks()) {
    const mesh = scramble(block), cells = mesh.cells.types.length, points = mesh.points.length / 3;
    const entropy = logFactorial(cells) + cells * Math.log2(turns) + logFactorial(points);
    const excess = orderBits(mesh) / entropy;
    assert.ok(excess < 1.02, `${turns} turns: ${excess}`);
    const ratio = 8 * estimateOrder(mesh.cells, points) / entropy;
    assert.ok(Math.abs(ratio - 1) < 0.15, `${turns} turns, estimate: ${ratio}`);
  }
});

Deno.test("the order of a grid costs under two bits a cell, and the estimate knows", () => {
  for (const [mesh, turns] of blocks()) {
    const cells = mesh.cells.types.length, bits = orderBits(mesh) / cells;
    const estimate = 8 * estimateOrder(mesh.cells, mesh.points.length / 3) / cells;
    assert.ok(bits < 2 && estimate < 3, `${turns} turns: ${bits}, estimated ${estimate}`);
  }
});

Deno.test("cells that are sorted by their lowest point, and start at it, cost little in any numbering", () => {
  const list = listOf(scramble(sheet(60))).map(([type, ...ring]) => {
    const first = ring.indexOf(Math.min(...ring));
    return [type, ...ring.slice(first), ...ring.slice(0, first)];
  }).sort((a, b) => a[1] - b[1] || a[2] - b[2]);
  const bits = orderBits(meshOf(list), { keepsPoints: true }) / list.length;
  assert.ok(bits < 3, `${bits}`);
});

Deno.test("mid-side nodes that are numbered along the sorted edges cost next to nothing", () => {
  const linear = scramble(tetBlock(6)), points = linear.points.length / 3, list = listOf(linear);
  const edgesOf = (cell) =>
    shapeOf(24).between.map(([i, j]) =>
      Math.min(cell[i + 1], cell[j + 1]) * points + Math.max(cell[i + 1], cell[j + 1])
    );
  const sorted = [...new Set(list.flatMap(edgesOf))].sort((a, b) => a - b);
  const curved = meshOf(
    list.map((cell) => [24, ...cell.slice(1), ...edgesOf(cell).map((e) => points + sorted.indexOf(e))]),
  );
  const extra = (orderBits(curved) - orderBits(linear)) / sorted.length;
  assert.ok(extra < 0.6, `${extra}`);
});

Deno.test("point numbers in order of first use are free", () => {
  const mesh = scramble(sheet(40)), points = Uint32Array.from(new Set(mesh.cells.indices));
  const saved = orderBits(mesh) - orderBits(renumber(mesh, { points }));
  assert.ok(saved > 0.97 * logFactorial(points.length));
});

Deno.test("a free set ranks and selects as a sorted list does", () => {
  for (const bound of [1, 31, 32, 33, 64, 128, 300]) {
    const set = new FreeSet(bound), list = [...Array(bound).keys()];
    for (const number of shuffled(bound, seeded(bound))) {
      assert.deepEqual(list.map((_, rank) => set.select(rank)), list);
      assert.equal(set.rank(number), list.indexOf(number));
      set.take(number);
      list.splice(list.indexOf(number), 1);
      assert.equal(set.has(number), 0);
      assert.throws(() => set.select(list.length), MeshError);
    }
  }
});
