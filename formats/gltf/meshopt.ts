// EXT_meshopt_compression, by its author's own coder. This module is loaded only for the files that use it.

import { EXTMeshoptCompression } from "npm:@gltf-transform/extensions@4.5.1";
import { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0/encoder";
import { bytesOf, type PlainArray, sameBits } from "../../plugin.ts";
import type { Document, MemoryIO } from "./library.ts";

/** Teaches `io` the extension, and has `document` written with it. No filter is used, since all of them round. */
export async function installMeshopt(io: MemoryIO, document?: Document): Promise<void> {
  await Promise.all([MeshoptDecoder.ready, MeshoptEncoder.ready]);
  io.registerExtensions([EXTMeshoptCompression]);
  io.registerDependencies({ "meshopt.decoder": MeshoptDecoder, "meshopt.encoder": MeshoptEncoder });
  document?.createExtension(EXTMeshoptCompression).setRequired(true);
}

/** Whether every triangle would keep its first corner in the mode TRIANGLES, which is free to change it. */
export function survivesAsTriangles(indices: PlainArray): boolean {
  if (indices.length === 0) return true;
  const { length, BYTES_PER_ELEMENT: width } = indices, decoded = new Uint8Array(indices.byteLength);
  const encoded = MeshoptEncoder.encodeIndexBuffer(bytesOf(indices), length, width);
  MeshoptDecoder.decodeIndexBuffer(decoded, length, width, encoded);
  return sameBits(decoded, bytesOf(indices));
}
