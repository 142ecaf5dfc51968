import { deflateSync } from "../../core/bytes/deflate.ts";
import type { Codec } from "../../core/plugins/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { codeBytes, decodeByteMix } from "./decoder/decode.ts";

/** It takes about a second for each megabyte, each way. */
const MAX_LENGTH = 1 << 22;

/** Stores the text that a file has beside its mesh. */
export const byteMix: Codec = {
  name: "byte-mix",
  description: "attachments and strings: each bit predicted from a mix of contexts",
  levels: ["max"],
  slow: true,
  accepts: ({ kind, type, length }) => kind === "other" && type === "uint8" && length <= MAX_LENGTH,
  // What deflate cannot shrink, such as an image, is compressed already.
  estimate(values) {
    const { length } = deflateSync(values as Uint8Array, { level: 1 });
    return length > 0.9 * values.length && length > 1024 ? Infinity : length / 2;
  },
  encode(values) {
    const coder = new RangeCoder();
    codeBytes(coder, values as Uint8Array);
    return { data: coder.finish() };
  },
  decode: decodeByteMix,
};
