// Tries the neighbourhoods and references that the context offers on a sample of the rows.

import type { EncodeContext, Part } from "../../../core/plugins/codec.ts";
import { RangeCoder } from "../../shared/entropy/range_coder.ts";
import { Effort } from "../decoder/model/column.ts";
import { codeRows } from "../decoder/model/rows.ts";
import { findStrides } from "./find_strides.ts";
import type { Codebook } from "../../shared/numbers/codebook.ts";
import { columnCount, liesOnCells, type Models, type Plan, Reference, Walk } from "../decoder/plan.ts";

const MAX_TRIAL_ROWS = 16384;
/** Weights from the geometry take time, so they must win by this factor. */
const SPATIAL_HANDICAP = 1.01;

/** The plan that promises the fewest bytes for `numbers`, which lie on `codebooks`. */
export function choosePlan(
  numbers: Float64Array,
  codebooks: Codebook[],
  models: Models,
  part: Part,
  context: EncodeContext,
): Plan {
  const isThorough = context.level === "max", rows = numbers.length / codebooks.length;
  const columns = codebooks.map((codebook) => ({ codebook, repeatBits: 0, completesUnit: false }));
  const trialRows = isThorough ? Math.max(2048, rows / 12) : Math.max(512, rows / 32);
  const threshold = Math.min(trialRows, MAX_TRIAL_ROWS) / rows * 0x1000000;
  // Short runs of rows from all over, the same for every plan.
  const picks = (row: number): boolean => Math.imul(row >> 4, 0x9e3779b9) >>> 8 < threshold;
  const sizeOf = (plan: Plan): number => {
    const coder = new RangeCoder();
    codeRows(coder, numbers, models.of(plan, columns), picks);
    return plan.isSpatial ? SPATIAL_HANDICAP * coder.size : coder.size;
  };
  const best = (plans: Plan[]): Plan => {
    const sizes = plans.length > 1 ? plans.map(sizeOf) : [0];
    return plans[sizes.indexOf(Math.min(...sizes))];
  };

  // The rule alone does nearly as well for coordinates that have neighbours, and those are most of a mesh.
  const reference = Math.min(2, context.previous.length);
  const effort = !isThorough && part.kind === "points" && reference === Reference.none ? Effort.rule : Effort.learning;
  const walks = walksFor(numbers, part, context).map((walk) => ({ ...walk, reference, effort, isSpatial: false }));
  const plan = best(variantsOf(best(walks), part, context));
  return { ...plan, effort: isThorough ? Effort.thorough : plan.walk === Walk.sequence ? Effort.learning : effort };
}

/** The walks that are worth a trial. */
function walksFor(numbers: Float64Array, part: Part, context: EncodeContext): Pick<Plan, "walk" | "strides">[] {
  const strides = stridesOf(numbers, part, context), rows = part.length / columnCount(part);
  const walks = strides ? [{ walk: Walk.grid as number, strides }] : [];
  if (strides && isOneBlock(strides, rows, part, context)) return walks;
  const others: number[] = [Walk.sequence];
  if (liesOnCells(part, context)) others.push(Walk.file);
  if (liesOnCells(part, context) && (part.indices || part.location === "point")) others.push(Walk.growth);
  return [...walks, ...others.map((walk) => ({ walk, strides: [] }))];
}

/** Whether the strides say all that the cells could: each cell of a sample lies within one box of the grid. */
function isOneBlock([width, height]: number[], rows: number, part: Part, { cells, grid }: EncodeContext): boolean {
  const plane = width * height;
  if (plane === rows) return false;
  if (!cells || grid) return true;
  const { types, offsets, indices } = cells;
  for (let cell = 0; cell < types.length; cell += 1 + (types.length >> 6)) {
    const corners = indices.subarray(offsets[cell], offsets[cell + 1]);
    for (const [stride, size] of [[1, width], [width, height], [plane, rows]]) {
      const places = corners.map((point) => Math.floor(point / stride) % size);
      if (places.some((place) => Math.abs(place - places[0]) > 1)) return false;
    }
  }
  return part.location === "point";
}

/** The plan with each reference that it may have, and each of those with weights from the geometry. */
function variantsOf(plan: Plan, part: Part, context: EncodeContext): Plan[] {
  const hasGeometry = part.kind === "field" && context.points && liesOnCells(part, context);
  const references = new Set([plan.reference, Reference.none]);
  if (hasGeometry && part.role === "normal" && part.components === 3) references.add(Reference.normals);
  const plans = [...references].map((reference) => ({ ...plan, reference }));
  if (!hasGeometry || part.location === "corner" || plan.walk === Walk.grid) return plans;
  const walk = plan.walk === Walk.sequence ? Walk.file : plan.walk;
  return [...plans, ...plans.map((plain) => ({ ...plain, walk, isSpatial: true }))];
}

/** The strides of a grid: from the file, else from the points, which show them best, else from the values. */
function stridesOf(numbers: Float64Array, part: Part, { grid, points }: EncodeContext): number[] | undefined {
  const count = columnCount(part), rows = part.length / count;
  if (count < part.components) return [part.components, rows / part.components];
  const sizes = grid?.dimensions.map((size) => part.location === "cell" ? size - 1 : size).filter((size) => size > 1);
  if (sizes && sizes.length > 1 && sizes.reduce((a, b) => a * b) === rows) return sizes.slice(0, 2);
  return part.location === "point" && points?.length === 3 * rows
    ? findStrides(points, 3)
    : findStrides(numbers, count);
}
