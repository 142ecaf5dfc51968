import * as fc from "npm:fast-check@5.0.1";
import { hexFront } from "../../../codecs/hex-front/codec.ts";
import { assert } from "../../assert.ts";
import { hexBlock, scramble } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { anyOptions, bytesOf, listOf, meshOf, survivesDamage, tangles, trip } from "../shared/traversal/trips.ts";
import { delaunay } from "../tet-front/meshes.ts";

const HEXAHEDRON = 12;
const mirrored = ([type, a, b, c, d, ...top]) => [type, ...top, a, b, c, d];
const bitsOf = (mesh) => 8 * bytesOf(hexFront, mesh, { reorder: true }) / mesh.cells.types.length;

/** Four hexahedra for each tetrahedron, so that edges have from three to about nine cells. */
function splitTetrahedra(cells) {
  const numbers = new Map();
  const centre = (...corners) => {
    const key = corners.sort().join();
    return numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
  };
  return cells.flatMap(([p, q, r, s]) =>
    [[p, q, r, s], [q, p, s, r], [r, s, p, q], [s, r, q, p]].map(([a, b, c, d]) => {
      const ring = [[a], [a, b], [a, b, c], [a, c]];
      return [HEXAHEDRON, ...ring.map((ends) => centre(...ends)), ...ring.map((ends) => centre(...ends, d))];
    })
  );
}

const PIECES = [listOf(hexBlock(2)), listOf(hexBlock(5)), splitTetrahedra(delaunay(14).cells)];

/** Pieces with holes, mirrored and doubled cells and faces of their own, glued at points, edges and faces. */
function wreck(seed) {
  const random = seeded(seed), pick = (list) => list[Math.floor(random() * list.length)], list = [];
  for (let piece = 0; piece < 3; piece++) {
    const cells = pick(PIECES), holes = random() / 2, flaws = pick([0, 0.2]), own = pick(cells), other = pick(list);
    const glue = new Map(other?.slice(1, 1 + pick([1, 2, 4])).map((point, k) => [own[5 + k], point]));
    for (const [type, ...points] of cells) {
      const cell = [type, ...points.map((point) => glue.get(point) ?? point + 400 * piece)];
      if (random() < flaws) list.push(...pick([[mirrored(cell)], [cell, cell], [cell, [9, ...cell.slice(1, 5)]]]));
      else if (random() > holes || list.length === 0) list.push(cell);
    }
  }
  return scramble(meshOf(list), seed);
}

Deno.test("pieces with holes and mirrored cells, glued at points, edges and faces, round-trip", () => {
  const holds = fc.property(fc.nat(), anyOptions, (seed, options) => void trip(hexFront, wreck(seed), options));
  fc.assert(holds, { seed: 1, numRuns: 80 });
});

Deno.test("degenerate and tangled hexahedra round-trip, among other cells", () => {
  const distinct = fc.array(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7, 8], { minLength: 8, maxLength: 8 }), {
    maxLength: 60,
    size: "max",
  });
  const holds = fc.property(
    tangles([[HEXAHEDRON, 8], [9, 4], [13, 6]]),
    distinct,
    anyOptions,
    (list, more, options) => {
      trip(
        hexFront,
        meshOf([...list, ...[...more, new Array(8).fill(0)].map((cell) => [HEXAHEDRON, ...cell])]),
        options,
      );
    },
  );
  fc.assert(holds, { seed: 2, numRuns: 150 });
});

Deno.test("a block costs under a twentieth of a bit a cell, in any order", () => {
  assert.ok(bitsOf(scramble(hexBlock(16))) < 0.05);
});

Deno.test("split tetrahedra, whose edges are very irregular, cost under 7 bits a cell", () => {
  const bits = bitsOf(scramble(meshOf(splitTetrahedra(delaunay(200).cells))));
  assert.ok(bits < 7, `${bits}`);
});

Deno.test("cells that are mirrored at random cost about a bit each", () => {
  const random = seeded(3);
  assert.ok(bitsOf(meshOf(listOf(hexBlock(12)).map((cell) => random() < 0.5 ? mirrored(cell) : cell))) < 1.15);
});

Deno.test("with the order kept, shuffled cells cost within 3% of the entropy of the shuffle", () => {
  const log2Factorial = (n) => Array.from({ length: n }, (_, i) => Math.log2(i + 1)).reduce((a, b) => a + b);
  const entropy = log2Factorial(14 ** 3) + log2Factorial(15 ** 3) + 14 ** 3 * Math.log2(24);
  assert.ok(8 * bytesOf(hexFront, scramble(hexBlock(14)), { level: "max" }) < 1.03 * entropy);
});

Deno.test("crowded points, edges and faces round-trip", () => {
  for (const shared of [1, 2, 4, 8]) {
    const cell = (i) => Array.from({ length: 8 }, (_, k) => k < shared ? k : 8 * i + k);
    trip(hexFront, meshOf(Array.from({ length: 2000 }, (_, i) => [HEXAHEDRON, ...cell(i)])), { reorder: true });
  }
});

Deno.test("damaged data ends in an error or in indices of the mesh", () => survivesDamage(hexFront, wreck(5)));
