// Chooses the symbols of index_model.ts for an index buffer. docs/index-buffers.md gives the layout of the bytes.

import { ByteWriter, zigzag } from "../../../core/bytes/bytes.ts";
import { crc32 } from "../../../core/bytes/crc32.ts";
import { checkTriangles, type IndexBuffer } from "../index_buffer.ts";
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
} from "../index_model.ts";
import { RansEncoder } from "../../shared/entropy/rans.ts";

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
  const encoder = new RansEncoder(CONTEXTS), border = new Border(indices.length / 3), history = new History();
  let lastRotation = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const gate = findGate(border, indices[at] | 0, indices[at + 1] | 0, indices[at + 2] | 0);
    const depth = gate >> 2, rotation = gate & 3;
    const a = indices[at + rotation] | 0, b = indices[at + (rotation + 1) % 3] | 0;
    const c = indices[at + (rotation + 2) % 3] | 0;

    const kind = depth < GATES ? findPrediction(border, OTHER, c, a, b) : OTHER, symbol = 4 * depth + kind;
    encoder.symbol(history.context, symbol);
    history.add(symbol);
    if (depth === GATES) {
      encodeVertex(encoder, border, 1, a, border.gateEnd(0), border.gateEnd(1));
      encodeVertex(encoder, border, 2, b, a, a);
    }
    if (kind === OTHER) encodeVertex(encoder, border, depth < GATES ? 0 : 3, c, a, b);
    else border.see(c);
    border.add(depth, a, b, c);

    if (exact && depth < GATES) {
      encoder.symbol(rotationContext(symbol, lastRotation), rotation);
      lastRotation = rotation;
    }
  }
  return encoder.finish();
}

/** The latest gate that the triangle has, as `4 * depth + the corner where it starts`. */
function findGate(border: Border, a: number, b: number, c: number): number {
  for (let depth = 0; depth < GATES; depth++) {
    const start = border.gateEnd(2 * depth), end = border.gateEnd(2 * depth + 1);
    if (start === a && end === b) return 4 * depth;
    if (start === b && end === c) return 4 * depth + 1;
    if (start === c && end === a) return 4 * depth + 2;
  }
  return 4 * GATES;
}

/** The first symbol below `limit` that names the vertex, or `limit`. */
function findPrediction(border: Border, limit: number, vertex: number, a: number, b: number): number {
  let symbol = 0;
  while (symbol < limit && border.predict(symbol, a, b) !== vertex) symbol++;
  return symbol;
}

function encodeVertex(encoder: RansEncoder, border: Border, role: number, vertex: number, a: number, b: number): void {
  const symbol = findPrediction(border, DIFFERENCE, vertex, a, b);
  if (symbol < DIFFERENCE) {
    encoder.symbol(VERTEX_CONTEXT + role, symbol);
  } else {
    let choice = 0, difference = Infinity;
    for (let other = 0; other < BASES; other++) {
      const candidate = zigzag(vertex - border.base(other, a, b) | 0);
      if (candidate >= difference) continue;
      choice = other;
      difference = candidate;
    }
    const width = 32 - Math.clz32(difference);
    encoder.symbol(VERTEX_CONTEXT + role, DIFFERENCE + BASES * width + choice);
    if (width > 1) encoder.bits(difference, width - 1);
    border.last = vertex;
  }
  border.see(vertex);
}
