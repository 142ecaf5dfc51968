// The decoding half of the codecs that the levels fast and default choose when the order is kept.

import type { Decoder } from "../core/plugins/jobs.ts";
import { decodeCornerRows } from "./corner-rows/decoder/decode.ts";
import { decodeDeflate } from "./deflate/decoder/decode.ts";
import { decodeDeltaAns } from "./delta-ans/decoder/decode.ts";
import { decodeDfcm } from "./hex-dfcm/decoder/decode.ts";
import { decodeIndexLinks } from "./index-links/decoder/decode.ts";
import { decodeIndexLz } from "./index-lz/decoder/decode.ts";
import { decodeIndexMoves } from "./index-moves/decoder/decode.ts";
import { decodeFacePatches } from "./face-patches/decoder/decode.ts";
import { decodeLeastSquares } from "./least-squares/decoder/decode.ts";
import { decodeStencil } from "./stencil/decoder/decode.ts";
import { decodeDeltaHuffman } from "./delta-huffman/decoder/decode.ts";
import { decodeRowCopies } from "./row-copies/decoder/decode.ts";
import { decodeSharedFaces } from "./shared-faces/decoder/decode.ts";

export const LITE_DECODERS: readonly Decoder[] = [
  { name: "corner-rows", decode: decodeCornerRows },
  { name: "deflate", decode: decodeDeflate },
  { name: "delta-ans", decode: decodeDeltaAns },
  { name: "delta-huffman", decode: decodeDeltaHuffman },
  { name: "face-patches", decode: decodeFacePatches },
  { name: "hex-dfcm", decode: decodeDfcm },
  { name: "index-links", decode: decodeIndexLinks },
  { name: "index-lz", decode: decodeIndexLz },
  { name: "index-moves", decode: decodeIndexMoves },
  { name: "least-squares", decode: decodeLeastSquares },
  { name: "row-copies", decode: decodeRowCopies },
  { name: "shared-faces", decode: decodeSharedFaces },
  { name: "stencil", decode: decodeStencil },
];
