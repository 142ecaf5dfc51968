// The `order` section: the way from the cells as a traversal yields them back to the file's. It goes through the file
// and codes, for each place, which cell is there, how it is turned, and the numbers of the points that are new.

import { invert } from "../../../core/arrays/arrays.ts";
import { shapeOf } from "../../../core/mesh/cell_types.ts";
import type { Cells, Reordering } from "../../../core/mesh/mesh.ts";
import { RangeCoder } from "../entropy/range_coder.ts";
import { arrange, damaged, sizeOf } from "./arrange.ts";
import { byCorners, followCorners } from "./curved_nodes.ts";
import { NextCell } from "./next_cell.ts";
import { Numbering } from "./numbering.ts";
import { NONE, Progress } from "./progress.ts";
import { TurnModel } from "./turns.ts";

/** The traversal keeps the file's point numbers. */
const IS_NUMBERED = 1;
/** The extra nodes of curved cells are numbered last; see curved_nodes.ts. */
const DEFERS_NODES = 2;

/** What only the encoder knows. */
interface Answers extends Reordering {
  flags: number;
  /** The traversal's cell for each place. */
  placed: Uint32Array;
}

/** Stores the order of `file`, for a decoder that has the cells which `reordering` makes of it. */
export function encodeOrder(
  file: Cells,
  { points, cells, rotations }: Reordering & { cells: Uint32Array },
  pointCount: number,
): Uint8Array {
  const coder = new RangeCoder(), visited = arrange(file, { cells, rotations, places: points && invert(points) });
  const flags = !points ? IS_NUMBERED : followCorners(file) ? DEFERS_NODES : 0;
  codeOrder(coder, visited, file, pointCount, { flags, placed: invert(cells), points, rotations });
  return coder.finish();
}

/** Fills `file.indices` from the cells as the traversal yields them. */
export function decodeOrder(bytes: Uint8Array, visited: Cells, file: Cells, pointCount: number): void {
  const numbers = codeOrder(new RangeCoder(bytes), visited, file, pointCount), { indices } = file;
  for (let corner = 0; corner < indices.length; corner++) indices[corner] = numbers[indices[corner]];
}

/** Returns the file's number for each point. Decoding, it fills `file.indices` with the traversal's. */
function codeOrder(coder: RangeCoder, visited: Cells, file: Cells, pointCount: number, answers?: Answers): Int32Array {
  const flags = coder.bits(2, answers?.flags ?? 0);
  const progress = new Progress(visited, pointCount, (flags & IS_NUMBERED) !== 0), { numbers } = progress;
  const nextCell = new NextCell(progress), turns = new TurnModel(progress);
  const numbering = new Numbering(progress), points = answers?.points;
  for (let place = 0; place < file.types.length; place++) {
    const type = file.types[place], size = sizeOf(file, place), start = file.offsets[place];
    const cell = nextCell.code(coder, answers ? answers.placed[place] : 0);
    if (visited.types[cell] !== type || sizeOf(visited, cell) !== size) throw damaged();
    const rotation = turns.code(coder, cell, answers?.rotations ? answers.rotations[cell] : 0);
    const nodes = progress.hold(cell, rotation),
      deferred = flags & DEFERS_NODES ? shapeOf(type)?.between.length ?? 0 : 0;
    for (let k = 0; k < size - deferred; k++) {
      if (numbers[nodes[k]] === NONE) numbering.code(coder, nodes[k], k, points ? points[nodes[k]] : 0);
    }
    if (!answers) { for (let k = 0; k < size; k++) file.indices[start + k] = nodes[k]; }
    progress.advance(cell);
  }
  if (flags & DEFERS_NODES) {
    for (const point of byCorners(visited, numbers)) numbering.code(coder, point, NONE, points ? points[point] : 0);
  }
  return numbers;
}
