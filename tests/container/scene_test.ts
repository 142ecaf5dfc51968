import { decodeValue, encodeValue } from "../../container/value_coding.ts";
import { compareMeshes, compress, decompress, read, summarize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { encode, everything, scene, triangle } from "../formats/gltf/scenes.ts";

const noise = (length, seed = 1) => Float32Array.from({ length }, (_, i) => Math.sin(seed * 78.233 + i * i * 12.9898));
const sectionsOf = async (bytes) => new Map((await summarize(bytes)).sections.map((each) => [each.name, each]));

/** The container of a scene, which gives it back with its names in their order. */
async function packed(mesh, options) {
  const before = structuredClone(mesh), bytes = await compress(mesh, options), copy = await decompress(bytes);
  assert.deepEqual(mesh, before);
  assert.equal(compareMeshes(mesh, copy), undefined);
  assert.equal(JSON.stringify(copy.attachments), JSON.stringify(mesh.attachments));
  return bytes;
}

/** A node for each track, all with their own copy of the same times. */
function animated(tracks) {
  return scene(({ accessor }) => ({
    nodes: tracks.map(() => ({})),
    animations: [{
      channels: tracks.map((_, node) => ({ sampler: node, target: { node, path: "translation" } })),
      samplers: tracks.map((track) => ({
        input: accessor(Float32Array.from({ length: 50 }, (_, i) => i), "SCALAR", { min: [0], max: [49] }),
        output: accessor(track, "VEC3"),
      })),
    }],
  }));
}

Deno.test("a scene comes back whole at every level", async () => {
  for (const level of ["fast", "default", "max"]) await packed(await read(encode(everything())), { level });
});

Deno.test("the tracks of one kind share a section, and equal accessors are stored once", async () => {
  const tracks = Array.from({ length: 200 }, (_, i) => noise(150, i % 4));
  const bytes = await packed(await read(encode(animated(tracks)))), sections = await sectionsOf(bytes);
  assert.equal(sections.get("times").rawBytes, 4 * 50);
  assert.equal(sections.get("translation").rawBytes, 4 * 4 * 150);
  // That leaves 3 bytes for each node with its channel, its sampler and its two accessors.
  assert(bytes.length < 4 * 4 * 150 + 4 * 50 + 3 * 200, `${bytes.length} bytes`);
});

Deno.test("bounds that are not those of the data stay as they are", async () => {
  const json = animated([noise(150), noise(150)]);
  Object.assign(json.accessors[0], { min: [-0], max: [49] });
  Object.assign(json.accessors[1], { min: [-1, -1, -1], max: [1, 1, 1] });
  Object.assign(json.accessors[2], { min: [0], max: undefined });
  await packed(await read(encode(json)));
  const moved = await read(encode(triangle()));
  moved.points[0] = -7;
  await packed(moved);
});

Deno.test("morph targets that repeat each other share a section, and each can be decoded alone", async () => {
  const bump = noise(300), shifted = (by) => Float32Array.from({ length: 1500 }, (_, i) => bump[i - 300 * by] ?? 0);
  const mesh = await read(encode(scene(({ accessor }) => ({
    meshes: [{
      primitives: [{
        mode: 0,
        attributes: { POSITION: accessor(new Float32Array(1500), "VEC3") },
        targets: [0, 1, 2].map((by) => ({ POSITION: accessor(shifted(by), "VEC3", { min: [], max: [] }) })),
      }],
    }],
  }))));
  const bytes = await packed(mesh);
  assert((await sectionsOf(bytes)).get("target 0 POSITION and 2 more").bytes < 1.2 * bump.byteLength);
  const { fields, attachments } = await decompress(bytes, { fields: ["target 2 POSITION"] });
  assert.deepEqual(fields.map(({ values }) => values), [shifted(2)]);
  assert.deepEqual(attachments, mesh.attachments);
});

Deno.test("large images have a section of their own", async () => {
  const image = new Uint8Array(noise(1000).buffer);
  const json = scene(({ view }) => ({
    images: [0, 1].map(() => ({ mimeType: "image/png", bufferView: view(image) })),
  }));
  assert.equal((await sectionsOf(await packed(await read(encode(json))))).get("images").rawBytes, image.length);
});

Deno.test("an attachment that only looks like a scene is kept as it is", async () => {
  const mesh = await read(encode(triangle())), data = new Uint8Array(400);
  const accessors = [null, 3, { data: null, min: null }, {
    data,
    componentType: 5126,
    type: "VEC2",
    count: 49,
    min: 1,
  }];
  for (
    const odd of [7, [], { accessors: 1, images: [2, { data: null }], animations: [{ channels: [1] }] }, { accessors }]
  ) {
    await packed({ ...mesh, attachments: [{ ...mesh.attachments[0], data: odd }] });
  }
});

Deno.test("values come back from their short forms", () => {
  const numbers = [
    0.1,
    -0.25,
    1e-15,
    123456.789,
    0.30000000000000004,
    2 ** 31,
    -(2 ** 31),
    2 ** 31 - 1,
    -0,
    1e300,
    NaN,
  ];
  const value = { numbers, POSITION: ["POSITION", 5, 6], ...JSON.parse('{ "__proto__": { "numbers": 1 } }') };
  for (const isRelative of [false, true]) assert.deepEqual(decodeValue(encodeValue(value, isRelative)), value);
  assert.deepEqual([...encodeValue(-0.3)], [14, 32 * 3 + 2 * 1 + 1]);
  assert.deepEqual([...encodeValue([1000, 1001], true)], [15, 10, 2, 3, 0xe8, 7, 16 + 1]);
});
