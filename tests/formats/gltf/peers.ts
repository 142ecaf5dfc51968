// What other programs make of a glTF file: Khronos's validator, and glTF Transform's whole document model.

import { NodeIO } from "npm:@gltf-transform/core@4.5.1";
import { ALL_EXTENSIONS } from "npm:@gltf-transform/extensions@4.5.1";
import validator from "npm:gltf-validator@2.0.0-dev.3.10";
import { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
import { assert } from "../../assert.ts";

async function errorsIn(bytes, folder) {
  const externalResourceFunction = (uri) => Deno.readFile(`${folder}/${decodeURIComponent(uri)}`);
  const { issues } = await validator.validateBytes(bytes, { externalResourceFunction, maxIssues: 0 });
  return issues.messages.filter(({ severity }) => severity === 0);
}

/** Asserts that the validator finds no error. `folder` holds the files that this one refers to. */
export async function assertValid(bytes, folder = undefined) {
  assert.deepEqual((await errorsIn(bytes, folder)).slice(0, 3), []);
}

/** Asserts that the validator finds no kind of error that it does not find in the original. */
export async function assertNoNewErrors(bytes, original) {
  const known = new Set((await errorsIn(original)).map(({ code }) => code));
  assert.deepEqual((await errorsIn(bytes)).filter(({ code }) => !known.has(code)).slice(0, 3), []);
}

export function jsonOf(bytes) {
  const isBinary = bytes[0] === 0x67, length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  return JSON.parse(new TextDecoder().decode(isBinary ? bytes.subarray(20, 20 + length) : bytes));
}

export async function rootOf(bytes) {
  await MeshoptDecoder.ready;
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
    "meshopt.decoder": MeshoptDecoder,
  });
  io.setLogger({ debug() {}, info() {}, warn() {}, error() {} });
  const document = bytes[0] === 0x67 ? io.readBinary(bytes) : io.readJSON({ json: jsonOf(bytes), resources: {} });
  return (await document).getRoot();
}

/** All that a file holds, but for where its bytes lie. */
export async function contentsOf(bytes) {
  const root = await rootOf(bytes), { buffers: _, bufferViews: __, accessors, images, ...json } = jsonOf(bytes);
  return {
    json,
    accessors: root.listAccessors().map((accessor, i) => {
      const { name, type, normalized, extras } = accessors[i];
      return { name, type, normalized, extras, values: accessor.getArray() };
    }),
    images: root.listTextures().map((texture, i) => [images[i].name, new Uint8Array(texture.getImage())]),
  };
}

/** For each primitive: its distinct vertices with all their attributes, as the sorted triangles, lines or points. */
export async function drawnBy(bytes) {
  return (await rootOf(bytes)).listMeshes().flatMap((mesh) => mesh.listPrimitives()).map((primitive) => {
    const accessors = [primitive, ...primitive.listTargets()].flatMap((owner) => owner.listAttributes());
    const vertices = Array.from(
      { length: accessors[0].getCount() },
      (_, i) => accessors.map((a) => a.getElement(i, [])),
    );
    const list = Array.from(primitive.getIndices()?.getArray() ?? vertices.keys(), (i) => vertices[i].join(" "));
    const mode = primitive.getMode();
    if (mode < 4) return mode < 2 ? list.sort() : list;
    return Array.from({ length: mode === 4 ? list.length / 3 : list.length - 2 }, (_, t) => {
      const corners = { 4: [3 * t, 3 * t + 1, 3 * t + 2], 5: [t, t + 1 + t % 2, t + 2 - t % 2], 6: [t + 1, t + 2, 0] };
      return [0, 1, 2].map((turn) => [0, 1, 2].map((k) => list[corners[mode][(k + turn) % 3]]).join("|")).sort()[0];
    }).sort();
  });
}
