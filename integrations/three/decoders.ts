// The decoders that a scene has below the level `max` are always there. Any other is loaded when a file needs it.

import { decodeDeflate } from "../../codecs/deflate/decoder/decode.ts";
import { decodeDeltaAns } from "../../codecs/delta-ans/decoder/decode.ts";
import { decodeIndexLz } from "../../codecs/index-lz/decoder/decode.ts";
import { decodeRowCopies } from "../../codecs/row-copies/decoder/decode.ts";
import type { Decoder } from "../../core/plugins/jobs.ts";

type Decode = Decoder["decode"];

const PRESENT: Record<string, Decode> = {
  deflate: decodeDeflate,
  "delta-ans": decodeDeltaAns,
  "index-lz": decodeIndexLz,
  "row-copies": decodeRowCopies,
};

/** Those that a scene has at `max`, under `--reorder`, or from version 0.1.0. They come one by one, and the rest together. */
const LATE: Record<string, () => Promise<Decode>> = {
  "byte-mix": async () => (await import("../../codecs/byte-mix/decoder/decode.ts")).decodeByteMix,
  "delta-huffman": async () => (await import("../../codecs/delta-huffman/decoder/decode.ts")).decodeDeltaHuffman,
  "hex-dfcm": async () => (await import("../../codecs/hex-dfcm/decoder/decode.ts")).decodeDfcm,
  "index-links": async () => (await import("../../codecs/index-links/decoder/decode.ts")).decodeIndexLinks,
  "index-moves": async () => (await import("../../codecs/index-moves/decoder/decode.ts")).decodeIndexMoves,
  "least-squares": async () => (await import("../../codecs/least-squares/decoder/decode.ts")).decodeLeastSquares,
  "surface-border": async () => (await import("../../codecs/surface-border/decoder/decode.ts")).decodeSurfaceBorder,
};

/** Undefined for a codec that is not built in. */
export async function decoderOf(name: string): Promise<Decoder | undefined> {
  if (Object.hasOwn(PRESENT, name)) return { name, decode: PRESENT[name] };
  if (Object.hasOwn(LATE, name)) return { name, decode: await LATE[name]() };
  return (await import("../../codecs/decoders.ts")).DECODERS.find((decoder) => decoder.name === name);
}
