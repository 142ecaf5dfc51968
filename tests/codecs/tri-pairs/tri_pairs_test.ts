import { triPairs } from "../../../codecs/tri-pairs/codec.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import { CellBuilder } from "../../../core/mesh/cells.ts";
import { createMesh } from "../../../core/mesh/create_mesh.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { analyzeVertexCache, MeshError } from "../../../gpu.ts";
import { assert } from "../../assert.ts";
import { scramble, sheet, tetBlock } from "../../meshes.ts";
import { seeded } from "../../random.ts";
import { samples } from "../gpu/buffers.ts";

function describe({ points, cells: { types, offsets, indices } }, reorder = true) {
  const part = { kind: "indices", type: "uint32", length: indices.length, components: 1, location: "corner" };
  const context = { pointCount: points.length / 3, layout: { types, offsets }, previous: [], cache: new Map() };
  return [part, { ...context, level: "default", reorder }];
}

function decoded(encoding, mesh) {
  const values = new Uint32Array(mesh.cells.indices.length);
  triPairs.decode(encoding, values, ...describe(mesh));
  return values;
}

/** Checks that decoding gives the mesh in the order that the encoder announces. */
function roundTrip(mesh) {
  const encoding = triPairs.encode(mesh.cells.indices, ...describe(mesh)), { points, cells } = encoding.reordering;
  assert.equal(new Set(points).size, mesh.points.length / 3);
  assert.equal(new Set(cells).size, mesh.cells.types.length);
  const result = renumber(mesh, encoding.reordering);
  assert.deepEqual(decoded(encoding, result), result.cells.indices);
  return { encoding, result };
}

function mixed() {
  const builder = new CellBuilder(), random = seeded(5);
  const kinds = [[CellType.triangle, 3], [CellType.quad, 4], [CellType.line, 2], [CellType.polygon, 5]];
  for (let cell = 0; cell < 200; cell++) {
    const [type, size] = kinds[Math.floor(random() * kinds.length)];
    for (let k = 0; k < size; k++) builder.node(Math.floor(random() * 12));
    builder.close(type);
  }
  return createMesh({ points: new Float32Array(3 * 15), cells: builder.finish() });
}

Deno.test("tri-pairs takes only triangles and quads that may be reordered, and only when named", () => {
  assert(triPairs.accepts(...describe(sheet(2))));
  assert(triPairs.accepts(...describe(sheet(2, "quad"))));
  assert(!triPairs.accepts(...describe(sheet(2), false)));
  assert(!triPairs.accepts(...describe(tetBlock(1))));
  assert.deepEqual(triPairs.levels, []);
});

Deno.test("tri-pairs keeps degenerate, repeated and mixed cells, and unused points", () => {
  for (const { indices, vertexCount } of samples().slice(1)) {
    roundTrip(createMesh({ points: new Float32Array(3 * vertexCount), cells: { type: "triangle", indices } }));
  }
  roundTrip(mixed());
});

Deno.test("tri-pairs leaves a shuffled sheet in cache order, in under a byte an index", () => {
  for (const type of ["triangle", "quad"]) {
    const { encoding, result } = roundTrip(scramble(sheet(30, type))), { indices } = result.cells;
    assert(analyzeVertexCache(indices, 31 * 31).atvr < 1.45);
    assert(encoding.data.length < indices.length, `${encoding.data.length}`);
  }
});

Deno.test("damaged tri-pairs data gives indices in range or a MeshError", () => {
  const { encoding: { data }, result } = roundTrip(mixed()), random = seeded(6);
  for (let at = 0; at < data.length; at++) {
    try {
      assert(decoded({ data: data.with(at, 256 * random()) }, result).every((point) => point < 15));
    } catch (error) {
      if (!(error instanceof MeshError)) throw error;
    }
  }
});
