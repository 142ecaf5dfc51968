// Joins a predictor to a coder that works on the bits of a number.

import { newArray, type NumberArray, type PlainArray, viewAs } from "../../../core/arrays/arrays.ts";
import type { Part } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import type { Predictor } from "./predictor.ts";

/** Floats, and the integers that quantized floats become. */
export function isPredictable({ kind, type }: Part): boolean {
  return (kind === "points" || kind === "field") && (type === "float32" || type === "float64" || type === "uint32");
}

/** Codes the value whose first word is `words[at]`, given the words of its prediction. A decoder stores it there. */
export type Corrector = (words: Uint32Array, at: number, predicted: Uint32Array, component: number) => void;

/** Calls `correct` for each value, in the predictor's order, with its prediction rounded to the type of the values. */
export function forEachPrediction(
  predictor: Predictor,
  cells: Cells,
  values: NumberArray,
  { type, components }: Part,
  correct: Corrector,
): void {
  const rounded = newArray(type, 1) as PlainArray, predicted = viewAs("uint32", rounded);
  const words = viewAs("uint32", values), isWhole = type === "uint32";
  predictor(cells, values.length / components, (stencil) => {
    for (let component = 0; component < components; component++) {
      // The bits of a computed NaN differ between engines, so 0 takes its place.
      const prediction = stencil.predict(values as PlainArray, components, component) || 0;
      rounded[0] = isWhole ? Math.round(prediction) : prediction;
      correct(words, (stencil.point * components + component) * predicted.length, predicted, component);
    }
  });
}
