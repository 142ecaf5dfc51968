import { compareMeshes, compress, createMesh, decompress, optimize, quantizeAuto, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertWithinBounds } from "./bounds.ts";
import { assertValid, contentsOf, jsonOf, rootOf } from "./peers.ts";
import { encode, everything, scene } from "./scenes.ts";

const caseOf = (name) => Deno.readFileSync(`${root}tests/cases/gltf/${name}`);
const floats = (count, row) => Float32Array.from(Array.from({ length: count }, (_, i) => row(i)).flat());
const unit = (row) => row.map((value) => value / Math.hypot(...row));
const noise = (i, width) => Array.from({ length: width }, (_, k) => Math.sin(1 + i * (12.9898 + 7.1 * k) + k));
const turn = (angle) => [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)];
const typeOfPositions = (json, mesh = 0) =>
  json.accessors[json.meshes[mesh].primitives[0].attributes.POSITION].componentType;

async function rounded(original, options = {}) {
  const { bytes } = await written(await read(original), { format: "glb", quantize: "auto", strict: true, ...options });
  await assertValid(bytes);
  return bytes;
}

/** One mesh with every kind of attribute, and what `more` adds or replaces. */
function asset(more = () => ({})) {
  return encode(scene((tools) => {
    const { accessor, positions } = tools, make = (type, row) => accessor(floats(300, row), type);
    const attributes = {
      POSITION: positions(...floats(300, (i) => noise(i, 3))),
      NORMAL: make("VEC3", (i) => unit(noise(i + 0.5, 3))),
      TANGENT: make("VEC4", (i) => [...unit(noise(i + 0.7, 3)), i % 2 ? 1 : -1]),
      TEXCOORD_0: make("VEC2", (i) => noise(i, 2).map(Math.abs)),
      TEXCOORD_1: make("VEC2", (i) => noise(i, 2).map((value) => value / 100)),
      COLOR_0: make("VEC3", (i) => noise(i, 3).map(Math.abs)),
      _HEAT: make("SCALAR", (i) => noise(i, 1)),
    };
    const targets = [0.1, 9].map((reach) => ({
      POSITION: positions(...floats(300, (i) => noise(i + 0.2, 3).map((value) => value * reach))),
      NORMAL: make("VEC3", (i) => noise(i, 3).map((value) => value * reach)),
    }));
    const meshes = [{ name: "cloud", extras: { a: 1 }, primitives: [{ attributes, targets }] }];
    const nodes = [{ name: "thing", mesh: 0, translation: [1, 2, 3], scale: [1, 2, -1], extras: { b: 2 } }];
    return { scenes: [{ nodes: [0] }], nodes, meshes, ...more({ ...tools, meshes, nodes }) };
  }));
}

/** The asset with a track of 101 keys for each `[path, row, interpolation]`, each in an animation of its own. */
function animated(...tracks) {
  return asset(({ accessor }) => {
    const input = accessor(floats(101, (i) => [i / 8]), "SCALAR", { min: [0], max: [12.5] });
    return {
      animations: tracks.map(([path, row, interpolation]) => {
        const values = floats(interpolation === "CUBICSPLINE" ? 303 : 101, row);
        const output = accessor(values, { rotation: "VEC4", weights: "SCALAR" }[path] ?? "VEC3");
        return { channels: [{ sampler: 0, target: { node: 0, path } }], samplers: [{ input, output, interpolation }] };
      }),
    };
  });
}

Deno.test("each attribute keeps its bound, in the integers of KHR_mesh_quantization", async () => {
  const bytes = await rounded(asset()), json = jsonOf(bytes), { attributes } = json.meshes[0].primitives[0];
  await assertWithinBounds(bytes, asset());
  assert.deepEqual(json.extensionsRequired, ["KHR_mesh_quantization"]);
  const types = ["POSITION", "NORMAL", "TANGENT", "COLOR_0"].map((name) =>
    json.accessors[attributes[name]].componentType
  );
  assert.deepEqual(types, [5122, 5120, 5120, 5121]);
  assertSameBits(await contentsOf(await rounded(bytes)), await contentsOf(bytes));
});

Deno.test("an image that repeats has 12 bits for each repeat", async () => {
  const given = floats(300, (i) => noise(i, 2).map((value) => 50 * value));
  const bytes = await rounded(asset(({ accessor, meshes: [{ primitives: [primitive] }] }) => {
    primitive.attributes.TEXCOORD_0 = accessor(given, "VEC2");
    primitive.material = 0;
    return { materials: [{ emissiveTexture: { index: 0 } }], textures: [{}] };
  }));
  const copy = (await rootOf(bytes)).listMeshes()[0].listPrimitives()[0].getAttribute("TEXCOORD_0").getArray();
  assert.ok(given.every((value, at) => Math.abs(value - copy[at]) <= 1 / 8192));
});

Deno.test("each kind of track keeps its bound, and meshopt's filters and a container change nothing more", async () => {
  const original = animated(
    ["rotation", (i) => unit(noise(i / 40, 4))],
    ["rotation", (i) => unit(noise(i >> 3, 4)), "STEP"],
    ["rotation", (i) => unit(noise(i / 90, 4)), "CUBICSPLINE"],
    ["translation", (i) => noise(i, 3).map((value) => 50 * value)],
    ["translation", (i) => noise(i, 3), "CUBICSPLINE"],
    ["scale", (i) => noise(i, 3).map((value) => 1.1 ** (i - 50) * value)],
    ["weights", (i) => noise(i, 2).map(Math.abs)],
    ["weights", (i) => noise(i, 2)],
  );
  const plain = await rounded(original), packed = await rounded(original, { meshopt: true });
  await assertWithinBounds(plain, original);
  await assertWithinBounds(packed, original);
  assert.deepEqual(new Set(JSON.stringify(jsonOf(packed)).match(/(?<="filter":")\w+/g)).size, 3);
  assertSameBits((await contentsOf(packed)).accessors, (await contentsOf(plain)).accessors);
  const stored = await decompress(await compress(await read(original), { quantize: "auto", verify: true }));
  assertSameBits(await contentsOf((await written(stored, { format: "glb" })).bytes), await contentsOf(plain));
});

Deno.test("keys that interpolation gives back go, and half turns keep their direction", async () => {
  const original = animated(
    ["translation", (i) => [i / 7, Math.abs(i - 30), 1]],
    ["scale", () => [1, 1, 1]],
    ["weights", (i) => [i < 50 ? 0 : 1, 0], "STEP"],
    ["rotation", (i) => turn(i * Math.PI / 50)],
    ["rotation", (i) => turn(i * (Math.PI - 1e-5))],
  );
  const bytes = await rounded(original), { animations, accessors } = jsonOf(bytes);
  await assertWithinBounds(bytes, original);
  const [bent, still, stepped, spin, flips] = animations.map(({ samplers }) => accessors[samplers[0].input].count);
  assert.deepEqual([bent, still, stepped, flips], [3, 2, 3, 101]);
  assert.ok(spin > 4 && spin < 12, `${spin} keys`);
});

Deno.test("positions stay floats where a scale would be felt, and no node is added", async () => {
  const volume = { KHR_materials_volume: { thicknessFactor: 1 } };
  for (
    const original of [
      asset(({ nodes }) => ({ nodes: [{ ...nodes[0], children: [1] }, { name: "child" }] })),
      asset(({ meshes }) => {
        meshes[0].primitives[0].material = 0;
        return { materials: [{ extensions: volume }], extensionsUsed: Object.keys(volume) };
      }),
      asset(() => ({ extensions: { ACME_collider: { mesh: 0 } }, extensionsUsed: ["ACME_collider"] })),
      animated(["scale", (i) => [1, 1, 1 + i]]),
    ]
  ) {
    const bytes = await rounded(original);
    await assertWithinBounds(bytes, original);
    assert.equal(typeOfPositions(jsonOf(bytes)), 5126);
    assert.deepEqual(jsonOf(bytes).nodes, jsonOf(original).nodes);
  }
});

Deno.test("an accessor that an unknown extension may name keeps its number and its values", async () => {
  const original = encode(everything()), bytes = await rounded(original);
  const { input } = jsonOf(bytes).extensions.ACME_sound.clip;
  assert.deepEqual([...(await rootOf(bytes)).listAccessors()[input].getArray()], [0, 1, 2]);
  await assertWithinBounds(bytes, original);
});

Deno.test("a mesh with an unknown extension is not rounded, and the warning names it", async () => {
  const original = asset(({ meshes }) => {
    meshes[0].extensions = { ACME_cloth: {} };
    return { extensionsUsed: ["ACME_cloth"] };
  });
  const { bytes, warnings } = await written(await read(original), { format: "glb", quantize: "auto" });
  assert.match(warnings.join(), /"ACME_cloth" are not rounded/);
  assertSameBits(await contentsOf(bytes), await contentsOf(original));
});

Deno.test("instances are rounded as tracks are", async () => {
  const given = { TRANSLATION: floats(9, (i) => noise(i, 3)), ROTATION: floats(9, (i) => turn(i / 9)) };
  const bytes = await rounded(asset(({ accessor, nodes }) => {
    const attributes = { TRANSLATION: accessor(given.TRANSLATION, "VEC3"), ROTATION: accessor(given.ROTATION, "VEC4") };
    nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes } };
    return { extensionsUsed: ["EXT_mesh_gpu_instancing"] };
  }));
  const instances = (await rootOf(bytes)).listNodes()[0].getExtension("EXT_mesh_gpu_instancing");
  for (const [name, one, bound] of [["TRANSLATION", 1, 2 ** -16], ["ROTATION", 32767, 2 ** -11]]) {
    const errors = given[name].map((value, at) => Math.abs(value - instances.getAttribute(name).getArray()[at] / one));
    assert.ok(Math.max(...errors) > 0 && Math.max(...errors) <= bound, name);
  }
  assert.equal(typeOfPositions(jsonOf(bytes)), 5126);
});

Deno.test("each mesh has a grid of its own, for auto and for a number of bits", async () => {
  const original = caseOf("two_scales.glb"), mesh = await read(original);
  await assertWithinBounds(await rounded(original), original);
  const copy = await decompress(await compress(mesh, { quantize: 14, onWarning: assert.fail }));
  const errors = mesh.points.map((value, at) => Math.abs(value - copy.points[at]));
  assert.ok(
    Math.max(...errors.subarray(0, 192)) <= 10000 / 16383 / 2 && Math.max(...errors.subarray(192)) <= 1 / 16383 / 2,
  );
  assert.ok(Math.max(...errors) > 0 && Math.max(...errors) <= copy.quantized.error);
  assert.equal(compareMeshes(mesh, copy), undefined);
});

Deno.test("weights sum to 1, for auto and for a number of bits", async () => {
  const original = caseOf("skin.glb"), mesh = await read(original);
  await assertWithinBounds(await rounded(original), original);
  const copy = await decompress(await compress(mesh, { quantize: { fields: { WEIGHTS_0: 6, NORMAL: 6 } } }));
  await assertValid((await written(copy, { format: "glb" })).bytes);
  await assertValid((await written(optimize(await quantizeAuto(mesh)).mesh, { format: "glb", meshopt: true })).bytes);
});

Deno.test("a skinned mesh whose scale lies in its skin keeps its size in another format", async () => {
  const original = encode(everything()), json = everything();
  json.extensionsUsed.pop();
  delete json.extensions;
  const bytes = await rounded(encode(json)),
    pointsOf = async (file) => (await read((await written(await read(file), { format: "ply" })).bytes)).points;
  assert.equal(typeOfPositions(jsonOf(bytes)), 5122);
  const [given, copy] = [await pointsOf(original), await pointsOf(bytes)];
  assert.ok(given.every((value, at) => Math.abs(value - copy[at]) <= 1 / 16383));
});

Deno.test("a plain mesh is rounded by the roles of its fields, and gets integers in glTF", async () => {
  const mesh = createMesh({
    points: floats(30, (i) => noise(i, 3)),
    cells: { type: "triangle", indices: Array.from({ length: 30 }, (_, i) => i) },
    fields: [
      { name: "n", role: "normal", components: 3, values: floats(30, (i) => unit(noise(i, 3))) },
      { name: "heat", values: floats(30, (i) => noise(i, 1)) },
    ],
  });
  const copy = await decompress(await compress(mesh, { quantize: "auto" }));
  assert.equal(compareMeshes(mesh, copy), undefined);
  assert.ok(copy.quantized.error <= 1 / 16383 && copy.fields[0].quantized.error === 1 / 256);
  assertSameBits(copy.fields[1].values, mesh.fields[1].values);
  const { bytes } = await written(mesh, { format: "glb", quantize: "auto" });
  await assertWithinBounds(bytes, (await written(mesh, { format: "glb" })).bytes);
  assert.equal(typeOfPositions(jsonOf(bytes)), 5122);
});
