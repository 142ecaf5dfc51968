// glTF scenes as `optimize --quantize auto` writes them, beside gltfpack.

import { brotliCompressSync } from "node:zlib";
import { compress, optimize, quantizeAuto } from "../../mod.ts";
import { written } from "../io.ts";
import { geometricMean, markdown } from "./measure.ts";
import { byGltfpack } from "./scenes.ts";

async function measure({ path, mesh: given }) {
  const { mesh } = optimize(await quantizeAuto(given), { compact: true, onWarning() {} });
  const container = (await compress(mesh, { level: "max" })).length;
  const glb = brotliCompressSync((await written(mesh, { format: "glb", meshopt: true })).bytes).length;
  const peer = brotliCompressSync(await byGltfpack(path)).length;
  const keeping = brotliCompressSync(await byGltfpack(path, "-kv", "-kn", "-km", "-ke")).length;
  return [peer, container, container / peer, glb, glb / peer, glb / keeping];
}

export async function benchRounded(samples) {
  const scenes = samples.filter(({ mesh }) => mesh.attachments.some(({ kind }) => kind === "gltf/scene")), figures = [];
  if (scenes.length === 0) return "No mesh is a glTF scene.";
  for (const scene of scenes) figures.push(await measure(scene));
  const row = (
    name,
    values,
  ) => [name, ...values.map((x) => x < 100 ? x.toFixed(3) : Math.round(x).toLocaleString("en"))];
  return markdown(["Asset", "gltfpack", ".mpk", "Of gltfpack", ".glb", "Of gltfpack", "Of gltfpack, keeping all"], [
    ...scenes.map(({ name }, i) => row(name, figures[i])),
    row("Geometric mean", figures[0].map((_, k) => geometricMean(figures.map((each) => each[k])))),
  ]);
}
