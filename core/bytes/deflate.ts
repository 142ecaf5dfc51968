// Deflate, from fflate. Its version is pinned, because the bytes of a container must not depend on where it was made.

import { Inflate, inflateSync } from "npm:fflate@0.8.4";
import { MeshError } from "../errors.ts";

export { Deflate, deflateSync, Gunzip, Gzip, Inflate } from "npm:fflate@0.8.4";

/** Deflate makes no byte into more than this many. */
export const MAX_DEFLATE_RATIO = 1032;

/** Undoes raw deflate, where the result must have exactly `size` bytes. */
export function inflateExact(bytes: Uint8Array, size: number, dictionary?: Uint8Array): Uint8Array {
  if (size > MAX_DEFLATE_RATIO * bytes.length) {
    throw new MeshError(`${bytes.length} bytes of compressed data cannot hold the ${size} that are claimed`);
  }
  // fflate stops storing at the end of `out`, so one spare byte shows a stream that is too long.
  const result = guard(() => inflateSync(bytes, { out: new Uint8Array(size + 1), dictionary }));
  if (result.length !== size) throw new MeshError(`compressed data does not hold the ${size} bytes that are claimed`);
  return result;
}

/** The first `size` bytes that the start of a raw deflate stream gives, with zeros for those that it does not. */
export function inflateStart(bytes: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  try {
    inflateSync(bytes, { out });
  } catch {
    // What came before the fault or the cut is in `out`.
  }
  return out;
}

/** Undoes raw deflate, where the result may have up to `limit` bytes. Returns it in pieces. */
export function inflateChunks(bytes: Uint8Array, limit: number): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((chunk) => {
    if ((size += chunk.length) > limit) throw new MeshError(`compressed data holds more than ${limit} bytes`);
    chunks.push(chunk);
  });
  const step = 1 << 14;
  for (let at = 0; at < bytes.length; at += step) {
    guard(() => inflater.push(bytes.subarray(at, at + step), at + step >= bytes.length));
  }
  return chunks;
}

/** Runs a step of fflate, and turns its complaints into MeshErrors. */
export function guard<T>(step: () => T): T {
  try {
    return step();
  } catch (cause) {
    if (cause instanceof MeshError) throw cause;
    throw new MeshError(`compressed data is damaged or cut short (${(cause as Error).message})`, {}, { cause });
  }
}
