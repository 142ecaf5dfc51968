import { crc32 } from "../../core/bytes/crc32.ts";
import { deflateSync } from "node:zlib";
import { scene } from "../formats/gltf/scenes.ts";
import { seeded } from "../random.ts";

/** A PNG file of 32 x 32 pixels, each with the red, green and blue that `colourAt` gives. */
export function png(colourAt) {
  const word = (value) => [24, 16, 8, 0].map((shift) => value >>> shift & 255);
  const chunk = (name, data) => {
    const body = Uint8Array.from([...new TextEncoder().encode(name), ...data]);
    return [...word(data.length), ...body, ...word(crc32(body))];
  };
  const lines = Array.from(
    { length: 32 },
    (_, y) => [0, ...Array.from({ length: 32 }, (_, x) => colourAt(x, y)).flat()],
  );
  return Uint8Array.from([
    ...[0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10],
    ...chunk("IHDR", [...word(32), ...word(32), 8, 2, 0, 0, 0]),
    ...chunk("IDAT", deflateSync(Uint8Array.from(lines.flat()))),
    ...chunk("IEND", []),
  ]);
}

/** A textured sheet that a joint bends and a morph target swells, beside three instances of it in short integers. */
export function flag() {
  const N = 12, random = seeded(1), floats = (list) => Float32Array.from(list.flat());
  const uv = Array.from({ length: N * N }, (_, i) => [i % N / (N - 1), Math.floor(i / N) / (N - 1)]);
  const quads = uv.flatMap(([u, v], i) => u < 1 && v < 1 ? [i, i + 1, i + N, i + 1, i + N + 1, i + N] : []);
  const moved = (x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1], times = uv.slice(0, N).map(([u]) => u);
  return scene(({ view, accessor, positions, indices }) => {
    const TEXCOORD_0 = accessor(floats(uv), "VEC2"), triangles = indices(...quads);
    const input = accessor(floats(times), "SCALAR", { min: [0], max: [1] });
    const shorts = Int16Array.from(uv.flatMap(([u, v]) => [32767 * u, 32767 * v, 0, 0]));
    const extensions = ["KHR_mesh_quantization", "EXT_mesh_gpu_instancing"];
    return {
      extensionsUsed: extensions,
      extensionsRequired: extensions,
      scenes: [{ name: "parade", nodes: [0, 1, 3] }],
      nodes: [
        { name: "flag", mesh: 0, skin: 0, extras: { team: "red" } },
        { name: "pole", translation: [0, 0.25, 0], children: [2] },
        { name: "tip", translation: [0.5, 0, 0] },
        {
          name: "bunting",
          mesh: 1,
          scale: [0.3, 0.3, 0.3],
          extensions: {
            EXT_mesh_gpu_instancing: {
              attributes: { TRANSLATION: accessor(floats([[0, -2, 0], [1.2, -2, 0], [2.4, -2, 0]]), "VEC3") },
            },
          },
        },
      ],
      meshes: [{
        primitives: [{
          attributes: {
            POSITION: positions(...uv.flatMap(([u, v]) => [u, v, 0])),
            TEXCOORD_0,
            JOINTS_0: accessor(Uint8Array.from(uv.flatMap(() => [0, 1, 0, 0])), "VEC4"),
            WEIGHTS_0: accessor(floats(uv.map(([u]) => [1 - u, u, 0, 0])), "VEC4"),
          },
          targets: [{ POSITION: positions(...uv.flatMap(([u, v]) => [0, Math.fround(v * Math.sin(9 * u) / 5), 0])) }],
          indices: triangles,
          material: 0,
        }],
      }, {
        primitives: [{
          attributes: {
            POSITION: accessor(shorts, "VEC3", {
              byteStride: 8,
              normalized: true,
              min: [0, 0, 0],
              max: [32767, 32767, 0],
            }),
            TEXCOORD_0,
          },
          indices: triangles,
          material: 0,
        }],
      }],
      materials: [{ name: "cloth", pbrMetallicRoughness: { baseColorTexture: { index: 0 }, metallicFactor: 0 } }],
      textures: [{ source: 0 }],
      images: [{ name: "weave", mimeType: "image/png", bufferView: view(png((x) => [255, 200 * random(), 8 * x])) }],
      skins: [{ joints: [1, 2], inverseBindMatrices: accessor(floats([moved(0), moved(-0.5)]), "MAT4") }],
      animations: [{
        name: "wave",
        channels: [{ sampler: 0, target: { node: 2, path: "rotation" } }, {
          sampler: 1,
          target: { node: 0, path: "weights" },
        }],
        samplers: [
          { input, output: accessor(floats(times.map((t) => [0, 0, Math.sin(t / 2), Math.cos(t / 2)])), "VEC4") },
          { input, output: accessor(floats(times), "SCALAR") },
        ],
      }],
    };
  });
}
