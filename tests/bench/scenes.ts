// glTF scenes, stored exactly: their size beside xz, and their decoding beside brotli and meshopt.

import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import { pack as gltfpack } from "npm:gltfpack@1.3.0";
import { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
import { unpack } from "../../integrations/three/unpack.ts";
import { compress, optimize, quantizeAuto } from "../../mod.ts";
import { written } from "../io.ts";
import { run } from "../outside.ts";
import { geometricMean, markdown, ratio, time } from "./measure.ts";

/** What a page does before GLTFLoader can build the scene: brotli, the JSON, and each buffer view. */
function peerDecoding(compressed) {
  const glb = brotliDecompressSync(compressed), size = glb.readUInt32LE(12), bin = glb.subarray(28 + size);
  return JSON.parse(new TextDecoder().decode(glb.subarray(20, 20 + size))).bufferViews.map((view) => {
    const { byteOffset = 0, byteLength, count, byteStride, mode, filter } = view.extensions?.EXT_meshopt_compression ??
      view;
    const bytes = bin.subarray(byteOffset, byteOffset + byteLength);
    if (!mode) return new Uint8Array(bytes);
    const target = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(target, count, byteStride, bytes, mode, filter);
    return target;
  });
}

export async function byGltfpack(path, ...flags) {
  let result;
  await gltfpack(["-i", path, "-o", "a.glb", "-cc", ...flags], {
    read: Deno.readFileSync,
    write: (_, bytes) => result = bytes.slice(),
  });
  return result;
}

/** Most of these calls take less than the noise of the machine, so the two sides take turns. */
async function timesOf(...works) {
  const least = works.map(() => Infinity);
  for (let round = 0; round < 4; round++) {
    for (const [i, work] of works.entries()) least[i] = Math.min(least[i], await time(work));
  }
  return least;
}

async function measure({ path, mesh }) {
  const container = (await compress(mesh)).slice(), xz = run("xz", ["-9", "-c", path]).bytes.length;
  const exact = brotliCompressSync((await written(mesh, { format: "glb", meshopt: true })).bytes);
  const packed = brotliCompressSync(await byGltfpack(path)), quiet = { onWarning() {} };
  const rounded = (await compress(optimize(await quantizeAuto(mesh, quiet), { ...quiet, compact: true }).mesh)).slice();
  const [ours, ofExact, oursRounded, ofPacked] = await timesOf(
    () => unpack(container.buffer),
    () => peerDecoding(exact),
    () => unpack(rounded.buffer),
    () => peerDecoding(packed),
  );
  const { length } = container;
  return [length, length / xz, length / exact.length, ours, ours / ofExact, ours / ofPacked, oursRounded / ofPacked];
}

export async function benchScenes(samples) {
  await MeshoptDecoder.ready;
  const scenes = samples.filter(({ mesh }) => mesh.attachments.some(({ kind }) => kind === "gltf/scene")), figures = [];
  if (scenes.length === 0) return "No mesh is a glTF scene.";
  for (const scene of scenes) figures.push(await measure(scene));
  const row = (name, [bytes, ofXz, ofMeshopt, milliseconds, ...times]) => [
    name,
    Math.round(bytes).toLocaleString("en"),
    ofXz.toFixed(3),
    ofMeshopt.toFixed(3),
    milliseconds.toFixed(2),
    ...times.map(ratio),
  ];
  return markdown(
    [
      "Asset",
      "Bytes",
      "Of xz",
      "Of exact meshopt",
      "Decoding, ms",
      "Time, of exact meshopt",
      "Time, of gltfpack",
      "Rounded, of gltfpack",
    ],
    [
      ...scenes.map(({ name }, i) => row(name, figures[i])),
      row("Geometric mean", figures[0].map((_, k) => geometricMean(figures.map((each) => each[k])))),
    ],
  );
}
