import * as fc from "npm:fast-check@5.0.1";
import { tetFront } from "../../../codecs/tet-front/codec.ts";
import { MeshError } from "../../../core/errors.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { assert } from "../../assert.ts";
import { scramble, tetBlock } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { delaunay, glued, quadratic, toMesh } from "./meshes.ts";

const PART = { kind: "indices", type: "uint32", location: "corner" };

function contextOf({ cells, points }, hasPoints) {
  return { pointCount: points.length / 3, layout: cells, points: hasPoints ? points : undefined, previous: [] };
}

function encode(mesh, { hasPoints = true, ...options } = {}) {
  return tetFront.encode(mesh.cells.indices, PART, { ...contextOf(mesh, hasPoints), level: "default", ...options });
}

function decode(encoding, mesh) {
  const indices = new Uint32Array(mesh.cells.indices.length);
  tetFront.decode(encoding, indices, PART, contextOf(mesh, encoding.uses?.points));
  return indices;
}

/** Checks the round trip, and returns the bits a cell without the `order` section. */
function roundTrip(mesh, options) {
  const encoding = encode(mesh, options), { reordering } = encoding;
  const expected = reordering ? renumber(mesh, reordering) : mesh;
  assert.deepEqual(decode(encoding, expected), expected.cells.indices);
  assert.equal(new Set(reordering?.cells).size, reordering ? mesh.cells.types.length : 0);
  return 8 * encoding.data.length / mesh.cells.types.length;
}

const MODES = [true, false].flatMap((reorder) => [
  { reorder },
  { reorder, level: "max" },
]);
const ANY_ORDER = { reorder: true, level: "max" };
const BALL = delaunay(700);

Deno.test("at max a Delaunay mesh costs under a bit a cell, in any order", () => {
  assert.ok(roundTrip(scramble(toMesh(BALL)), ANY_ORDER) < 1);
});

Deno.test("without coordinates a Delaunay mesh costs less than the paper's bound of 5.11 bits", () => {
  assert.ok(roundTrip(toMesh(BALL), { reorder: true, hasPoints: false }) < 5.11);
});

Deno.test("a mesh whose cells are all inverted costs no more", () => {
  const mirrored = toMesh({ ...BALL, cells: BALL.cells.map(([a, b, c, d]) => [b, a, c, d]) });
  assert.ok(roundTrip(mirrored, ANY_ORDER) < 1.1 * roundTrip(toMesh(BALL), ANY_ORDER));
});

Deno.test("coordinates that do not help are not used", () => {
  const random = seeded(1);
  for (const spoil of [random, () => NaN, () => 0, (x) => 1e300 * x]) {
    const mesh = toMesh(BALL);
    mesh.points = mesh.points.map(spoil);
    assert.equal(encode(mesh, ANY_ORDER).uses?.points, undefined);
    roundTrip(mesh, ANY_ORDER);
  }
});

Deno.test("regular cells cost little without the coordinates, and leave the points their use", () => {
  const mesh = scramble(tetBlock(12));
  assert.equal(encode(mesh, ANY_ORDER).uses?.points, undefined);
  assert.ok(roundTrip(mesh, ANY_ORDER) < 0.3);
});

Deno.test("mid-side nodes cost next to nothing when they may be renumbered", () => {
  const linear = roundTrip(toMesh(BALL), { reorder: true, hasPoints: false });
  assert.ok(roundTrip(scramble(toMesh(quadratic(BALL))), { reorder: true }) < 1.1 * linear);
});

Deno.test("mid-side nodes that follow the sorted edges keep their numbers for next to nothing", () => {
  const cornerBits = 12 * BALL.points.length / BALL.cells.length;
  assert.ok(roundTrip(toMesh(quadratic(BALL))) < 1.1 * roundTrip(toMesh(BALL), { hasPoints: false }) + cornerBits);
});

Deno.test("a few NaN, infinite and coincident points leave the rest to be predicted", () => {
  const mesh = toMesh(BALL);
  mesh.points.set([NaN, Infinity, -Infinity, 1e308, ...BALL.points[9].slice(1), ...BALL.points[9]]);
  assert.ok(encode(mesh, { level: "max" }).uses.points);
  for (const mode of MODES) roundTrip(mesh, mode);
});

const PIECES = [5, 12, 30, 80].map((count) => delaunay(count, count));
const FLAWS = {
  hole: () => [],
  inverted: ([a, b, ...rest]) => [[b, a, ...rest]],
  duplicate: (cell) => [cell, cell],
  degenerate: ([a, , ...rest]) => [[a, a, ...rest]],
  rewired: (cell, point) => [cell.with(-1, point)],
  triangle: (cell) => [cell, cell.slice(0, 3)],
  hexahedron: (cell) => [[...cell.slice(0, 4), ...cell.slice(0, 4)], cell],
};

const flawedMeshes = fc.record({
  pieces: fc.array(fc.tuple(fc.constantFrom(...PIECES), fc.nat(4)), { minLength: 1, maxLength: 3 }),
  flaws: fc.subarray(Object.keys(FLAWS)),
  rate: fc.constantFrom(0.02, 0.2, 0.7),
  quadraticShare: fc.constantFrom(0, 0, 0, 0.5, 1),
  seed: fc.nat(),
}).map(({ pieces, flaws, rate, quadraticShare, seed }) => {
  const random = seeded(seed), below = (count) => Math.floor(random() * count);
  let mesh = pieces.reduce((whole, [piece, shared]) => glued(whole, piece, shared), PIECES[1]);
  if (quadraticShare) mesh = quadratic(mesh, () => random() < quadraticShare);
  const cells = mesh.cells.flatMap((cell, i) =>
    i && flaws.length && random() < rate ? FLAWS[flaws[below(flaws.length)]](cell, below(mesh.points.length)) : [cell]
  );
  return seed % 2 ? scramble(toMesh({ ...mesh, cells }), seed) : toMesh({ ...mesh, cells });
});

Deno.test("meshes with holes, glued pieces and faulty or foreign cells come back", () => {
  const property = fc.property(flawedMeshes, fc.constantFrom(...MODES), (mesh, mode) => void roundTrip(mesh, mode));
  fc.assert(property, { seed: 1, numRuns: 250 });
});

Deno.test("a mesh of one cell, or of degenerate cells alone, comes back", () => {
  for (const cells of [[[3, 1, 0, 2]], [[0, 0, 0, 0], [1, 2, 1, 3]]]) {
    for (const mode of MODES) roundTrip(toMesh({ points: BALL.points.slice(0, 4), cells }), mode);
  }
});

Deno.test("crowded points, edges and faces come back", () => {
  const count = 3000, random = seeded(2);
  const points = Array.from({ length: 3 * count + 3 }, () => [random(), random(), random()]);
  const shapes = [
    (i) => [0, 1, i + 2, i + 3],
    (i) => [0, 1, 2 * i + 2, 2 * i + 3],
    (i) => [0, 3 * i + 1, 3 * i + 2, 3 * i + 3],
    (i) => [0, 1, 2, i + 3],
    () => [0, 1, 2, 3],
  ];
  for (const shape of shapes) {
    roundTrip(toMesh({ points, cells: Array.from({ length: count }, (_, i) => shape(i)) }), ANY_ORDER);
  }
});

Deno.test("damaged data gives a MeshError or points of the mesh", () => {
  const random = seeded(3);
  for (const mesh of [toMesh(BALL), toMesh(quadratic(PIECES[3]))]) {
    for (const mode of MODES) {
      const encoding = encode(mesh, mode);
      for (let trial = 0; trial < 25; trial++) {
        const data = encoding.data.slice();
        data[Math.floor(random() ** 3 * data.length)] ^= 1 + 255 * random();
        try {
          assert.ok(decode({ ...encoding, data }, mesh).every((point) => 3 * point < mesh.points.length));
        } catch (error) {
          if (!(error instanceof MeshError)) throw error;
        }
      }
    }
  }
});
