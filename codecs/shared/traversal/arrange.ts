// Selects, sorts and joins cells, without their fields. A cell's kind is its type and its size together.

import { concat, gather, sequence } from "../../../core/arrays/arrays.ts";
import type { CellLayout } from "../../../core/mesh/cells.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { rotatedNode } from "../../../core/geometry/rotations.ts";

/** Like a Reordering, but with the inverse permutation of the points. */
export interface Arrangement {
  cells: Uint32Array;
  rotations?: Uint32Array;
  /** The new number of each point. */
  places?: Uint32Array;
}

export function damaged(): MeshError {
  return new MeshError("the stored cells do not fit the mesh");
}

/** The layout of the given cells. */
export function layoutOf(from: CellLayout, cells: Uint32Array): CellLayout {
  const offsets = new Uint32Array(cells.length + 1);
  for (let i = 0; i < cells.length; i++) offsets[i + 1] = offsets[i] + sizeOf(from, cells[i]);
  return { types: gather(from.types, cells), offsets };
}

export function sizeOf({ offsets }: CellLayout, cell: number): number {
  return offsets[cell + 1] - offsets[cell];
}

/** The given cells, turned and renumbered. */
export function arrange(from: Cells, { cells, rotations, places }: Arrangement): Cells {
  const { types, offsets } = layoutOf(from, cells), indices = new Uint32Array(offsets[cells.length]);
  for (let i = 0, at = 0; i < cells.length; i++) {
    const start = from.offsets[cells[i]], size = offsets[i + 1] - at, rotation = rotations ? rotations[i] : 0;
    for (let k = 0; k < size; k++) {
      const point = from.indices[start + rotatedNode(types[i], size, rotation, k)];
      indices[at++] = places ? places[point] : point;
    }
  }
  return { types, offsets, indices };
}

export function joined(first: Cells, second: Cells): Cells {
  const ends = second.offsets.subarray(1).map((offset) => offset + first.indices.length);
  return {
    types: concat("uint8", [first.types, second.types]),
    offsets: concat("uint32", [first.offsets, ends]),
    indices: concat("uint32", [first.indices, second.indices]),
  };
}

/** The start of a permutation, then the numbers below `count` that it lacks. */
export function completed(start: Uint32Array, count: number): Uint32Array {
  if (start.length === count) return start;
  const whole = new Uint32Array(count), isListed = new Uint8Array(count);
  whole.set(start);
  for (let i = 0; i < start.length; i++) isListed[start[i]] = 1;
  for (let i = 0, at = start.length; i < count; i++) if (!isListed[i]) whole[at++] = i;
  return whole;
}

export function kindOf(layout: CellLayout, cell: number): number {
  return 256 * sizeOf(layout, cell) + layout.types[cell];
}

/** The cells sorted by kind and otherwise in their order, or undefined if that moves none. */
export function groupedByKind(layout: CellLayout): Uint32Array | undefined {
  const count = layout.types.length;
  let sorted = 1;
  while (sorted < count && kindOf(layout, sorted - 1) <= kindOf(layout, sorted)) sorted++;
  if (sorted >= count) return undefined;
  return sequence(count).sort((a, b) => kindOf(layout, a) - kindOf(layout, b) || a - b);
}

/** For each position in `layout`, the next unused one of `cells` with the same kind. Undefined if none has to move. */
export function dealt(cells: CellLayout, layout: CellLayout): Uint32Array | undefined {
  const count = layout.types.length;
  if (cells.types.length !== count) throw damaged();
  const from = groupedByKind(cells),
    to = groupedByKind(layout),
    result = from || to ? new Uint32Array(count) : undefined;
  for (let i = 0; i < count; i++) {
    const cell = from ? from[i] : i, place = to ? to[i] : i;
    if (kindOf(cells, cell) !== kindOf(layout, place)) throw damaged();
    if (result) result[place] = cell;
  }
  return result;
}
