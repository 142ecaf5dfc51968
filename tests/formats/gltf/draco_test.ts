import { NodeIO } from "npm:@gltf-transform/core@4.5.1";
import { KHRDracoMeshCompression } from "npm:@gltf-transform/extensions@4.5.1";
import draco from "npm:draco3dgltf@1.5.7";
import { compress, decompress, MeshError, optimize, quantizeAuto, read } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits, written } from "../../io.ts";
import { root } from "../../outside.ts";
import { assertValid, jsonOf, rootOf } from "./peers.ts";
import { encode, triangle } from "./scenes.ts";

const strict = { strict: true, onWarning: assert.fail }, file = Deno.readFileSync(`${root}tests/cases/gltf/draco.glb`);
const io = new NodeIO().registerExtensions([KHRDracoMeshCompression]).registerDependencies({
  "draco3d.decoder": await draco.createDecoderModule(),
  "draco3d.encoder": await draco.createEncoderModule(),
});
const firstOf = (root) => root.listMeshes()[0].listPrimitives()[0];

Deno.test("a Draco file gives what glTF Transform finds in it, in plain accessors", async () => {
  const { bytes } = await written(await read(file, strict), { format: "glb", strict: true, onWarning() {} });
  const ours = firstOf(await rootOf(bytes)), theirs = firstOf((await io.readBinary(file)).getRoot());
  await assertValid(bytes);
  assert.doesNotMatch(JSON.stringify(jsonOf(bytes)), /draco|sparse/);
  assertSameBits(ours.getIndices().getArray(), theirs.getIndices().getArray());
  for (const name of ["POSITION", "NORMAL"]) {
    assertSameBits(ours.getAttribute(name).getArray(), theirs.getAttribute(name).getArray());
  }
});

Deno.test("a warning says that Draco is not written back, by any way to glTF, unless meshopt takes its place", async () => {
  const mesh = await read(file, strict);
  for (const each of [mesh, await decompress(await compress(mesh, strict)), optimize(await quantizeAuto(mesh)).mesh]) {
    for (const format of ["glb", "gltf"]) {
      const warnings = [];
      await written(each, { format, onWarning: (message) => warnings.push(message) });
      assert.match(warnings.join(), /Draco compression is not written.*--meshopt/);
    }
    await written(each, { format: "glb", meshopt: true, ...strict });
  }
});

Deno.test("the weights of a skin that Draco has rounded sum to 1", async () => {
  const document = await io.readBinary(Deno.readFileSync(`${root}tests/cases/gltf/skin.glb`));
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  const { bytes } = await written(await read(await io.writeBinary(document), strict), { format: "glb" });
  await assertValid(bytes);
  assert.ok(firstOf(await rootOf(bytes)).getAttribute("JOINTS_0").getArray().includes(2));
});

Deno.test("where a file has plain accessors beside its Draco stream, those are read", async () => {
  const json = triangle(), warnings = [];
  json.extensionsUsed = ["KHR_draco_mesh_compression"];
  json.meshes[0].primitives[0].extensions = {
    KHR_draco_mesh_compression: { bufferView: 0, attributes: { POSITION: 0 } },
  };
  const mesh = await read(encode(json), { onWarning: (message) => warnings.push(message) });
  assertSameBits(mesh, await read(encode(triangle())));
  assert.match(warnings.join(), /Draco copy/);
});

Deno.test("a damaged Draco stream, or one that lacks an attribute, is refused with its place", async () => {
  const text = new TextDecoder("latin1").decode(file), start = text.indexOf("DRACO");
  await assert.rejects(read(file.with(start, 0)), /Draco stream of primitive 0 of mesh 0 is damaged/);
  await assert.rejects(read(file.with(text.indexOf('"NORMAL":1') + 9, 0x37)), /lacks "NORMAL"/);
  for (let at = start + 5; at < file.length; at += 23) {
    await read(file.with(at, file[at] ^ 0x55)).catch((error) => assert.ok(error instanceof MeshError, error));
  }
});
