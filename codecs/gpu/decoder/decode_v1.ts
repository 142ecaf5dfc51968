// Decodes version 1, which needs no WebAssembly.

import { unzigzag } from "../../../core/bytes/bytes.ts";
import { damaged, RansDecoder } from "../../shared/entropy/rans.ts";
import type { IndexBuffer } from "../index_buffer.ts";
import {
  BASES,
  Border,
  CONTEXTS,
  DIFFERENCE,
  GATES,
  History,
  OTHER,
  rotationContext,
  VERTEX_CONTEXT,
} from "./model_v1.ts";

/** Fills `indices` from the stream. */
export function decodeVersion1(stream: Uint8Array, indices: IndexBuffer, exact: boolean): void {
  const decoder = new RansDecoder(stream, CONTEXTS), border = new Border(indices.length / 3), history = new History();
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
  decoder.finish();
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
