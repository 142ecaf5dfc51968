// The decoding half of a traversal codec: the walk, the cells that it left, then the order of the file.

import { type NumberArray, sequence } from "../../../core/arrays/arrays.ts";
import { ByteReader } from "../../../core/bytes/bytes.ts";
import type { CellLayout } from "../../../core/mesh/cells.ts";
import type { Context, Encoding } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { arrange, damaged, dealt, joined, layoutOf } from "./arrange.ts";
import { decodeOrder } from "./order.ts";
import { decodeRest } from "./rest.ts";

/** The decoding half of a traversal coder. */
export interface TraversalDecoder {
  /** Whether it is given the cells of this type. */
  takes(type: number): boolean;
  /**
   * Returns the cells of the walk, renumbered and turned. `layout` has the cells that `encode` was given, in some
   * order. The result is checked, so on damaged data it may hold anything.
   */
  decode(data: Uint8Array, layout: CellLayout, context: Context): Cells;
}

export function cellsOf(values: NumberArray, { layout }: Context): Cells {
  return { types: layout!.types, offsets: layout!.offsets, indices: values as Uint32Array };
}

/** The numbers of the cells that the traversal takes, or undefined if it takes all. */
export function takenCells({ takes }: TraversalDecoder, { types }: CellLayout): Uint32Array | undefined {
  const isTaken = Uint8Array.from({ length: 256 }, (_, type) => takes(type) ? 1 : 0);
  let cell = 0;
  while (cell < types.length && isTaken[types[cell]]) cell++;
  return cell < types.length ? sequence(types.length).filter((cell) => isTaken[types[cell]]) : undefined;
}

/** The `decode` of {@linkcode traversalCodec}, for a bundle that has no encoder. */
export function decodeTraversal(
  traversal: TraversalDecoder,
  { data, order }: Pick<Encoding, "data" | "order">,
  values: NumberArray,
  context: Context,
): void {
  const file = cellsOf(values, context), taken = takenCells(traversal, file), reader = new ByteReader(data);
  let visited = traversal.decode(reader.block(), taken ? layoutOf(file, taken) : file, context);
  const { indices } = visited;
  for (let i = 0; i < indices.length; i++) if (indices[i] >= context.pointCount) throw damaged();
  if (visited.types.length < file.types.length) {
    visited = joined(visited, decodeRest(reader.bytes(), visited, file, context.pointCount));
  }
  // `dealt` also checks that the cells have the types and sizes that the layout calls for.
  const cells = dealt(visited, file);
  if (order?.length) decodeOrder(order, visited, file, context.pointCount);
  else file.indices.set(cells ? arrange(visited, { cells }).indices : visited.indices);
}
