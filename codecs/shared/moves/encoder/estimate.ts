// The moves of a whole array without links, and their cost as judged from a sample.

import { type NumberArray, viewAs } from "../../../../core/arrays/arrays.ts";
import type { Part } from "../../../../core/plugins/codec.ts";
import type { RansEncoder } from "../../entropy/rans.ts";
import { MoveEncoder } from "./encode.ts";

/** An estimate takes this share of the indices, between a least and a greatest number of them. */
const SAMPLE_SHARE = 1 / 48, MIN_SAMPLE = 1 << 11, MAX_SAMPLE = 1 << 16;
export function movesOf(values: NumberArray, size: number): RansEncoder {
  const encoder = new MoveEncoder(viewAs("int32", values));
  encoder.encode(0, values.length, size);
  return encoder.coder;
}

export function bytesOfMoves(values: NumberArray, { length, components }: Part): number {
  const rows = length / components, wanted = Math.min(MAX_SAMPLE, Math.max(MIN_SAMPLE, SAMPLE_SHARE * length));
  const taken = Math.min(rows, Math.ceil(wanted / components)), first = Math.floor((rows - taken) * 0.55);
  const sample = values.subarray(first * components, (first + taken) * components);
  return movesOf(sample, components).estimate(rows / taken);
}
