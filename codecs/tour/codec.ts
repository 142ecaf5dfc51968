// Chen, Chiang, Memon and Wu, "Lossless geometry compression for floating-point data in steady-state and time-varying
// fields over irregular grids" (2007). The points are put in an order that makes their differences small, and no
// connectivity is needed.

import { gather, isBig, type PlainArray } from "../../core/arrays/arrays.ts";
import { hasOnlyVertices } from "../../core/mesh/cells.ts";
import type { Codec, EncodeContext, Encoding } from "../../core/plugins/codec.ts";
import { MeshError } from "../../core/errors.ts";
import { MAX_COLUMNS } from "./encoder/cluster_graph.ts";
import { decodeTour, readPermutation } from "./decoder/decode.ts";
import { estimateTour } from "./encoder/estimate.ts";
import { choosePlan, findTour, type Plan, type Trial } from "./encoder/plan.ts";
import { rowsOf, type Table, tableOf } from "./encoder/table.ts";
import { writeRows } from "./encoder/write_rows.ts";

/** The codec for point clouds. */
export const tour: Codec = {
  name: "tour",
  description: "points and point fields without cells: differences along a short tour of the points",
  levels: ["default", "max"],
  reorders: true,
  accepts: ({ kind, location, type }) =>
    (kind === "points" || kind === "field") && location === "point" && !type.endsWith("int64"),
  estimate(values, { kind }, context) {
    // A stored permutation costs about what the tour saves, and cells predict better than a tour does.
    const competes = kind === "points" && context.reorder && (!context.layout || hasOnlyVertices(context.layout));
    return competes ? estimateTour(trialFor(values as PlainArray, context)) : Infinity;
  },
  encode: (values, { kind, components }, context) =>
    kind === "points"
      ? encodePoints(trialFor(values as PlainArray, context).plan, context)
      : encodeField(tableOf(values as PlainArray, components), context),
  decode: decodeTour,
};

/** What `estimate` found, for `encode` to go on from. */
const trials = new WeakMap<EncodeContext, Trial>();

function trialFor(points: PlainArray, context: EncodeContext): Trial {
  const known = trials.get(context);
  const trial = known?.plan.tables[0].values === points ? known : choosePlan(tableOf(points, 3), fieldTables(context));
  trials.set(context, trial);
  return trial;
}

function encodePoints(plan: Plan, context: EncodeContext): Encoding {
  const [points] = plan.tables, tour = findTour(plan, context.level), encoding = encodeRows(points, context, tour);
  if (context.reorder) return { ...encoding, reordering: { points: tour } };
  const order = writeRows(tableOf(tour, 1), context.level).data;
  // The first step of a series may have left the points in the order of its tour already.
  const unmoved = context.previous.length > 0 ? encodeRows(points, context) : undefined;
  return unmoved && unmoved.data.length <= encoding.data.length + order.length ? unmoved : { ...encoding, order };
}

/** A field follows the tour that the points were stored with. Without one, the points are in its order already. */
function encodeField(field: Table, context: EncodeContext): Encoding {
  const tour = storedTour(context), encoding = encodeRows(field, context, tour);
  return { ...encoding, uses: { ...encoding.uses, points: tour !== undefined } };
}

function encodeRows(table: Table, { level, previous }: EncodeContext, tour?: Uint32Array): Encoding {
  const earlier = (previous[0] && tour ? gather(previous[0], tour, table.components) : previous[0]) as PlainArray;
  const { data, usesEarlier } = writeRows(tour ? rowsOf(table, tour) : table, level, earlier);
  return { data, uses: { previous: usesEarlier ? 1 : 0 } };
}

function storedTour({ pointOrder, pointCount }: EncodeContext): Uint32Array | undefined {
  try {
    return pointOrder && readPermutation(pointOrder, pointCount);
  } catch (error) {
    // Another codec wrote it.
    if (!(error instanceof MeshError)) throw error;
  }
}

/** The first point fields, as many as fit among the columns that the length of an edge of the tour counts. */
function fieldTables({ pointFields = [] }: EncodeContext): Table[] {
  let room = MAX_COLUMNS - 3;
  return pointFields.flatMap(({ values, components }) => {
    if (Array.isArray(values) || isBig(values) || components > room) return [];
    room -= components;
    return [tableOf(values, components)];
  });
}
