// Prints the most bytes of arrays that each hex-dfcm stream holds. It needs a process of its own, with `gc` exposed.

import { DfcmDecoderStream, DfcmEncoderStream } from "../../../codecs/hex-dfcm/streams.ts";
import { concat } from "../../../core/arrays/arrays.ts";
import { collect } from "../../../core/bytes/streams.ts";

const SIDE = 100, ROW = SIDE + 1, LAYER = ROW * ROW;
const CORNERS = [0, 1, ROW + 1, ROW, LAYER, LAYER + 1, LAYER + ROW + 1, LAYER + ROW];

function held() {
  // The second collection waits for the first to free its arrays.
  globalThis.gc();
  globalThis.gc();
  return Deno.memoryUsage().external;
}

const result = { cells: 0, encoder: 0, decoder: 0 };
let before = held();

function* rows() {
  for (let row = 0; row < SIDE * SIDE; row++) {
    const origin = row % SIDE * ROW + Math.floor(row / SIDE) * LAYER;
    yield Uint32Array.from({ length: 8 * SIDE }, (_, i) => origin + (i >> 3) + CORNERS[i & 7]);
    if (row % 999 === 0) result.encoder = Math.max(result.encoder, held() - before);
  }
}
const bytes = concat("uint8", await collect(ReadableStream.from(rows()).pipeThrough(new DfcmEncoderStream())));

before = held();
let chunks = 0;
for await (const indices of ReadableStream.from([bytes]).pipeThrough(new DfcmDecoderStream())) {
  result.cells += indices.length / 8;
  if (chunks++ % 199 === 0) result.decoder = Math.max(result.decoder, held() - before);
}
console.log(JSON.stringify(result));
