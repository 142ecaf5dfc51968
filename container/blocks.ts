// A run of rows of an array, and the little that a codec is told of it.

import type { Context, Part, Uses } from "../core/plugins/codec.ts";

/** The part and the context for `length` values from `start`, or as many as there are. */
export function blockOf(
  whole: Part,
  context: Context,
  start: number,
  length: number,
): { part: Part; context: Context } {
  const { kind, type, components, role } = whole, end = Math.min(whole.length, start + length);
  return {
    part: { kind, type, components, role, length: end - start, location: "mesh" },
    context: {
      pointCount: context.pointCount,
      previous: context.previous.map((values) => values.subarray(start, end)),
      cache: new Map(),
    },
  };
}

/** The part and the context without what an encoding does not use. */
export function restricted(part: Part, context: Context, uses: Uses = {}): { part: Part; context: Context } {
  const { pointCount, grid, layout, cells, points, pointOrder, previous, fields, cache } = context;
  return {
    part: uses.cells ? part : { ...part, indices: undefined },
    context: {
      pointCount,
      grid,
      layout,
      cache,
      fields,
      previous: previous.slice(0, uses.previous ?? 0),
      ...uses.cells && { cells },
      ...uses.points && { points, pointOrder },
    },
  };
}
