// Extensions that refer to vertices, through `optimize`.

import { optimize, quantizeAuto, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertNoNewErrors, drawnBy, jsonOf, rootOf } from "./peers.ts";
import { encode, everything } from "./scenes.ts";

const caseOf = (name) => Deno.readFileSync(`${root}tests/cases/gltf/${name}`);

async function optimized(original, options = {}) {
  const warnings = [], { mesh } = optimize(await read(original), { onWarning: (message) => warnings.push(message) });
  const { bytes } = await written(mesh, { format: "glb", strict: true, ...options });
  await assertNoNewErrors(bytes, original);
  assert.deepEqual(await drawnBy(bytes), await drawnBy(original));
  return { bytes, warnings: warnings.join() };
}

/** The positions that an accessor names among the vertices of the first primitive, or "restart". */
async function named(bytes, pick) {
  const file = await rootOf(bytes), positions = file.listMeshes()[0].listPrimitives()[0].getAttribute("POSITION");
  const indices = file.listAccessors()[pick(jsonOf(bytes).meshes[0])].getArray();
  return Array.from(indices, (index) => index === 65535 ? "restart" : positions.getElement(index, []));
}

Deno.test("the indices of EXT_mesh_primitive_restart follow their vertices", async () => {
  const original = caseOf("restart.gltf"), { bytes, warnings } = await optimized(original);
  const pick = ({ extensions }) => extensions.EXT_mesh_primitive_restart.primitiveGroups[0].indices;
  assert.deepEqual(await named(bytes, pick), await named(original, pick));
  assert.deepEqual([warnings, jsonOf(bytes).accessors[0].min], ["", [0, 0, 0]]);
  const rounded = await written(optimize(await quantizeAuto(await read(original))).mesh, { format: "glb" });
  const [scale] = jsonOf(rounded.bytes).nodes[0].scale;
  const whole = (row) => row === "restart" ? row : row.map((value) => Math.round(value * scale));
  assert.deepEqual((await named(rounded.bytes, pick)).map(whole), await named(original, pick));
  const { warnings: [warning] } = await written(await read(original), { format: "mpk", reorder: true });
  assert.match(warning, /the order is kept/);
});

Deno.test("an outline follows its vertices, where two are welded", async () => {
  const json = everything(), [first, second] = json.meshes[0].primitives;
  const indices = json.accessors.push(json.accessors[second.indices]) - 1;
  first.extensions = { CESIUM_primitive_outline: { indices } };
  const { bytes, warnings } = await optimized(encode(json));
  const pick = ({ primitives }) => primitives[0].extensions.CESIUM_primitive_outline.indices;
  assert.deepEqual(await named(bytes, pick), await named(encode(json), pick));
  assert.doesNotMatch(warnings, /alone/);
});

Deno.test("features in an attribute need nothing", async () => {
  const { bytes, warnings } = await optimized(caseOf("features.glb"));
  assert.deepEqual(jsonOf(bytes).meshes, jsonOf(caseOf("features.glb")).meshes);
  assert.equal(warnings, "");
});

Deno.test("a primitive whose extension may count its vertices is left alone, and the others are not", async () => {
  const contents = async (bytes, mesh) =>
    (await rootOf(bytes)).listMeshes()[mesh].listPrimitives().map((primitive) => {
      return [
        primitive.getMode(),
        [...primitive.getIndices()?.getArray() ?? []],
        primitive.getAttribute("POSITION").getArray(),
      ];
    });
  for (
    const [name, body] of [["ACME_edges", { edges: [0, 1] }], ["EXT_mesh_features", {
      featureIds: [{ featureCount: 5 }],
    }]]
  ) {
    for (const mesh of [0, 1]) {
      const json = everything();
      for (const primitive of json.meshes[mesh].primitives) primitive.extensions = { [name]: body };
      const original = encode(json), { bytes, warnings } = await optimized(original, { meshopt: true });
      assert.match(warnings, new RegExp(`${mesh ? 6 : 2} primitives are left alone, since "${name}"`));
      assertSameBits(await contents(bytes, mesh), await contents(original, mesh));
      assert.notDeepEqual(await contents(bytes, 1 - mesh), await contents(original, 1 - mesh));
    }
  }
});
