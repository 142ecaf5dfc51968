// The peers that take only triangles. See contenders.ts for their shape.

import { deflateSync, inflateSync } from "npm:fflate@0.8.4";
import { bytesOf } from "../../core/arrays/arrays.ts";
import { assert } from "../assert.ts";
import { isAll } from "./samples.ts";

const applies = (mesh) => isAll(mesh, "triangle") && mesh.fields.length === 0;

/** The triangles as text, whatever their order and their first corners. */
function soupOf(points, indices) {
  return Array.from({ length: indices.length / 3 }, (_, at) => {
    const corners = [0, 1, 2].map((k) => points.subarray(3 * indices[3 * at + k]).subarray(0, 3).join());
    return [0, 1, 2].map((k) => corners[k] + " " + corners[(k + 1) % 3]).sort().join();
  }).sort();
}

/** Its vertex and index codecs after its own reordering, then deflate, as its manual advises. */
export const meshoptimizer = {
  applies,
  reorders: true,
  async prepare({ points, cells }) {
    const { MeshoptDecoder, MeshoptEncoder } = await import("npm:meshoptimizer@1.3.0");
    await Promise.all([MeshoptEncoder.ready, MeshoptDecoder.ready]);
    const stride = 3 * points.BYTES_PER_ELEMENT, { length } = cells.indices;
    return {
      encode() {
        const indices = cells.indices.slice(), [remap, count] = MeshoptEncoder.reorderMesh(indices, true, true);
        const moved = new points.constructor(3 * count);
        for (let i = 0; i < 3 * remap.length; i++) moved[3 * remap[i / 3 | 0] + i % 3] = points[i];
        const streams = [
          MeshoptEncoder.encodeVertexBuffer(bytesOf(moved), count, stride),
          MeshoptEncoder.encodeIndexBuffer(bytesOf(indices), length, 4),
        ];
        return { count, streams: streams.map((bytes) => deflateSync(bytes)) };
      },
      decode({ count, streams }) {
        const back = [new points.constructor(3 * count), new Uint32Array(length)];
        MeshoptDecoder.decodeVertexBuffer(bytesOf(back[0]), count, stride, inflateSync(streams[0]));
        MeshoptDecoder.decodeIndexBuffer(bytesOf(back[1]), length, 4, inflateSync(streams[1]));
        return back;
      },
      size: ({ streams }) => streams[0].length + streams[1].length,
      check: (back) => assert.deepEqual(soupOf(...back), soupOf(points, cells.indices)),
    };
  },
};

/** At its highest level and without quantization. It holds only float32, so it rounds float64. */
export const draco = {
  applies,
  reorders: true,
  async prepare({ points: given, cells: { indices } }) {
    const library = (await import("npm:draco3d@1.5.7")).default, points = Float32Array.from(given);
    const [encoding, decoding] = await Promise.all([library.createEncoderModule(), library.createDecoderModule()]);
    return {
      encode() {
        const held = [
          new encoding.Mesh(),
          new encoding.MeshBuilder(),
          new encoding.Encoder(),
          new encoding.DracoInt8Array(),
        ];
        const [mesh, builder, encoder, out] = held;
        builder.AddFacesToMesh(mesh, indices.length / 3, indices);
        builder.AddFloatAttributeToMesh(mesh, encoding.POSITION, points.length / 3, 3, points);
        encoder.SetSpeedOptions(0, 0);
        const bytes = new Int8Array(encoder.EncodeMeshToDracoBuffer(mesh, out)).map((_, i) => out.GetValue(i));
        held.forEach((object) => encoding.destroy(object));
        return bytes;
      },
      decode(bytes) {
        const decoder = new decoding.Decoder(), mesh = new decoding.Mesh();
        decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
        const take = (Type, length, fill) => {
          const address = decoding._malloc(4 * length);
          fill(4 * length, address);
          const copy = new Type(decoding.HEAPF32.buffer, address, length).slice();
          decoding._free(address);
          return copy;
        };
        const position = decoder.GetAttribute(mesh, 0);
        const back = [
          take(
            Float32Array,
            3 * mesh.num_points(),
            (...to) => decoder.GetAttributeDataArrayForAllPoints(mesh, position, decoding.DT_FLOAT32, ...to),
          ),
          take(Uint32Array, 3 * mesh.num_faces(), (...to) => decoder.GetTrianglesUInt32Array(mesh, ...to)),
        ];
        [mesh, decoder].forEach((object) => decoding.destroy(object));
        return back;
      },
      size: (bytes) => bytes.length,
      check: (back) => assert.deepEqual(soupOf(...back), soupOf(points, indices)),
    };
  },
};
