// The two meshopt extensions, by their author's own coder. This module is loaded only for the files that use it.

import { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0/encoder";
import { MeshError, sameBits } from "../../plugin.ts";

export type Mode = "ATTRIBUTES" | "TRIANGLES" | "INDICES";

/** Resolves when the functions below may be called. */
export const ready: Promise<unknown> = Promise.all([MeshoptDecoder.ready, MeshoptEncoder.ready]);

/** A compressed buffer view, whose elements have `stride` bytes. */
export interface Stream {
  bytes: Uint8Array;
  stride: number;
  mode: Mode;
  filter: string;
}

/** Fills `target` with what a stream holds. */
export async function decodeStream({ bytes, stride, mode, filter }: Stream, target: Uint8Array): Promise<void> {
  await ready;
  try {
    MeshoptDecoder.decodeGltfBuffer(target, target.length / stride, stride, bytes, mode, filter);
  } catch (cause) {
    throw new MeshError("a meshopt stream is damaged", {}, { cause });
  }
}

/** The stream for elements of `stride` bytes. Only the KHR_ form of the extension allows `version` 1. */
export function encodeStream(bytes: Uint8Array, stride: number, mode: Mode, version = 0): Uint8Array {
  return MeshoptEncoder.encodeGltfBuffer(bytes, bytes.length / stride, stride, mode, version);
}

/** What a reader gets, if these bytes are written in that mode and with that filter. */
export function decoded(bytes: Uint8Array, stride: number, mode: Mode, filter?: string): Uint8Array {
  const result = new Uint8Array(bytes.length), stream = encodeStream(bytes, stride, mode);
  MeshoptDecoder.decodeGltfBuffer(result, bytes.length / stride, stride, stream, mode, filter);
  return result;
}

/** Whether every triangle would keep its first corner in the mode TRIANGLES, which is free to change it. */
export function survivesAsTriangles(indices: Uint8Array, stride: number): boolean {
  return indices.length % (3 * stride) === 0 && sameBits(decoded(indices, stride, "TRIANGLES"), indices);
}
