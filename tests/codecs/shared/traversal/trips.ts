// Round trips and generated cells, for the codecs that take indices.

import * as fc from "npm:fast-check@5.0.1";
import { CellBuilder } from "../../../../core/mesh/cells.ts";
import { createMesh } from "../../../../core/mesh/create_mesh.ts";
import { MeshError } from "../../../../core/errors.ts";
import { renumber } from "../../../../core/geometry/renumber.ts";
import { assert } from "../../../assert.ts";
import { seeded } from "../../../random.ts";

export function contextOf(mesh, options = {}) {
  const { types, offsets } = mesh.cells, pointCount = mesh.points.length / 3;
  return { pointCount, layout: { types, offsets }, previous: [], cache: new Map(), level: "default", ...options };
}

/** The part for the indices of a mesh, as the container describes it. */
export function partOf({ cells: { offsets, indices } }) {
  const isUniform = offsets.every((offset, cell) => offset === cell * offsets[1]);
  return { kind: "indices", type: "uint32", length: indices.length, components: isUniform ? offsets[1] : 1 };
}

export function decode(codec, encoding, mesh) {
  const indices = new Uint32Array(mesh.cells.indices.length);
  codec.decode(encoding, indices, partOf(mesh), contextOf(mesh));
  return indices;
}

/** Asserts that the cells come back, as they are or as the codec renumbers them. Returns the encoding. */
export function trip(codec, mesh, options = {}) {
  const encoding = codec.encode(mesh.cells.indices, partOf(mesh), contextOf(mesh, options));
  const expected = encoding.reordering ? renumber(mesh, encoding.reordering) : mesh;
  assert.deepEqual(decode(codec, encoding, expected), expected.cells.indices);
  return encoding;
}

/** The bytes of the cells and of their order. */
export function bytesOf(codec, mesh, options) {
  const { data, order } = trip(codec, mesh, options);
  return data.length + (order?.length ?? 0);
}

/** Asserts that a damaged encoding gives a MeshError or some indices, which a traversal has checked. */
export function survivesDamage(codec, mesh, options = {}) {
  const encoding = trip(codec, mesh, options), random = seeded(1);
  let errors = 0;
  for (let round = 0; round < 150; round++) {
    const name = round % 2 && encoding.order ? "order" : "data";
    const bytes = encoding[name].slice(0, round % 5 ? undefined : random() * encoding[name].length);
    bytes[Math.floor(random() * bytes.length)] ^= 1 + 255 * random();
    try {
      const indices = decode(codec, { ...encoding, [name]: bytes }, mesh);
      assert.ok(!codec.reorders || indices.every((point) => 3 * point < mesh.points.length));
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
      errors++;
    }
  }
  assert.ok(errors > 0);
}

/** The cells of a mesh, each as [type, ...points]. */
export function listOf({ cells: { types, offsets, indices } }) {
  return Array.from(types, (type, cell) => [type, ...indices.subarray(offsets[cell], offsets[cell + 1])]);
}

/** A mesh of such a list, with one point that no cell uses. */
export function meshOf(list) {
  const builder = new CellBuilder();
  let last = 0;
  for (const [type, ...points] of list) {
    for (const point of points) builder.node(point), last = Math.max(last, point);
    builder.close(type);
  }
  return createMesh({ points: new Float32Array(3 * last + 6), cells: builder.finish() });
}

/** Lists of cells of these [type, size] on a few points, so that every kind of defect is common. */
export function tangles(kinds) {
  const cell = (points) =>
    fc.constantFrom(...kinds).chain(([type, size]) =>
      fc.tuple(fc.constant(type), ...new Array(size).fill(fc.nat(points)))
    );
  return fc.integer({ min: 0, max: 20 }).chain((points) => fc.array(cell(points), { maxLength: 60, size: "max" }));
}

export const anyOptions = fc.record({ level: fc.constantFrom("default", "max"), reorder: fc.boolean() });
