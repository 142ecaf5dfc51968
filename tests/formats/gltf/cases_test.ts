import { compareMeshes, read, readFile } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { written } from "../../io.ts";
import { root } from "../../outside.ts";
import { trip, writtenFiles } from "../trip.ts";
import { assertValid, jsonOf, rootOf } from "./peers.ts";
import { encode, triangle } from "./scenes.ts";

const bytesOfCase = (name) => Deno.readFileSync(`${root}tests/cases/${name}`);
const readCase = (name) => readFile(`${root}tests/cases/${name}`, { onWarning: assert.fail });
const jsonOfCase = (name) => jsonOf(bytesOfCase(`gltf/${name}`));
const xOf = ({ points }) => [...points].filter((_, at) => at % 3 === 0);

/** The mesh as a .glb file, after it has been in a container. */
async function throughContainer(mesh) {
  const packed = await written(mesh, { format: "mpk", strict: true });
  const { bytes } = await written(await read(packed.bytes), { format: "glb", strict: true });
  assert.equal(compareMeshes(mesh, await read(bytes)), undefined);
  return { packed: packed.bytes, bytes };
}

Deno.test("each GPU instance is placed, inside the transform of its node", async () => {
  assert.deepEqual(xOf((await trip(await readCase("gltf/instances.gltf"), "obj")).copy), [0, 1, 0, 5, 6, 5, 9, 10, 9]);
  const json = jsonOfCase("instances.gltf");
  json.nodes[0].scale = [2, 1, 1];
  assert.deepEqual(xOf((await trip(await read(encode(json)), "obj")).copy), [0, 2, 0, 10, 12, 10, 18, 20, 18]);
});

Deno.test("a primitive without positions is kept for glTF, and left out of other formats", async () => {
  const mesh = await readCase("gltf/noposition.gltf"), { copy, warnings } = await trip(mesh, "obj");
  assert.deepEqual([...copy.points], [0, 0, 0, 1, 0, 0, 0, 1, 0]);
  assert.match(warnings.join(), /1 primitive without positions/);
  await throughContainer(mesh);
});

Deno.test("the lowest normalized integer is -1, and comes back as it was", async () => {
  const mesh = await readCase("gltf/minus128.gltf");
  assert.deepEqual([xOf(mesh), xOf((await trip(mesh, "obj")).copy)], [[-1, 1, 0], [-1, 1, 0]]);
  const [accessor] = (await rootOf((await throughContainer(mesh)).bytes)).listAccessors();
  assert.deepEqual([...accessor.getArray()], [-128, 0, 0, 127, 0, 0, 0, 127, 0]);
});

Deno.test("the columns of small matrices are padded to four bytes", async () => {
  await assertValid((await throughContainer(await readCase("gltf/mat3.gltf"))).bytes);
  const json = triangle(), stored = Uint8Array.of(1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0);
  json.buffers.push({
    byteLength: 12,
    uri: `data:application/octet-stream;base64,${btoa(String.fromCharCode(...stored))}`,
  });
  const bufferView = json.bufferViews.push({ buffer: 1, byteLength: 12 }) - 1, min = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  json.accessors.push({ bufferView, componentType: 5121, count: 1, type: "MAT3", min, max: min });
  const { bytes } = await throughContainer(await read(encode(json)));
  await assertValid(bytes);
  assert.ok(bytes.join().includes(stored.join()));
});

Deno.test("the numbers of the JSON keep their sign, and a rounded one is reported", async () => {
  const { bytes } = await throughContainer(await readCase("gltf/negative_zero.glb"));
  assert.deepEqual(jsonOf(bytes).nodes[0].rotation, [-0, 0, 0, 1]);
  const text = JSON.stringify({ ...triangle(), extras: { id: 7 } }).replace('"id":7', '"id":9007199254740993');
  await assert.rejects(read(new TextEncoder().encode(text), { format: "gltf", strict: true }), /above 2\^53/);
});

Deno.test("the bytes that several images share are stored once", async () => {
  const { packed, bytes } = await throughContainer(await readCase("gltf/shared_image.glb"));
  assert.ok(packed.length < 41_000 && bytes.length < 41_000, `${packed.length} and ${bytes.length} bytes`);
  assert.equal(jsonOf(bytes).images.length, 3);
});

Deno.test("the texture of a PLY file travels to glTF, OBJ and PLY", async () => {
  const mesh = await readCase("surface/texture.ply"), png = bytesOfCase("surface/tex.png");
  const { bytes } = await written(mesh, { format: "glb", strict: true });
  await assertValid(bytes);
  const [primitive] = (await rootOf(bytes)).listMeshes()[0].listPrimitives();
  assert.deepEqual(new Uint8Array(primitive.getMaterial().getBaseColorTexture().getImage()), png);
  assert.deepEqual([...primitive.getAttribute("TEXCOORD_0").getArray()], [0, 1, 1, 1, 0, 0.75]);
  const { files } = await writtenFiles(mesh, "obj", { strict: true }),
    text = (name) => new TextDecoder().decode(files.get(name));
  assert.match(text("mesh.obj"), /mtllib mesh.mtl\n[^]*usemtl texture0\nf 1\/1 2\/2 3\/3/);
  assert.match(text("mesh.mtl"), /newmtl texture0\n[^]*map_Kd tex.png/);
  assert.deepEqual(files.get("tex.png"), png);
  assert.deepEqual((await writtenFiles(mesh, "ply", { strict: true })).files.get("tex.png"), png);
});

Deno.test("texture coordinates that 1 - v rounds are reported", async () => {
  assert.match(
    (await written(await readCase("surface/flipv.ply"), { format: "glb" })).warnings.join(),
    /1 - v is rounded/,
  );
});
