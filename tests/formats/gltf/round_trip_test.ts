import { renumber } from "../../../core/geometry/renumber.ts";
import { optimize, read, readFile, writeFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { corpus, corpusFiles, inFolder } from "../../outside.ts";
import { assertNoNewErrors, assertValid, contentsOf, drawnBy, jsonOf } from "./peers.ts";
import { encode, everything, PNG, scene } from "./scenes.ts";

const original = encode(everything()), strict = { strict: true, onWarning: assert.fail };

for (const format of ["gltf", "glb"]) {
  Deno.test(`${format} keeps the scene, skin, animation, targets, modes and unknown extensions`, async () => {
    await assertValid(original);
    const { bytes } = await written(await read(original, strict), { format, ...strict });
    await assertValid(bytes);
    assertSameBits(await contentsOf(bytes), await contentsOf(original));
  });

  Deno.test(`${format} with meshopt has every value and every first corner`, async () => {
    const { bytes } = await written(await read(original), { format, meshopt: true, ...strict });
    assert.deepEqual(jsonOf(bytes).extensionsRequired, ["EXT_meshopt_compression"]);
    await assertValid(bytes);
    const values = async (file) => (await contentsOf(file)).accessors.map(({ values }) => [...values]);
    assert.deepEqual(await values(bytes), await values(original));
    const plain = await written(await read(bytes, strict), { format, meshopt: false });
    assert.equal(jsonOf(plain.bytes).extensionsRequired, undefined);
    assert.deepEqual(await values(plain.bytes), await values(original));
  });
}

Deno.test("a scene survives any new order of its points and cells", async () => {
  const mesh = await read(original), backward = (length) => Uint32Array.from({ length }, (_, i) => length - 1 - i);
  const moved = renumber(mesh, { points: backward(mesh.points.length / 3), cells: backward(mesh.cells.types.length) });
  const { bytes } = await written(moved, { format: "glb", ...strict });
  await assertValid(bytes);
  assert.deepEqual(await drawnBy(bytes), await drawnBy(original));
});

Deno.test("optimize keeps what each primitive draws and all the rest, and narrows the indices", async () => {
  const { mesh, before, after } = optimize(await read(original), { onWarning() {} });
  const { bytes } = await written(mesh, { format: "glb", ...strict }), json = jsonOf(bytes);
  await assertValid(bytes);
  assert.deepEqual([before.vertices, after.vertices], [15, 12]);
  assert.deepEqual(await drawnBy(bytes), await drawnBy(original));
  for (const key of ["nodes", "skins", "animations", "materials", "extensions"]) {
    assert.deepEqual(json[key], everything()[key]);
  }
  assert.equal(json.accessors[json.meshes[0].primitives[0].indices].componentType, 5123);
});

Deno.test("a buffer view that an unknown extension names keeps its bytes", async () => {
  const json = scene(({ view }) => ({ extensions: { ACME_sound: { bufferView: view(Uint8Array.of(1, 2, 3)) } } }));
  const out = jsonOf((await written(await read(encode(json), strict), { format: "gltf" })).bytes);
  const { byteOffset, byteLength } = out.bufferViews[out.extensions.ACME_sound.bufferView];
  const buffer = Uint8Array.fromBase64(out.buffers[0].uri.split(",")[1]);
  assert.deepEqual([...buffer.subarray(byteOffset, byteOffset + byteLength)], [1, 2, 3]);
});

Deno.test("quantized positions stay integers until they move off their grid", async () => {
  const json = scene(({ accessor }) => {
    const more = { byteStride: 8, normalized: true, min: [-32768, 0, 0], max: [32767, 5, 1] };
    const POSITION = accessor(Int16Array.of(-32768, 0, 1, 0, 32767, 5, 0, 0), "VEC3", more);
    const extensionsUsed = ["KHR_mesh_quantization"];
    return {
      extensionsUsed,
      extensionsRequired: extensionsUsed,
      meshes: [{ primitives: [{ attributes: { POSITION }, mode: 0 }] }],
    };
  });
  const mesh = await read(encode(json));
  assert.equal(mesh.points[3], 1);
  assertSameBits(await contentsOf((await written(mesh, { format: "glb" })).bytes), await contentsOf(encode(json)));
  mesh.points[3] = 1.5;
  const { bytes } = await written(mesh, { format: "glb" });
  await assertValid(bytes);
  assertSameBits((await read(bytes)).points, mesh.points);
});

Deno.test("files beside a .gltf are read and written, and a .glb takes them in", () =>
  inFolder(async (folder) => {
    const json = everything();
    json.images = [{ uri: "maps/r%C3%B6d%20dot.png" }];
    const mesh = await read(encode(json), { open: (path) => ({ "maps/röd dot.png": PNG })[path], onWarning() {} });
    await writeFile(`${folder}/a b.gltf`, mesh);
    assert.deepEqual(Deno.readFileSync(`${folder}/maps/röd dot.png`), PNG);
    await assertValid(Deno.readFileSync(`${folder}/a b.gltf`), folder);
    const { bytes } = await written(await readFile(`${folder}/a b.gltf`, strict), { format: "glb" });
    await assertValid(bytes);
    assert.deepEqual((await contentsOf(bytes)).images, [[undefined, PNG]]);
  }));

Deno.test("what is added to a scene's mesh is named, and what breaks it is refused", async () => {
  const mesh = await read(original), extra = { name: "x", location: "mesh", components: 1, values: Int8Array.of(1) };
  const { warnings } = await written({ ...mesh, fields: [...mesh.fields, extra] }, { format: "glb" });
  assert.match(warnings.join(), /field "x" is no part of the glTF scene/);
  await assert.rejects(written({ ...mesh, fields: [] }, { format: "glb" }), /no longer fits its glTF scene/);
});

Deno.test("the corpus keeps all its contents", { ignore: !corpus }, async () => {
  for (const file of corpusFiles(/\.glb$/)) {
    const given = Deno.readFileSync(file), mesh = await read(given, strict);
    const { bytes } = await written(mesh, { format: "glb", ...strict });
    await assertNoNewErrors(bytes, given);
    assertSameBits(await contentsOf(bytes), await contentsOf(given));
  }
});
