// Steps 2 and 3 of the paper: the vertices are divided into clusters, and a short path is found through each. The paper
// clusters and compares vertices by their mantissas; for scans, their positions in space work better. A sample of each
// plan decides.

import { concat, isFloat, sequence } from "../../../core/arrays/arrays.ts";
import type { Level } from "../../../core/plugins/codec.ts";
import { anneal } from "./annealing.ts";
import { ClusterGraph, MAX_COLUMNS } from "./cluster_graph.ts";
import { CLUSTER_SIZE, clusterByMantissa, clusterInSpace } from "./clusters.ts";
import type { Column } from "../decoder/columns.ts";
import { spanningTreePath } from "./spanning_tree.ts";
import { columnsOf, rowsOf, type Table } from "./table.ts";
import { writeRows } from "./write_rows.ts";

export interface Plan {
  /** The points, then the fields that move with them. */
  tables: Table[];
  /** The rows, cluster by cluster. */
  clustered: Uint32Array;
  /** The numbers of a column whose differences a tour keeps small. */
  keysOf(column: Column): Float64Array;
}

/** A plan, some of its rows in the order of their tour, and the bytes that each table takes for those. */
export interface Trial {
  plan: Plan;
  rows: Uint32Array;
  sizes: number[];
}

/** A sample has this share of the clusters, between a least and a greatest number of them. */
const SAMPLE_SHARE = 1 / 32, MIN_SAMPLE = 12, MAX_SAMPLE = 96;

/** The trial of the plan that does best on a sample. */
export function choosePlan(points: Table, fields: Table[]): Trial {
  const plans: Plan[] = [{ tables: [points, ...fields], clustered: clusterInSpace(points), keysOf: placesInOrder }];
  if (isFloat(points.values)) {
    const plain = { ...points, codebooks: points.codebooks.map(() => undefined) };
    const clustered = clusterByMantissa(columnsOf(plain));
    plans.push({ tables: [plain, ...fields], clustered, keysOf: ({ mantissas }) => mantissas });
  }
  const total = ({ sizes }: Trial): number => sizes.reduce((sum, size) => sum + size);
  return plans.map(tryPlan).reduce((best, next) => total(next) < total(best) ? next : best);
}

/** The rows in the order of the tour. The path through each cluster goes on from the end of the one before. */
export function findTour({ tables, clustered, keysOf }: Plan, level: Level): Uint32Array {
  const columns = tables.flatMap(columnsOf).slice(0, MAX_COLUMNS).map(keysOf);
  const graph = new ClusterGraph(columns, CLUSTER_SIZE + 1), tour = clustered.slice();
  for (let start = 0; start < tour.length; start += CLUSTER_SIZE) {
    const first = Math.max(0, start - 1), rows = tour.slice(first, start + CLUSTER_SIZE);
    graph.load(rows);
    const path = spanningTreePath(graph);
    if (level === "max") anneal(graph, path);
    for (let place = 0; place < path.length; place++) tour[first + place] = rows[path[place]];
  }
  return tour;
}

function tryPlan(plan: Plan): Trial {
  const clusters = Math.ceil(plan.clustered.length / CLUSTER_SIZE);
  const count = Math.min(clusters, MAX_SAMPLE, Math.max(MIN_SAMPLE, Math.ceil(clusters * SAMPLE_SHARE)));
  const sample = concat(
    "uint32",
    Array.from({ length: count }, (_, i) => {
      const start = Math.floor((i + 0.5) * clusters / count) * CLUSTER_SIZE;
      return plan.clustered.subarray(start, start + CLUSTER_SIZE);
    }),
  );
  const tables = plan.tables.map((table) => rowsOf(table, sample));
  const tour = findTour({ ...plan, tables, clustered: sequence(sample.length) }, "fast");
  const sizes = tables.map((table) => writeRows(rowsOf(table, tour), "fast").data.length);
  return { plan, rows: tour.map((place) => sample[place]), sizes };
}

/** How many floats lie between 0 and each value, so that a change of exponent or sign counts as the jump it is. */
function placesInOrder({ mantissas, exponents, parts }: Column): Float64Array {
  if (!parts) return mantissas;
  const sign = 1 << parts.exponentBits, places = new Float64Array(mantissas.length);
  for (let row = 0; row < places.length; row++) {
    const place = (exponents[row] & sign - 1) * parts.mantissas + mantissas[row];
    places[row] = exponents[row] & sign ? -place : place;
  }
  return places;
}
