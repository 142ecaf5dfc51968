import * as fc from "npm:fast-check@5.0.1";
import { indexLinks } from "../../../../codecs/index-links/codec.ts";
import { indexLz } from "../../../../codecs/index-lz/codec.ts";
import { indexMoves } from "../../../../codecs/index-moves/codec.ts";
import { STREAM_LENGTH } from "../../../../codecs/shared/moves/tokens.ts";
import { renumber } from "../../../../core/geometry/renumber.ts";
import { assert } from "../../../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../../meshes.ts";
import { seeded, shuffled } from "../../../random.ts";
import { bytesOf, contextOf, meshOf, partOf, survivesDamage, tangles, trip } from "../traversal/trips.ts";
import { delaunay, quadratic, toMesh } from "../../tet-front/meshes.ts";

const BALL = delaunay(700);
const KINDS = [[5, 3], [5, 3], [9, 4], [10, 4], [10, 4], [12, 8], [14, 5], [22, 6], [24, 10], [29, 27]];
const ODD_KINDS = [[7, 2], [7, 11], [6, 5], [3, 2], [69, 2], [71, 20], [0, 0], [200, 3]];

for (const codec of [indexMoves, indexLinks, indexLz]) {
  Deno.test(`${codec.name}: any cells round-trip`, () => {
    const holds = fc.property(tangles([...KINDS, ...ODD_KINDS]), (list) => void trip(codec, meshOf([...list, [1, 0]])));
    fc.assert(holds, { seed: 1, numRuns: 150 });
  });

  Deno.test(`${codec.name}: a block costs under half a bit an index`, () => {
    for (const mesh of [hexBlock(20), tetBlock(14), sheet(100)]) {
      assert.ok(8 * bytesOf(codec, mesh) < mesh.cells.indices.length / 2);
    }
  });

  Deno.test(`${codec.name}: a sweep over shuffled points costs little more than their numbers`, () => {
    const points = 31 ** 3, mesh = renumber(hexBlock(30), { points: shuffled(points, seeded(1)) });
    assert.ok(8 * bytesOf(codec, mesh) < 1.6 * points * Math.log2(points));
  });

  Deno.test(`${codec.name}: damaged data ends in an error or in some indices`, () => {
    for (const mesh of [scramble(sheet(8)), toMesh(quadratic(delaunay(30)))]) survivesDamage(codec, mesh);
  });
}

for (const codec of [indexMoves, indexLinks]) {
  Deno.test(`${codec.name}: the estimate is within a half of the size`, () => {
    for (const mesh of [scramble(sheet(70)), scramble(tetBlock(10))]) {
      const ratio = codec.estimate(mesh.cells.indices, partOf(mesh), contextOf(mesh)) / bytesOf(codec, mesh);
      assert.ok(ratio > 1 / 1.5 && ratio < 1.5, `${ratio}`);
    }
  });
}

Deno.test("index-moves takes any 32 bits, as the indices of a corner field need", () => {
  const edges = [0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 31 + 1, 2 ** 32 - 1];
  const value = fc.oneof(fc.constantFrom(...edges), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
  const holds = fc.property(fc.array(value, { minLength: 1, maxLength: 100, size: "max" }), (list) => {
    const values = Uint32Array.from(list), back = new Uint32Array(list.length), part = { components: 1 };
    indexMoves.decode(indexMoves.encode(values, part), back, part);
    assert.deepEqual(back, values);
  });
  fc.assert(holds, { seed: 2, numRuns: 100 });
});

Deno.test("links save a quarter of the bytes of tetrahedra in a random order, and half if they are curved", () => {
  for (const [ball, share] of [[BALL, 3 / 4], [quadratic(BALL), 1 / 2]]) {
    const mesh = scramble(toMesh(ball));
    assert.ok(bytesOf(indexLinks, mesh) < share * bytesOf(indexMoves, mesh));
  }
});

Deno.test("index-links carries its links and its predictions over from one stream to the next", () => {
  const mesh = hexBlock(52);
  assert.ok(mesh.cells.indices.length > STREAM_LENGTH);
  assert.ok(8 * bytesOf(indexLinks, mesh) < mesh.cells.indices.length / 16);
});
