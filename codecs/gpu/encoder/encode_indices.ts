// Puts the header and the checksum round the kernel's stream. ../spec.md gives the layout of the bytes.

import { ByteWriter } from "../../../core/bytes/bytes.ts";
import { crc32 } from "../../../core/bytes/crc32.ts";
import { EXACT, MAX_TRIANGLES_PER_BYTE, VERSION, WIDE } from "../decoder/header.ts";
import { checkTriangles, type IndexBuffer } from "../index_buffer.ts";
import { kernel } from "./wasm.ts";

/** A short match pays where symbols are dear, as at seams, and not in a scan. Each of these least lengths is tried. */
const SHORTEST_MATCHES = [12, 24, 64];

/** The options of {@linkcode encodeIndices}. */
export interface EncodeIndicesOptions {
  /** Keeps the first corner of each triangle too, which flat shading needs. False by default. */
  exact?: boolean;
}

/**
 * Packs an index buffer into a few bits a triangle, if it is in cache order and fetch order; any other takes more.
 * The order of the triangles and their winding are kept, but without `exact` a triangle may start at another corner.
 *
 * ```ts
 * import { encodeIndices } from "../../../gpu.ts";
 *
 * const bytes = encodeIndices(Uint16Array.of(0, 1, 2, 0, 2, 3), { exact: true });
 * ```
 */
export function encodeIndices(indices: IndexBuffer, options: EncodeIndicesOptions = {}): Uint8Array<ArrayBuffer> {
  checkTriangles(indices);
  const count = indices.length / 3, writer = new ByteWriter();
  writer.byte(VERSION);
  writer.byte((indices instanceof Uint32Array ? WIDE : 0) | (options.exact ? EXACT : 0));
  writer.varint(count);
  writer.bytes(encodeTriangles(indices, Boolean(options.exact)));
  while (writer.length * MAX_TRIANGLES_PER_BYTE < count) writer.byte(0);
  writer.uint32(crc32(writer.finish()));
  return writer.finish().slice();
}

function encodeTriangles(indices: IndexBuffer, exact: boolean): Uint8Array {
  return kernel.run((machine) => {
    const wide = indices instanceof Uint32Array ? indices : new Uint32Array(indices);
    machine.call.describe(machine.put(wide), indices.length / 3, exact);
    return SHORTEST_MATCHES.map((shortest) => {
      const length = machine.call.encode(shortest);
      return machine.bytes(machine.call.outputAddress(), length).slice();
    }).reduce((best, stream) => stream.length < best.length ? stream : best);
  }, "the index buffer is too large for the 4 GB of a WebAssembly module; encode it in parts");
}
