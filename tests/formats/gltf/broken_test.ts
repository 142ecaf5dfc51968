import { MeshError, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { written } from "../../io.ts";
import { inFolder } from "../../outside.ts";
import { jsonOf } from "./peers.ts";
import { encode, everything, triangle } from "./scenes.ts";

const quiet = { format: "gltf", onWarning() {} }, refusal = (message) => ({ name: "MeshError", message });

const FAULTS = [
  [/accessor 0 needs 1200000000000 bytes, but buffer view 0 has 36/, (json) => json.accessors[0].count = 1e11],
  [/accessor 3 claims 900000000 elements/, (json) => json.accessors.push({ count: 9e8, type: "SCALAR" })],
  [/buffer view 1 ends at byte 1036, but buffer 0 has 80/, (json) => json.bufferViews[1].byteLength = 1000],
  [/uses vertex 2, but has 2/, (json) => json.accessors[0].count = json.accessors[1].count = 2],
  [/has 2 indices, which is not a multiple of 3/, (json) => json.accessors[2].count = 2],
  [/has 3 vertices, but "NORMAL" has not/, (json) => json.accessors[1].count = 2],
  [/refers to materials\[0\]/, (json) => json.meshes[0].primitives[0].material = 0],
  [/node 0 has two parents, or is its own ancestor/, (json) => json.nodes[0].children = [0]],
  [/not valid base64/, (json) => json.buffers[0].uri += "*"],
  [/version "1.0"/, (json) => json.asset.version = "1.0"],
  [/nested more than/, (json) => json.extras = JSON.parse("[".repeat(99) + "]".repeat(99))],
  [/claims 4000000000 bytes, which its 36 cannot decode to/, (json) => {
    const stream = { ...json.bufferViews[0], mode: "ATTRIBUTES", count: 1e9, byteStride: 4 };
    json.bufferViews[0].extensions = { EXT_meshopt_compression: stream };
  }],
];

Deno.test("each fault is refused with its cause", async () => {
  for (const [message, damage] of FAULTS) {
    const json = triangle();
    damage(json);
    await assert.rejects(read(encode(json), quiet), refusal(message));
  }
  await assert.rejects(read(encode(triangle()), { maxBytes: 50 }), refusal(/--max-size/));
});

Deno.test("every truncation of a .glb is refused", async () => {
  const { bytes } = await written(await read(encode(triangle())), { format: "glb" });
  for (let length = 0; length < bytes.length; length++) {
    await assert.rejects(read(bytes.slice(0, length), quiet), MeshError);
  }
});

Deno.test("a buffer outside the folder is refused, and such an image keeps only its name", () =>
  inFolder(async (folder) => {
    Deno.mkdirSync(`${folder}/in`);
    Deno.writeFileSync(`${folder}/other.bin`, new Uint8Array(80));
    const open = (json, options) => {
      Deno.writeFileSync(`${folder}/in/a.gltf`, encode(json));
      return readFile(`${folder}/in/a.gltf`, options);
    };
    await assert.rejects(open({ ...triangle(), buffers: [{ uri: "%2e%2e/other.bin" }] }), refusal(/lies outside/));
    const warnings = [], images = [{ uri: "../other.bin" }];
    const mesh = await open({ ...triangle(), images }, { onWarning: (message) => warnings.push(message) });
    assert.match(warnings.join(), /only the name of the image "..\/other.bin" is kept/);
    assert.deepEqual(jsonOf((await written(mesh, { format: "glb" })).bytes).images, images);
  }));

Deno.test("a wrong value at any place in the JSON gives a mesh that can be written, or a MeshError", async () => {
  const packed = await written(await read(encode(everything())), { format: "gltf", meshopt: true });
  const json = jsonOf(packed.bytes), wrong = [undefined, null, -1, 0, 1, 3, 0.5, 1e12, "x", [], {}, [null]];
  const places = (owner) =>
    Object.entries(owner).flatMap(([key, v]) => [[owner, key], ...v && typeof v === "object" ? places(v) : []]);
  let refused = 0;
  for (const [i, [owner, key]] of places(json).entries()) {
    const sound = owner[key];
    owner[key] = wrong[i % wrong.length];
    try {
      await written(await read(encode(json), quiet), { format: i % 2 ? "glb" : "obj" });
    } catch (error) {
      assert.ok(error instanceof MeshError, `${key} = ${JSON.stringify(owner[key])}: ${error.stack}`);
      refused++;
    }
    owner[key] = sound;
  }
  assert.ok(refused > 100);
});
