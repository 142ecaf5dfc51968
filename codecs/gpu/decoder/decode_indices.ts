// Checks the header and the checksum of an encoded index buffer, and hands its stream to the decoder of its version.

import { ByteReader, endsEarly } from "../../../core/bytes/bytes.ts";
import { crc32 } from "../../../core/bytes/crc32.ts";
import { MeshError } from "../../../core/errors.ts";
import { damaged } from "../../shared/entropy/rans.ts";
import { decodeVersion1 } from "./decode_v1.ts";
import { EXACT, MAX_TRIANGLES_PER_BYTE, VERSION, WIDE } from "./header.ts";
import { kernel } from "./wasm.ts";

/**
 * Unpacks what {@linkcode encodeIndices} gave, into the kind of array that it was given.
 *
 * ```ts
 * import { decodeIndices, encodeIndices } from "../../../gpu.ts";
 *
 * decodeIndices(encodeIndices(Uint16Array.of(0, 1, 2))); // 0, 1, 2
 * ```
 */
export function decodeIndices(bytes: Uint8Array): Uint16Array<ArrayBuffer> | Uint32Array<ArrayBuffer> {
  if (!(bytes instanceof Uint8Array)) throw new MeshError("encoded indices must be a Uint8Array");
  if (bytes.length <= 4) throw endsEarly();
  const body = bytes.subarray(0, -4), reader = new ByteReader(body), version = reader.byte();
  if (version < 1 || version > VERSION) {
    throw new MeshError(`the encoded indices have version ${version}, but the latest known is ${VERSION}`);
  }
  if (crc32(body) !== new ByteReader(bytes.subarray(-4)).uint32()) {
    throw new MeshError("the encoded indices fail their checksum; they are damaged or cut short");
  }
  const flags = reader.byte(), count = reader.varint();
  if (flags > (WIDE | EXACT) || count > MAX_TRIANGLES_PER_BYTE * body.length) throw damaged();

  const stream = reader.bytes(), Indices = flags & WIDE ? Uint32Array : Uint16Array;
  if (version === 1) {
    const indices = new Indices(3 * count);
    decodeVersion1(stream, indices, (flags & EXACT) !== 0);
    return indices;
  }
  return kernel.run((machine) => {
    const at = machine.call.decode(machine.put(stream), stream.length, count, flags & WIDE);
    return new Indices(machine.bytes(at, 3 * count * Indices.BYTES_PER_ELEMENT).slice().buffer);
  }, "the encoded indices are damaged");
}
