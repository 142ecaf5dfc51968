// `least-squares`: the general codec for numbers. It finds the codebook of each column, chooses where
// predictions come from, and codes the rows.

import { isFloat, type NumberArray } from "../../core/arrays/arrays.ts";
import { ByteWriter } from "../../core/bytes/bytes.ts";
import { CellType, shapeOf } from "../../core/mesh/cell_types.ts";
import { censusOf } from "../../core/mesh/cells.ts";
import type { Codec, EncodeContext, Encoding, Part } from "../../core/plugins/codec.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { choosePlan } from "./encoder/choose_plan.ts";
import { decodeLeastSquares } from "./decoder/decode.ts";
import { findRepeats } from "./encoder/find_repeats.ts";
import { codeRows } from "./decoder/model/rows.ts";
import { modelledSlips } from "./decoder/model/slips.ts";
import { writeExceptions } from "../shared/numbers/exceptions.ts";
import { fitCodebook } from "../shared/numbers/encoder/fit_codebook.ts";
import { comesInRuns } from "../shared/numbers/encoder/runs.ts";
import { Codebook, INTEGERS } from "../shared/numbers/codebook.ts";
import { toNumbers } from "../shared/numbers/numbers.ts";
import { writeCodebook } from "../shared/numbers/stored_codebook.ts";
import { stencil } from "../stencil/codec.ts";
import { GuideFinder } from "../stencil/encoder/find_guides.ts";
import { columnCount, Models, usesOf } from "./decoder/plan.ts";

/** Its models take many times the array's memory, and it is not cut into blocks, so only `max` tries it on more. */
const MAX_DEFAULT_ROWS = 1 << 21;

/** The slow codec for coordinates and fields. */
export const leastSquares: Codec = {
  name: "least-squares",
  description: "numbers predicted from neighbours and earlier steps with learned weights; knows decimals and grids",
  levels: ["default", "max"],
  slow: true,
  accepts: ({ kind }) => kind === "points" || kind === "field",
  estimate(values, part, context): number {
    const isTooLong = context.level !== "max" && part.length > MAX_DEFAULT_ROWS * part.components;
    return isTooLong || isLeftToStencil(values, part, context) ? Infinity : 0;
  },
  encode,
  decode: decodeLeastSquares,
};

/**
 * Repeats are looked for if they promise to save `leastGain` bits a value. An array whose rows come in runs with a mean
 * of `longestRun` is left to codecs that pass over a run at once.
 */
const QUICK = { leastGain: 0.5, longestRun: 64 }, THOROUGH = { leastGain: 0.1, longestRun: 1024 };

function encode(values: NumberArray, part: Part, context: EncodeContext): Encoding | undefined {
  const { leastGain, longestRun } = context.level === "max" ? THOROUGH : QUICK;
  if (comesInRuns(values, part.components, longestRun)) return undefined;
  const writer = new ByteWriter(), numbers = toNumbers(values), count = columnCount(part), codebooks: Codebook[] = [];
  for (let column = 0; column < count; column++) {
    codebooks.push(
      isFloat(values) ? fitCodebook(numbers, count, column, part.type === "float32") : new Codebook(INTEGERS),
    );
    if (isFloat(values)) writeCodebook(writer, codebooks[column]);
  }
  writeExceptions(writer, values, numbers, codebooks, modelledSlips(numbers, codebooks));
  const columns = codebooks.map((codebook, column) => {
    const repeatBits = findRepeats(numbers, count, column, codebook, leastGain);
    const completesUnit = count === 3 && column === 2 && areUnitVectors(numbers);
    writer.byte(repeatBits | Number(completesUnit) << 6);
    return { codebook, repeatBits, completesUnit };
  });

  const models = new Models(part, context), plan = choosePlan(numbers, codebooks, models, part, context);
  writer.byte(plan.walk | plan.reference << 2 | plan.effort << 4 | Number(plan.isSpatial) << 6);
  for (const stride of plan.strides) writer.varint(stride);
  const coder = new RangeCoder();
  codeRows(coder, numbers, models.of(plan, columns));
  writer.bytes(coder.finish());
  return { data: writer.finish(), uses: usesOf(plan) };
}

/**
 * Below `max`, this codec is tried only on what `stencil` has no model for: clouds, corners, normals and curved cells.
 * At `max` it is tried on all but a field that was carried over from the cells or the points. A field that was rounded is
 * always tried: it takes so few bits a value that the tables of `stencil` weigh much.
 */
function isLeftToStencil(values: NumberArray, part: Part, context: EncodeContext): boolean {
  const { level, cells } = context;
  if (part.kind === "field" && part.type === "uint32" && part.role !== "id" && part.role !== "label") return false;
  if (part.role === "normal" || !cells?.types.length || !stencil.accepts(part, context)) return false;
  if (level === "max") return Boolean(new GuideFinder(values, part, context).find(0)[0]?.transfer);
  return censusOf(cells).every(([type]) => shapeOf(type)?.linear === type && type !== CellType.vertex);
}

/** Whether nearly all rows of a sample have a length of 1, within the rounding of a file. */
function areUnitVectors(numbers: Float64Array): boolean {
  let balance = 0;
  for (let at = 0; at < numbers.length; at += 3 * (1 + (numbers.length >> 10))) {
    const x = numbers[at], y = numbers[at + 1], z = numbers[at + 2];
    balance += Math.abs(x * x + y * y + z * z - 1) < 1e-3 ? 1 : -9;
  }
  return balance > 0;
}
