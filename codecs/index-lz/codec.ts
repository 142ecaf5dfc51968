import type { NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Part } from "../../core/plugins/codec.ts";
import { chunksOf, listsFor } from "./decoder/chunks.ts";
import { decodeIndexLz } from "./decoder/decode.ts";
import { kernel } from "./encoder/wasm.ts";

/** Links take time, so they start only with a chunk in which more than this share of the cells has no match. */
const UNMATCHED_SHARE = 1 / 32;
const ENDLESS = 0xffffffff;

/** The codec for cells whose order is kept. */
export const indexLz: Codec = {
  name: "index-lz",
  description: "cells in any order: repeated strides, and nodes as copies of, steps from or neighbours of earlier ones",
  accepts: ({ kind }) => kind === "indices" || kind === "corner-indices",
  encode,
  decode: decodeIndexLz,
};

function encode(values: NumberArray, { kind, length }: Part, { layout, pointCount, level }: EncodeContext): Encoding {
  const writer = new ByteWriter(), lists = listsFor(layout!, length, pointCount);
  const widest = kind === "indices" ? Math.min(32, 33 - Math.clz32(pointCount)) : 32;
  writer.byte(lists);
  kernel.run((machine) => {
    let hasLinks = false;
    for (const chunk of chunksOf(machine, values as Uint32Array, layout!, pointCount, lists)) {
      const { cellCount, highest, history } = chunk;
      const attempt = (patience: number): number =>
        machine.call.encode(cellCount, highest, history, widest, hasLinks, patience);
      machine.set(chunk.address, chunk.indices);
      let size = attempt(level === "fast" || hasLinks ? ENDLESS : UNMATCHED_SHARE * cellCount);
      hasLinks ||= size === 0;
      size ||= attempt(ENDLESS);
      writer.block(machine.bytes(machine.call.outputAddress(), size));
    }
  });
  return { data: writer.finish() };
}
