// The encoder of `tet-front`: it chooses whether to lean on the coordinates, and how the points are numbered.

import { invert } from "../../../core/arrays/arrays.ts";
import { ByteWriter } from "../../../core/bytes/bytes.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import { uniformCells } from "../../../core/mesh/cells.ts";
import type { EncodeContext } from "../../../core/plugins/codec.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { arrange } from "../../shared/traversal/arrange.ts";
import { valenceBytes } from "../../shared/traversal/encoder/estimate.ts";
import type { Walk } from "../../shared/traversal/encoder/codec.ts";
import { advanceFront } from "../decoder/advance.ts";
import { codeMidNodes, codeTypes, forEachMidNode } from "../decoder/mid_nodes.ts";
import { LEAF_SIZE, PointTree } from "../decoder/point_tree.ts";
import { Reached } from "../decoder/reached.ts";
import { finiteCopy, sortSpatially } from "../../shared/spatial_order.ts";
import { Stars } from "./star.ts";
import { Mode, Streams } from "../decoder/streams.ts";

/** About the bits for a cell: of an irregular mesh with and without the coordinates, and of a regular one. */
const GEOMETRIC_BITS = 0.2, TOPOLOGICAL_BITS = 1.5, REGULAR_BITS = 0.1;
/**
 * If the cells are predicted from the coordinates, the points cannot be predicted from the cells. Each point then takes
 * about this many more bits.
 */
const DENIED_BITS = 5;
/** A mesh is irregular if its valences have more entropy than this for each point. A split grid has about 2 bits. */
const IRREGULAR_BITS = 2.75;

function isIrregular(cells: Cells, { pointCount }: EncodeContext): boolean {
  return 8 * valenceBytes(cells, pointCount) > IRREGULAR_BITS * Math.min(pointCount, cells.types.length);
}

/**
 * Whether to predict the cells from the coordinates. That saves little more than it costs the points, and takes twice
 * the time. It saves nothing on regular cells, and mid-side nodes are much cheaper when predicted from their corners.
 */
export function prefersGeometry(cells: Cells, context: EncodeContext): boolean {
  return context.level === "max" && context.points !== undefined && !cells.types.includes(CellType.tetra10) &&
    isIrregular(cells, context);
}

export function estimateWalk(cells: Cells, context: EncodeContext): number {
  const bits = prefersGeometry(cells, context)
    ? GEOMETRIC_BITS
    : isIrregular(cells, context)
    ? TOPOLOGICAL_BITS
    : REGULAR_BITS;
  return 12 + cells.types.length * bits / 8;
}

export function encodeWalk(cells: Cells, context: EncodeContext): Walk {
  const { reorder, pointCount } = context;
  if (!prefersGeometry(cells, context)) {
    return walk(cells, context, !reorder && hasSortedMidNodes(cells, pointCount) ? 0 : Mode.renumbered);
  }
  const geometric = walk(cells, context, Mode.geometry | (reorder ? Mode.renumbered : 0));
  const bits = 8 * geometric.data.length + DENIED_BITS * pointCount;
  if (bits < TOPOLOGICAL_BITS * cells.types.length) return geometric;
  // The coordinates may be of little help: the cells are very stretched, or tangled.
  const topological = walk(cells, context, Mode.renumbered);
  return 8 * topological.data.length < bits ? topological : geometric;
}

/** Whether most mid-side nodes are numbered along the sorted edges, so that their numbers cost nothing to keep. */
function hasSortedMidNodes(cells: Cells, pointCount: number): boolean {
  if (!cells.types.includes(CellType.tetra10)) return false;
  let balance = 0, last = 0;
  forEachMidNode(cells, cornersOf(cells), pointCount, (at, twin) => {
    if (twin < 0) balance += cells.indices[at] === last + 1 ? 1 : -1;
    last = cells.indices[at];
  });
  return balance > 0;
}

/** The cells as linear ones, with the point numbers in `places`. */
function cornersOf(cells: Cells, places?: Uint32Array): Cells {
  if (!places && cells.indices.length === 4 * cells.types.length) return cells;
  const { types, offsets } = cells, indices = new Uint32Array(4 * types.length);
  for (let i = 0; i < indices.length; i++) {
    const point = cells.indices[offsets[i >>> 2] + (i & 3)];
    indices[i] = places ? places[point] : point;
  }
  return indices.length === cells.indices.length ? { types, offsets, indices } : uniformCells(CellType.tetra, indices);
}

function walk(cells: Cells, context: EncodeContext, mode: number): Walk {
  const { pointCount } = context, xyz = mode & Mode.geometry ? finiteCopy(context.points!) : undefined;
  const sorted = xyz && sortSpatially(xyz, mode & Mode.renumbered ? 1 : LEAF_SIZE);
  const stars = new Stars(cornersOf(cells, sorted && invert(sorted)), pointCount, xyz), streams = new Streams();
  const reached = new Reached(streams.global, pointCount, mode === Mode.renumbered);
  advanceFront(streams, reached, xyz && new PointTree(xyz), stars.count, stars);

  const order = { cells: stars.cells, rotations: stars.rotations };
  if (cells.types.includes(CellType.tetra10)) encodeMidNodes(streams, arrange(cells, order), reached, mode);
  const writer = new ByteWriter();
  writer.byte(mode);
  writer.varint(stars.count);
  streams.finish(writer);
  const points = mode & Mode.renumbered ? sorted ?? reached.order.subarray(0, reached.count) : undefined;
  return { ...order, points, data: writer.finish(), uses: xyz && { points: true } };
}

/** Where the points are renumbered, the mid-side nodes join `reached` in the order that they are coded. */
function encodeMidNodes({ control, global }: Streams, cells: Cells, reached: Reached, mode: number): void {
  const { ranks } = reached, { indices } = cells, isRenumbered = mode === Mode.renumbered;
  const corners = cornersOf(cells, isRenumbered ? Uint32Array.from(ranks, (rank) => rank - 1) : undefined);
  if (isRenumbered) {
    forEachMidNode(cells, corners, ranks.length, (at) => ranks[indices[at]] || reached.add(indices[at]));
    for (let i = 0; i < indices.length; i++) indices[i] = ranks[indices[i]] - 1;
  }
  codeTypes(control, cells.types);
  codeMidNodes(global, cells, corners, ranks.length);
}
