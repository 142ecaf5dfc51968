// Makes a codec of a traversal coder: one that stores cells in an order, and with point numbers, of its own choice.

import { gather, invert } from "../../../../core/arrays/arrays.ts";
import { ByteWriter } from "../../../../core/bytes/bytes.ts";
import type { Codec, EncodeContext, Encoding, Uses } from "../../../../core/plugins/codec.ts";
import { censusOf } from "../../../../core/mesh/cells.ts";
import type { Cells, Reordering } from "../../../../core/mesh/mesh.ts";
import { arrange, completed, groupedByKind, layoutOf } from "../arrange.ts";
import { cellsOf, decodeTraversal, takenCells, type TraversalDecoder } from "../decode.ts";
import { estimateOrder } from "./estimate.ts";
import { encodeOrder } from "../order.ts";
import { encodeRest } from "../rest.ts";

/** A coherent order serves the points and fields too, so it is given up only to save this many bits a point. */
const RENUMBERING_BITS = 2;

/** What a traversal makes of the cells that it was given. */
export interface Walk extends Reordering {
  data: Uint8Array;
  uses?: Uses;
  /** The cells in the order that the decoder yields them. Any that are left out are stored for it. */
  cells: Uint32Array;
  /** The points in the order that the decoder numbers them, as far as it does. Absent if they keep their numbers. */
  points?: Uint32Array;
}

/** A traversal coder. It is given only cells that it takes, and at least one. */
export interface Traversal extends TraversalDecoder, Pick<Codec, "name" | "description" | "levels"> {
  /** Whether the walk would have no `points`, so that the order costs less. */
  keepsPoints?(cells: Cells, context: EncodeContext): boolean;
  /** About how many bytes the walk's `data` would take. */
  estimate(cells: Cells, context: EncodeContext): number;
  /** Walks the cells, or declines with undefined. */
  encode(cells: Cells, context: EncodeContext): Walk | undefined;
}

/** The codec that stores a walk, the cells that it leaves and, unless the mesh may be reordered, the file's order. */
export function traversalCodec(traversal: Traversal): Codec {
  const { name, description, levels } = traversal;
  return {
    name,
    description,
    levels,
    reorders: true,
    accepts: (part, { layout }) => part.kind === "indices" && censusOf(layout!).some(([type]) => traversal.takes(type)),
    estimate: (values, _, context) => estimate(traversal, cellsOf(values, context), context),
    encode: (values, _, context) => encode(traversal, cellsOf(values, context), context),
    decode: (encoding, values, _, context) => decodeTraversal(traversal, encoding, values, context),
  };
}

function estimate(traversal: Traversal, file: Cells, context: EncodeContext): number {
  // The order section takes several times as long as the lower levels allow.
  if (!context.reorder && context.level !== "max") return Infinity;
  const taken = takenCells(traversal, file), cells = taken ? arrange(file, { cells: taken }) : file;
  const left = file.indices.length - cells.indices.length;
  if (left > cells.indices.length) return Infinity;
  const order = context.reorder
    ? RENUMBERING_BITS * context.pointCount / 8
    : estimateOrder(file, context.pointCount, traversal.keepsPoints?.(cells, context));
  return traversal.estimate(cells, context) + left / 4 + order;
}

function encode(traversal: Traversal, file: Cells, context: EncodeContext): Encoding | undefined {
  const taken = takenCells(traversal, file), { pointCount } = context;
  const walk = traversal.encode(taken ? arrange(file, { cells: taken }) : file, context);
  if (!walk) return undefined;

  const points = walk.points && completed(walk.points, pointCount);
  const cells = completed(taken ? gather(taken, walk.cells) : walk.cells, file.types.length);
  let { rotations } = walk;
  const writer = new ByteWriter(walk.data.length + 16);
  writer.block(walk.data);
  if (walk.cells.length < cells.length) {
    rotations = new Uint32Array(cells.length);
    rotations.set(walk.rotations ?? []);
    const places = points && invert(points);
    writer.bytes(encodeRest(file, { cells, rotations, places }, walk.cells.length, pointCount));
  }

  const encoding = { data: writer.finish(), uses: walk.uses }, reordering = { points, cells, rotations };
  if (!context.reorder) return { ...encoding, order: encodeOrder(file, reordering, pointCount) };
  // The types and sizes are stored apart from this section, and cost least in runs.
  const groups = groupedByKind(layoutOf(file, cells));
  if (!groups) return { ...encoding, reordering };
  return {
    ...encoding,
    reordering: { points, cells: gather(cells, groups), rotations: rotations && gather(rotations, groups) },
  };
}
