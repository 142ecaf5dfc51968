import { compress, decompress, optimize, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { written } from "../../io.ts";
import { assertValid, jsonOf, rootOf } from "./peers.ts";
import { encode, scene } from "./scenes.ts";

const SPLIT = [0, 2, 1, 0, 1, 3, 1, 2, 4, 2, 0, 4], MERGED = SPLIT.map((vertex) => Math.min(vertex, 3));

/** A tetrahedron of two primitives, each with its own copy of the top. `starts` are their places among the indices. */
function tetrahedron(starts) {
  return encode(scene(({ view, accessor, positions }) => {
    const attributes = { POSITION: positions(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1) };
    const all = view(Uint32Array.from(SPLIT)), places = view(Uint32Array.of(8, 11)), tops = view(Uint32Array.of(3, 3));
    const over = (bufferView, count, more) => accessor(new Uint32Array(count), "SCALAR", { bufferView, ...more });
    const sparse = { count: 2, indices: { bufferView: places, componentType: 5125 }, values: { bufferView: tops } };
    const EXT_mesh_manifold = {
      manifoldPrimitive: { attributes, indices: over(all, 12, { sparse }) },
      mergeIndices: over(places, 2),
      mergeValues: over(tops, 2),
    };
    const primitives = starts.map((start) => ({ attributes, indices: over(all, 6, { byteOffset: 4 * start }) }));
    return { extensionsUsed: ["EXT_mesh_manifold"], meshes: [{ primitives, extensions: { EXT_mesh_manifold } }] };
  }));
}

Deno.test("a manifold mesh keeps its indices in one buffer view, and its merges as their sparse part", async () => {
  const mesh = await read(tetrahedron([0, 6]));
  for (const each of [await decompress(await compress(mesh)), optimize(mesh, { onWarning() {} }).mesh]) {
    for (const meshopt of [false, true]) {
      const { bytes } = await written(each, { format: "glb", meshopt, strict: true });
      await assertValid(bytes);
      const { accessors, meshes: [{ primitives, extensions }] } = jsonOf(bytes);
      const { manifoldPrimitive, mergeIndices, mergeValues } = extensions.EXT_mesh_manifold;
      const arrays = (await rootOf(bytes)).listAccessors().map((accessor) => [...accessor.getArray()]);
      assert.deepEqual(primitives.flatMap(({ indices }) => arrays[indices]), SPLIT);
      assert.deepEqual(arrays[manifoldPrimitive.indices], MERGED);
      assert.deepEqual([arrays[mergeIndices], arrays[mergeValues]], [[8, 11], [3, 3]]);

      const placeOf = ({ bufferView, byteOffset = 0 }) => [bufferView, byteOffset];
      const { bufferView, sparse } = accessors[manifoldPrimitive.indices];
      assert.deepEqual(primitives.map(({ indices }) => placeOf(accessors[indices])), [[bufferView, 0], [
        bufferView,
        24,
      ]]);
      assert.deepEqual(placeOf(sparse.indices), placeOf(accessors[mergeIndices]));
      assert.deepEqual(placeOf(sparse.values), placeOf(accessors[mergeValues]));
    }
  }
});

Deno.test("where a manifold's primitives are in another order than its indices, a warning says what is lost", async () => {
  const { bytes, warnings } = await written(await read(tetrahedron([6, 0])), { format: "glb" });
  await assertValid(bytes);
  assert.match(warnings.join(), /mesh 0 .* EXT_mesh_manifold/);
});
