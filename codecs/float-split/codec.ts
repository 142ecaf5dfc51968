import { CellType, shapeOf } from "../../core/mesh/cell_types.ts";
import { hasOnlyVertices } from "../../core/mesh/cells.ts";
import type { Codec, Encoding } from "../../core/plugins/codec.ts";
import type { Cells } from "../../core/mesh/mesh.ts";
import { RangeCoder } from "../shared/entropy/range_coder.ts";
import { parallelogram } from "../shared/predictors/parallelogram.ts";
import { type Predictor, previousValue } from "../shared/predictors/predictor.ts";
import { spectral } from "../shared/predictors/spectral.ts";
import { isPredictable } from "../shared/predictors/predictions.ts";
import { codeSplit, decodeFloatSplit } from "./decoder/decode.ts";

/** The codec of Isenburg, Lindstrom and Snoeyink, with whichever classic predictor gives the fewest bytes. */
export const floatSplit: Codec = {
  name: "float-split",
  description: "points and fields: exponent, sign and mantissa corrected apart, after a classic predictor",
  levels: [],
  // Declining the points until the cells are available makes the container code the cells first.
  accepts: (part, { cells, layout }) =>
    isPredictable(part) && (part.kind !== "points" || !!cells || !layout || hasOnlyVertices(layout)),
  encode(values, part, { cells, level }) {
    const predictors = predictorsFor(part.location === "point" ? cells : undefined);
    return predictors.slice(0, level === "fast" ? 1 : undefined).map((predictor): Encoding => {
      const coder = new RangeCoder();
      codeSplit(coder, values, part, cells, predictor);
      return { data: coder.finish(), uses: { cells: predictor !== previousValue } };
    }).reduce((best, next) => next.data.length < best.data.length ? next : best);
  },
  decode: decodeFloatSplit,
};

/** The predictors that suit these cells, the most promising first. */
function predictorsFor(cells: Cells | undefined): Predictor[] {
  const shapes = [...new Set(cells?.types)].map(shapeOf);
  const isCube = shapes.map((shape) => shape?.linear === CellType.hexahedron || shape?.linear === CellType.voxel);
  return [
    ...isCube.includes(true) ? [spectral] : [],
    ...shapes.some((shape, i) => !isCube[i] && shape?.dimension) ? [parallelogram] : [],
    previousValue,
  ];
}
