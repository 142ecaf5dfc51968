// The choices that the encoder of `least-squares` stores, and the model that they stand for.

import type { Context, Part, Uses } from "../../../core/plugins/codec.ts";
import { MeshError } from "../../../core/errors.ts";
import { type ColumnPlan, Effort } from "./model/column.ts";
import { normalsOf } from "./model/normals.ts";
import type { Model } from "./model/rows.ts";
import { CellNeighbourhood, CornerNeighbourhood } from "./neighbours/cells.ts";
import { Graph } from "./neighbours/edges.ts";
import { GraphNeighbourhood } from "./neighbours/graph.ts";
import { GridNeighbourhood } from "./neighbours/grid.ts";
import { positionsOf, SpatialNeighbourhood } from "./neighbours/in_space.ts";
import type { Neighbourhood } from "./neighbours/neighbourhood.ts";
import { fileOrder, growthOrder } from "./neighbours/orders.ts";
import { REACH } from "../../shared/numbers/codebook.ts";
import { toNumbers } from "../../shared/numbers/numbers.ts";
import { exp2 } from "../../shared/numbers/powers.ts";

/** Where neighbours come from: the rows before, a grid's strides, or the cells in the file's order or a grown one. */
export const Walk = { sequence: 0, grid: 1, file: 2, growth: 3 } as const;
/** What else is known: nothing, one or two earlier steps, or the normals of the geometry. */
export const Reference = { none: 0, oneStep: 1, twoSteps: 2, normals: 3 } as const;

/** A row with more values than this is coded as so many rows of one. */
const MAX_COLUMNS = 32;

export interface Plan {
  walk: number;
  reference: number;
  effort: number;
  /** Whether the weights of the neighbours follow from where they lie. */
  isSpatial: boolean;
  /** For a grid: the rows in a line, and the lines in a plane. */
  strides: number[];
}

/** How many columns a part is coded in. */
export function columnCount({ components }: Part): number {
  return components > MAX_COLUMNS ? 1 : components;
}

/** Whether the cells say which rows of the part are neighbours. */
export function liesOnCells(part: Part, { cells, pointCount }: Context): boolean {
  if (!cells || cells.indices.length === 0) return false;
  const counts = { point: pointCount, cell: cells.types.length, corner: cells.indices.length, mesh: -1 };
  return part.indices !== undefined || part.length / columnCount(part) === counts[part.location];
}

/** What a plan needs of the context. */
export function usesOf({ walk, reference, isSpatial }: Plan): Uses {
  const hasNormals = reference === Reference.normals, points = hasNormals || isSpatial;
  return { cells: points || walk >= Walk.file, points, previous: hasNormals ? 0 : reference };
}

/** Builds the models for a part, and keeps what several plans have in common. */
export class Models {
  readonly #part: Part;
  readonly #context: Context;
  readonly #rows: number;
  readonly #own = new Map<string, unknown>();

  constructor(part: Part, context: Context) {
    this.#part = part;
    this.#context = context;
    this.#rows = part.length / columnCount(part);
  }

  of(plan: Plan, columns: ColumnPlan[]): Model {
    const part = this.#part, context = this.#context, { cells, points, previous = 0 } = usesOf(plan);
    const lacksPoints = points && !context.points || plan.reference === Reference.normals && part.components !== 3;
    if (cells && !liesOnCells(part, context) || lacksPoints || previous > context.previous.length) {
      throw new MeshError("the coded numbers refer to data that the mesh does not have");
    }
    const references = kept(this.#own, `reference ${plan.reference}`, () => this.#references(plan.reference));
    let neighbourhood = this.#neighbourhood(plan);
    if (plan.isSpatial) {
      const positions = kept(
        this.#own,
        "positions",
        () => positionsOf(part, this.#rows, context.cells!, context.points!),
      );
      neighbourhood = new SpatialNeighbourhood(neighbourhood, positions);
    }
    return { columns, neighbourhood, references, effort: plan.effort };
  }

  #references(reference: number): Float64Array[] {
    const { cells, points, previous } = this.#context;
    if (reference === Reference.normals) return [normalsOf(this.#part, cells!, points!)];
    const steps = previous.slice(0, reference).map(toNumbers), [latest, earlier] = steps, limit = exp2(REACH);
    for (const numbers of steps) {
      for (let at = 0; at < numbers.length; at++) if (!(Math.abs(numbers[at]) < limit)) numbers[at] = 0;
    }
    for (let at = 0; earlier && at < earlier.length; at++) earlier[at] = latest[at] - earlier[at];
    return steps;
  }

  #neighbourhood({ walk, strides, effort }: Plan): Neighbourhood {
    const { indices, location } = this.#part, { cells, pointCount } = this.#context;
    const rows = this.#rows, isWide = effort === Effort.thorough;
    if (walk === Walk.sequence) return new GridNeighbourhood(rows, rows, 1, isWide);
    if (walk === Walk.grid) {
      if (rows % (strides[0] * strides[1]) !== 0) throw new MeshError("the strides of the coded numbers are damaged");
      return new GridNeighbourhood(rows, strides[0], strides[1], isWide);
    }
    if (!indices && location === "cell") return new CellNeighbourhood(cells!, pointCount, isWide);
    if (!indices && location === "corner") return new CornerNeighbourhood(cells!, pointCount);

    // The points' graph serves every point field.
    const cache = indices ? this.#own : this.#context.cache;
    const graph = kept(cache, "values/graph", () => new Graph({ ...cells!, indices: indices ?? cells!.indices }, rows));
    const order = walk === Walk.file ? fileOrder(graph) : kept(cache, "values/growth", () => growthOrder(graph));
    return new GraphNeighbourhood(graph, order, isWide);
  }
}

function kept<T>(cache: Map<string, unknown>, key: string, make: () => T): T {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as T;
}
