import * as fc from "npm:fast-check@5.0.1";
import { valenceBytes } from "../../../codecs/shared/traversal/encoder/estimate.ts";
import { surfaceBorder } from "../../../codecs/surface-border/codec.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { assert } from "../../assert.ts";
import { scramble, sheet } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { anyOptions, contextOf, listOf, meshOf, survivesDamage, tangles, trip } from "../shared/traversal/trips.ts";

const TRIANGLE = 5, POLYGON = 7, QUAD = 9;

/** A torus of n x n quads, of which a share is split along either diagonal. */
function torus(n, share, random) {
  return Array.from({ length: n * n }, (_, i) => {
    const at = (dx, dy) => (i + dx) % n + n * ((Math.floor(i / n) + dy) % n);
    const ring = [at(0, 0), at(1, 0), at(1, 1), at(0, 1)];
    if (random() >= share) return [[QUAD, ...ring]];
    const [a, b, c, d] = random() < 0.5 ? ring : [...ring.slice(1), ring[0]];
    return [[TRIANGLE, a, b, c], [TRIANGLE, a, c, d]];
  }).flat();
}

/** Pieces with holes and faces turned over, glued to each other at edges and at points. */
function wreck(seed) {
  const random = seeded(seed), pick = (list) => list[Math.floor(random() * list.length)], list = [];
  for (let piece = 0; piece < 3; piece++) {
    const holes = random() / 3, flips = pick([0, 0.3]), glue = new Map();
    const faces = torus(3 + Math.floor(6 * random()), pick([0, 0.5, 1]), random);
    for (let joint = 0; piece > 0 && list.length > 0 && joint < 4; joint++) {
      const own = pick(faces), other = pick(list);
      for (const k of joint % 2 ? [1] : [1, 2]) glue.set(own[k], other[k]);
    }
    for (const [type, ...ring] of faces) {
      if (random() < flips) ring.reverse();
      if (random() > holes) list.push([type, ...ring.map((point) => glue.get(point) ?? point + 100 * piece)]);
    }
  }
  return scramble(meshOf(list), seed);
}

const sizeOf = (mesh) => trip(surfaceBorder, mesh, { reorder: true }).data.length;

Deno.test("pieces with holes, handles and mixed winding, glued at edges and points, round-trip", () => {
  const holds = fc.property(fc.nat(), anyOptions, (seed, options) => void trip(surfaceBorder, wreck(seed), options));
  fc.assert(holds, { seed: 1, numRuns: 150 });
});

Deno.test("degenerate, duplicate and non-manifold faces round-trip, among other cells", () => {
  const kinds = [[TRIANGLE, 3], [TRIANGLE, 3], [QUAD, 4], [POLYGON, 3], [POLYGON, 5], [POLYGON, 11], [POLYGON, 2], [
    3,
    2,
  ]];
  const holds = fc.property(tangles(kinds), anyOptions, (list, options) => {
    trip(surfaceBorder, meshOf([...list, [TRIANGLE, 0, 1, 0]]), options);
  });
  fc.assert(holds, { seed: 2, numRuns: 500 });
});

Deno.test("a regular surface costs under a fifth of a bit a point, in any order", () => {
  for (const mesh of [sheet(100), sheet(100, "quad"), meshOf(torus(100, 0, seeded(0)))]) {
    assert.ok(8 * sizeOf(scramble(mesh)) < 0.2 * 100 * 100);
  }
});

Deno.test("a grid with random diagonals costs under 2.5 bits a point", () => {
  assert.ok(8 * sizeOf(meshOf(torus(80, 1, seeded(3)))) < 2.5 * 80 * 80);
});

Deno.test("mixed winding costs about a bit a face", () => {
  const random = seeded(4), list = listOf(sheet(50));
  const flipped = list.map(([type, ...ring]) => [type, ...random() < 0.5 ? ring.reverse() : ring]);
  assert.ok(8 * (sizeOf(meshOf(flipped)) - sizeOf(meshOf(list))) < 1.05 * list.length);
});

Deno.test("points are numbered by first use, each across an edge of an earlier face", () => {
  const mesh = scramble(meshOf(torus(20, 1, seeded(5))));
  const { reordering } = trip(surfaceBorder, mesh, { reorder: true }), edges = new Set(["1 0"]);
  let next = 2;
  for (const [, a, b, c] of listOf(renumber(mesh, reordering))) {
    assert.ok(edges.has(`${b} ${a}`) && c <= next);
    if (c === next) next++;
    edges.add(`${a} ${b}`).add(`${b} ${c}`).add(`${c} ${a}`);
  }
  assert.equal(next, 400);
});

Deno.test("a soup, a fan, a book, one face many times and a huge polygon stay small", () => {
  const count = 30000, many = (cell) => Array.from({ length: count }, (_, i) => [TRIANGLE, ...cell(i)]);
  for (
    const [list, bits] of [
      [many((i) => [3 * i, 3 * i + 1, 3 * i + 2]), 0.5],
      [many((i) => [0, i + 1, i + 2]), 0.5],
      [many((i) => [0, 1, i + 2]), 20],
      [many(() => [0, 1, 2]), 3],
      [[[POLYGON, ...Array(count).keys()]], 0.5],
    ]
  ) {
    const { data, order } = trip(surfaceBorder, meshOf(list));
    assert.ok(8 * (data.length + order.length) < bits * count, `${data.length} + ${order.length} bytes`);
  }
});

Deno.test("it declines polygons that have no area", () => {
  const mesh = meshOf([[POLYGON, 0, 1]]);
  assert.equal(surfaceBorder.encode(mesh.cells.indices, { kind: "indices" }, contextOf(mesh)), undefined);
});

Deno.test("damaged data ends in an error or in indices of the mesh", () => {
  for (const level of ["default", "max"]) survivesDamage(surfaceBorder, wreck(7), { level });
});

Deno.test("the estimate of an irregular surface is within a quarter of its size", () => {
  const mesh = meshOf(torus(80, 1, seeded(6)));
  const estimate = valenceBytes(mesh.cells, 80 * 80);
  assert.ok(Math.abs(estimate / sizeOf(mesh) - 1) < 0.25, `${estimate} for ${sizeOf(mesh)}`);
});
