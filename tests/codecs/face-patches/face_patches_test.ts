import * as fc from "npm:fast-check@5.0.1";
import { facePatches } from "../../../codecs/face-patches/codec.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import { MeshError } from "../../../core/errors.ts";
import { assert } from "../../assert.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../../meshes.ts";
import { seeded, shuffled } from "../../random.ts";
import { delaunay, quadratic, toMesh } from "../tet-front/meshes.ts";

/** The faces, as pairs, all of whose points pass a test. */
function facesWhere({ cells: { types, offsets, indices } }, test) {
  return [...types].flatMap((type, cell) =>
    shapeOf(type).faces.flatMap((ring, face) =>
      ring.every((k) => test(indices[offsets[cell] + k])) ? [[cell, face]] : []
    )
  );
}

/** The faces in one plane of a grid of `n` cells a side. */
function plane(mesh, n, axis, layer) {
  return facesWhere(mesh, (point) => Math.floor(point / (n + 1) ** axis) % (n + 1) === layer);
}

function encode({ cells, points }, sets, hasPoints = true) {
  const values = Uint32Array.from(sets.flat(2)), runs = sets.map((set) => set.length);
  const part = { kind: "face-members", length: values.length, components: 2, runs };
  const context = { cells, pointCount: points.length / 3, points: hasPoints ? points : undefined };
  const decode = (data) => {
    const result = new Uint32Array(values.length);
    facePatches.decode({ data }, result, part, context);
    return result;
  };
  return { values, decode, data: facePatches.encode(values, part, context)?.data };
}

/** Checks the round trip, and returns the bytes. */
function roundTrip(mesh, sets, hasPoints) {
  const { values, data, decode } = encode(mesh, sets, hasPoints);
  assert.deepEqual(decode(data), values);
  return data.length;
}

Deno.test("the sides of a block cost a few bytes each, whatever its cells", () => {
  const n = 12;
  for (const [mesh, axes] of [[tetBlock(n), 3], [hexBlock(n), 3], [sheet(n), 2], [sheet(n, "quad"), 2]]) {
    const sets = Array.from({ length: 2 * axes }, (_, side) => plane(mesh, n, side >> 1, side % 2 * n));
    assert.ok(roundTrip(mesh, sets) <= 6 * sets.length);
    assert.ok(roundTrip(mesh, sets.map((set) => set.toReversed())) <= 10 * sets.length);
  }
});

Deno.test("a wall inside the volume costs under a bit a face", () => {
  const mesh = hexBlock(12), wall = plane(mesh, 12, 0, 5);
  assert.ok(8 * roundTrip(mesh, [wall]) < wall.length);
});

Deno.test("a shuffled set costs little more than its entropy", () => {
  const mesh = tetBlock(12), side = plane(mesh, 12, 0, 0);
  const entropy = side.reduce((bits, _, i) => bits + Math.log2(i + 1), 0) / 8;
  assert.ok(roundTrip(mesh, [Array.from(shuffled(side.length, seeded(1)), (i) => side[i])]) < 1.1 * entropy);
});

Deno.test("any faces in any order come back, with repeats, overlaps and empty sets", () => {
  const meshes = [scramble(tetBlock(2)), hexBlock(2), sheet(3), toMesh(quadratic(delaunay(12)))];
  meshes.push(toMesh({ points: Array(4).fill([NaN, 0, 0]), cells: [[0, 1], [0, 0, 1, 1], [0, 1, 2], [0, 1, 2, 3]] }));
  const picks = fc.array(fc.array(fc.nat(), { maxLength: 150, size: "max" }), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.constantFrom(...meshes), picks, fc.boolean(), (mesh, sets, hasPoints) => {
    const faces = facesWhere(mesh, () => true);
    roundTrip(mesh, [[faces[0]], [], ...sets.map((set) => set.map((i) => faces[i % faces.length]))], hasPoints);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

Deno.test("it keeps the first eight edges of a polygon, and declines a later one", () => {
  const cells = { types: Uint8Array.of(7), offsets: Uint32Array.of(0, 9), indices: shuffled(9, seeded(1)) };
  const mesh = { cells, points: new Float32Array(27) };
  roundTrip(mesh, [[[0, 7], [0, 2]]]);
  assert.equal(encode(mesh, [[[0, 8]]]).data, undefined);
});

Deno.test("damaged data gives a MeshError or cells of the mesh", () => {
  const mesh = tetBlock(4), random = seeded(2);
  const { data, decode } = encode(mesh, [plane(mesh, 4, 0, 0).toReversed(), plane(mesh, 4, 1, 2)]);
  for (let trial = 0; trial < 200; trial++) {
    try {
      const members = decode(data.with(Math.floor(random() * data.length), 256 * random()));
      assert.ok(members.every((member) => member < mesh.cells.types.length));
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
    }
  }
});
