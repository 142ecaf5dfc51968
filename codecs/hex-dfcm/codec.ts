import type { NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Part } from "../../core/plugins/codec.ts";
import { deflateSync } from "../../core/bytes/deflate.ts";
import { MAX_RUN } from "../shared/runs.ts";
import { maxCellBytes } from "./decoder/dfcm.ts";
import { decodeDfcm, forEachDfcmRun } from "./decoder/decode.ts";

const EFFORTS = { fast: 3, default: 6, max: 9 } as const;
/** The estimate takes one in this many cells, but no fewer than twice SAMPLE_CELLS. */
const SAMPLE_SHARE = 96, SAMPLE_CELLS = { fast: 256, default: 768, max: 2048 };

/** Connectivity by index prediction, in the file's order. */
export const hexDfcm: Codec = {
  name: "hex-dfcm",
  description: "cells of any size in a coherent order: each index predicted from the strides before it",
  levels: ["max"],
  accepts: ({ kind }) => kind === "indices",
  estimate,
  encode: (values, _, context) => ({
    data: encodeCells(values as Uint32Array, 0, context.layout!.types.length, context),
  }),
  decode: decodeDfcm,
};

/** The first half of the sample only warms up the predictor and deflate. The cost of the second half is scaled up. */
function estimate(values: NumberArray, _: Part, context: EncodeContext): number {
  const count = context.layout!.types.length;
  const half = Math.min(count >> 1, Math.max(SAMPLE_CELLS[context.level], Math.ceil(count / SAMPLE_SHARE / 2)));
  const first = Math.floor((count - 2 * half) * 0.55);
  const [lesson, both] = [1, 2].map((n) => encodeCells(values as Uint32Array, first, first + n * half, context).length);
  return lesson + Math.max(0, both - lesson) * (count - half) / Math.max(1, half);
}

function encodeCells(indices: Uint32Array, first: number, last: number, { layout, level }: EncodeContext): Uint8Array {
  const writer = new ByteWriter(last - first + 256), buffer = new Uint8Array(maxCellBytes(1) * MAX_RUN);
  forEachDfcmRun(layout!, first, last, (predictor, from, to) => {
    predictor.encode(indices, from, to, buffer, 0);
    writer.bytes(buffer.subarray(0, predictor.end));
  });
  return deflateSync(writer.finish(), { level: EFFORTS[level] });
}
