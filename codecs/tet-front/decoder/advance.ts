// The traversal of Sukov, "A compression method for a topology of tetrahedral meshes" (2018), for both encoder and
// decoder. The paper takes triangles in the order that they joined the front. Here points are taken in that order,
// and all the cells around one are coded together, which keeps the work within a few cache lines.

import { damaged } from "../../shared/traversal/arrange.ts";
import { BitModel } from "../../shared/entropy/range_coder.ts";
import { ApexCoder, BORDER } from "./apex.ts";
import { Front } from "./front.ts";
import { Gate } from "./gate.ts";
import type { PointTree } from "./point_tree.ts";
import type { Reached } from "./reached.ts";
import type { Streams } from "./streams.ts";

/** What the encoder knows and the decoder does not. Each cell is handed out once. */
export interface Source {
  /** 1 if the cell that was last handed out is listed as a mirror image of its gate and apex. */
  readonly flipped: number;
  /** Gives the corners of a cell to start a front from. */
  seed(points: Int32Array): void;
  /** Says that the gates to come are at this point. */
  focus(point: number): void;
  /** The fourth corner of a cell on the focus, `b` and `c`, or `BORDER`. */
  apex(b: number, c: number): number;
}

/** The context of a seed's orientation; that of any other cell is the orientation of the cell behind its gate. */
const SEED = 2;

/** Codes the corners of `count` tetrahedra. The encoder gives their source, and the decoder an array to fill. */
export function advanceFront(
  streams: Streams,
  reached: Reached,
  tree: PointTree | undefined,
  count: number,
  source?: Source,
  corners?: Uint32Array,
): void {
  const front = new Front(reached.ranks.length), gate = new Gate(front), { points } = gate;
  const apexes = new ApexCoder(streams, front, gate, reached, tree), flips = new BitModel(SEED + 1, 1023);
  const seed = new Int32Array(4);
  for (let cell = 0, done = 0; cell < count;) {
    if (done === reached.count) {
      source?.seed(seed);
      for (let k = 0; k < 4; k++) seed[k] = reached.codeAny(k, seed[k]);
      const a = seed[0], b = seed[1], c = seed[2], d = seed[3];
      if (a === b || a === c || a === d || b === c || b === d || c === d) throw damaged();
      const flipped = streams.control.bit(flips, SEED, source ? source.flipped : 0);
      if (corners) store(corners, cell, seed, d, flipped);
      cell++;
      if (done === reached.count) continue;
      front.add(a, c, b, 0, 0, 0, flipped);
      front.add(a, b, d, 1, 1, 0, flipped);
      front.add(b, c, d, 1, 1, 0, flipped);
      front.add(c, a, d, 1, 1, 0, flipped);
      continue;
    }
    // A point is the focus once. Cells that meet it later, in another piece, are reached through their other points.
    const focus = reached.order[done++];
    tree?.remove(focus);
    if (!front.firsts[focus]) continue;
    source?.focus(focus);
    apexes.focus(focus);
    while (front.firsts[focus] && cell < count) {
      gate.open(focus);
      const apex = apexes.code(source ? source.apex(points[1], points[2]) : BORDER);
      if (apex === BORDER) continue;
      if (apex === focus || apex === points[1] || apex === points[2]) throw damaged();
      const flipped = streams.control.bit(flips, gate.flipped, source ? source.flipped : 0);
      if (corners) store(corners, cell, points, apex, flipped);
      cell++;
      gate.advance(apex, flipped);
    }
  }
}

function store(corners: Uint32Array, cell: number, base: Int32Array, apex: number, flipped: number): void {
  corners[4 * cell] = base[0];
  corners[4 * cell + 1] = base[1 + flipped];
  corners[4 * cell + 2] = base[2 - flipped];
  corners[4 * cell + 3] = apex;
}
