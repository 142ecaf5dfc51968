// Reads the symbols of index_model.ts back into an index buffer. docs/index-buffers.md gives the layout of the bytes.

import { ByteReader, endsEarly, unzigzag } from "../../core/bytes/bytes.ts";
import { crc32 } from "../../core/bytes/crc32.ts";
import { MeshError } from "../../core/errors.ts";
import type { IndexBuffer } from "./index_buffer.ts";
import {
  BASES,
  Border,
  CONTEXTS,
  DIFFERENCE,
  EXACT,
  GATES,
  History,
  MAX_TRIANGLES_PER_BYTE,
  OTHER,
  rotationContext,
  VERSION,
  VERTEX_CONTEXT,
  WIDE,
} from "./index_model.ts";
import { damaged, RansDecoder } from "../shared/entropy/rans.ts";

/**
 * Unpacks what {@linkcode encodeIndices} gave, into the kind of array that it was given.
 *
 * ```ts
 * import { decodeIndices, encodeIndices } from "../../gpu.ts";
 *
 * decodeIndices(encodeIndices(Uint16Array.of(0, 1, 2))); // 0, 1, 2
 * ```
 */
export function decodeIndices(bytes: Uint8Array): Uint16Array<ArrayBuffer> | Uint32Array<ArrayBuffer> {
  if (!(bytes instanceof Uint8Array)) throw new MeshError("encoded indices must be a Uint8Array");
  if (bytes.length <= 4) throw endsEarly();
  const body = bytes.subarray(0, -4), reader = new ByteReader(body), version = reader.byte();
  if (version !== VERSION) {
    throw new MeshError(`the encoded indices have version ${version}, but only version ${VERSION} is known`);
  }
  if (crc32(body) !== new ByteReader(bytes.subarray(-4)).uint32()) {
    throw new MeshError("the encoded indices fail their checksum; they are damaged or cut short");
  }
  const flags = reader.byte(), count = reader.varint();
  if (flags > (WIDE | EXACT) || count > MAX_TRIANGLES_PER_BYTE * body.length) throw damaged();

  const decoder = new RansDecoder(reader.bytes(), CONTEXTS);
  const indices = flags & WIDE ? new Uint32Array(3 * count) : new Uint16Array(3 * count);
  decodeTriangles(decoder, indices, (flags & EXACT) !== 0);
  decoder.finish();
  return indices;
}

function decodeTriangles(decoder: RansDecoder, indices: IndexBuffer, exact: boolean): void {
  const border = new Border(indices.length / 3), history = new History();
  let lastRotation = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const symbol = decoder.symbol(history.context), depth = symbol >> 2, kind = symbol & 3;
    history.add(symbol);
    let a = border.gateEnd(2 * depth), b = border.gateEnd(2 * depth + 1);
    if (depth >= GATES) {
      a = decodeVertex(decoder, border, 1, a, b);
      b = decodeVertex(decoder, border, 2, a, a);
    }
    const c = kind === OTHER ? decodeVertex(decoder, border, depth < GATES ? 0 : 3, a, b) : border.predict(kind, a, b);
    border.see(c);
    border.add(depth, a, b, c);

    if (exact && depth < GATES) {
      lastRotation = decoder.symbol(rotationContext(symbol, lastRotation));
      if (lastRotation > 2) throw damaged();
      indices[at + lastRotation] = a;
      indices[at + (lastRotation + 1) % 3] = b;
      indices[at + (lastRotation + 2) % 3] = c;
    } else {
      indices[at] = a;
      indices[at + 1] = b;
      indices[at + 2] = c;
    }
  }
}

function decodeVertex(decoder: RansDecoder, border: Border, role: number, a: number, b: number): number {
  const symbol = decoder.symbol(VERTEX_CONTEXT + role);
  let vertex: number;
  if (symbol < DIFFERENCE) {
    vertex = border.predict(symbol, a, b);
  } else {
    const width = (symbol - DIFFERENCE) / BASES | 0, choice = (symbol - DIFFERENCE) % BASES;
    const difference = width > 1 ? 1 << width - 1 | decoder.bits(width - 1) : width;
    vertex = border.last = border.base(choice, a, b) + unzigzag(difference) | 0;
  }
  border.see(vertex);
  return vertex;
}
