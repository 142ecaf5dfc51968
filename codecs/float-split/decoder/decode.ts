// The data of `float-split`: one range-coded stream, with the predictor's number and then every correction.

import type { NumberArray } from "../../../core/arrays/arrays.ts";
import type { Codec, Part } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { parallelogram } from "../../shared/predictors/parallelogram.ts";
import { type Predictor, previousValue } from "../../shared/predictors/predictor.ts";
import { spectral } from "../../shared/predictors/spectral.ts";
import { FloatParts } from "../../shared/numbers/float_parts.ts";
import { type Corrector, forEachPrediction } from "../../shared/predictors/predictions.ts";
import { SplitCoder } from "./split_coder.ts";

const PREDICTORS: Predictor[] = [previousValue, parallelogram, spectral];
/** Components this far apart share their statistics. */
const MODELS = 4;

/** Encodes or decodes an array. The decoder reads its predictor from the stream. */
export function codeSplit(
  coder: RangeCoder,
  values: NumberArray,
  part: Part,
  cells: Cells | undefined,
  predictor?: Predictor,
): void {
  predictor = PREDICTORS[coder.uniform(PREDICTORS.length, PREDICTORS.indexOf(predictor!))];
  const correct = part.type === "uint32" ? integerCorrector(coder) : floatCorrector(coder, part.type === "float64");
  forEachPrediction(predictor, cells!, values, part, correct);
}

function floatCorrector(coder: RangeCoder, isDouble: boolean): Corrector {
  const models = Array.from({ length: MODELS }, () => new SplitCoder(coder, new FloatParts(isDouble)));
  return (words, at, predicted, component) => models[component % MODELS].code(words, at, predicted);
}

/** Section 3 of the paper: on a uniform grid, the corrector is a plain difference. */
function integerCorrector(coder: RangeCoder): Corrector {
  const model = new IntegerModel(MODELS);
  return (words, at, predicted, component) => {
    const corrector = model.signed(coder, component % MODELS, words[at] - predicted[0] | 0);
    if (coder.decoding) words[at] = predicted[0] + corrector;
  };
}

export const decodeFloatSplit: Codec["decode"] = ({ data }, values, part, { cells }) =>
  codeSplit(new RangeCoder(data), values, part, cells);
