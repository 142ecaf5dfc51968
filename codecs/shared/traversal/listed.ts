// Cells of any kind in their own order, node by node.

import type { CellBuilder } from "../../../core/mesh/cells.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { IntegerModel } from "../entropy/integer_model.ts";
import type { RangeCoder } from "../entropy/range_coder.ts";
import { damaged, sizeOf } from "./arrange.ts";
import { fold } from "./chooser.ts";
import { Decisions } from "./decisions.ts";
import { bitLength } from "./free_set.ts";

/** The node is the one as many corners back as at this node of the previous cell, or two cells before. */
const AS_BEFORE = 0, AS_EARLIER = 1;
/** It follows the last point that was not used before. */
const FRESH = 2;
/** It lies as far from this node of the previous cell as the node before it does from its own. */
const PARALLEL = 3;
/** It was last used some corners back. */
const USED = 4;
/** It is a step from this node of the previous cell, or from the node before it. */
const DOWN = 5, ACROSS = 6;
/** Nodes further on in a cell share their contexts. */
const SLOTS = 32;
const TYPE = 3 * SLOTS, SIZE = TYPE + 1;

/** Adds cells to `builder` until it has `count`, with at most `corners` corners. The encoder gives the `cells`. */
export function codeListed(
  coder: RangeCoder,
  pointCount: number,
  count: number,
  corners: number,
  builder: CellBuilder,
  cells?: Cells,
): void {
  const integers = new IntegerModel(SIZE + 1), nodes = new NodeModel(pointCount, corners - builder.corners, integers);
  for (let cell = 0, type = 0, size = 0, corner = 0; builder.count < count; cell++) {
    type = type + integers.signed(coder, TYPE, cells ? cells.types[cell] - type : 0) & 255;
    size += integers.signed(coder, SIZE, cells ? sizeOf(cells, cell) - size : 0);
    if (size < 0 || builder.corners + size > corners) throw damaged();
    for (let k = 0; k < size; k++) builder.node(nodes.code(coder, k, size, cells ? cells.indices[corner++] : 0));
    builder.close(type);
  }
}

class NodeModel {
  readonly #integers: IntegerModel;
  readonly #ways: Decisions;
  readonly #points: Uint32Array;
  /** For each point, 1 plus its last corner, or 0. */
  readonly #lastUses: Uint32Array;
  /** For each corner, how far back its point was last used, or 0. */
  readonly #distances: Uint32Array;
  /** For each slot its last ways, and the last ways of any slot, three bits each. */
  readonly #columns = new Int32Array(SLOTS);
  #history = 0;
  #corner = 0;
  #fresh = 0;
  readonly #guesses = new Float64Array(USED);

  constructor(pointCount: number, corners: number, integers: IntegerModel) {
    this.#integers = integers;
    this.#ways = new Decisions(3, ACROSS, corners);
    this.#points = new Uint32Array(corners);
    this.#distances = new Uint32Array(corners);
    this.#lastUses = new Uint32Array(pointCount);
  }

  code(coder: RangeCoder, k: number, size: number, wanted: number): number {
    const corner = this.#corner, slot = Math.min(k, SLOTS - 1), guesses = this.#guesses, lastUses = this.#lastUses;
    const above = this.#back(size), before = this.#back(1), distances = this.#distances;
    guesses[AS_BEFORE] = corner < size ? 0 : this.#back(distances[corner - size]);
    guesses[AS_EARLIER] = corner < 2 * size ? 0 : this.#back(distances[corner - 2 * size]);
    guesses[FRESH] = this.#fresh + 1;
    guesses[PARALLEL] = above + before - this.#back(size + 1);

    const distance = lastUses[wanted] ? corner + 1 - lastUses[wanted] : 0;
    const down = Math.abs(wanted - above), across = Math.abs(wanted - before);
    let way = guesses.indexOf(wanted);
    if (way < 0) {
      const isRecent = distance > 0 && bitLength(distance) <= bitLength(Math.min(down, across)) + 2;
      way = isRecent ? USED : down < across ? DOWN : ACROSS;
    }
    way = this.#codeWay(coder, slot, way);

    const context = (way - USED) * SLOTS + slot, from = way === DOWN ? above : before;
    let point: number;
    if (way < USED) point = guesses[way];
    else if (way === USED) point = this.#back(this.#integers.unsigned(coder, context, distance));
    else point = from + this.#integers.signed(coder, context, wanted - from) >>> 0;
    if (point < 0 || point >= lastUses.length) throw damaged();
    if (lastUses[point]) distances[corner] = corner + 1 - lastUses[point];
    else this.#fresh = point;
    lastUses[point] = ++this.#corner;
    return this.#points[corner] = point;
  }

  #codeWay(coder: RangeCoder, slot: number, wanted: number): number {
    const ways = this.#ways, column = this.#columns[slot], history = this.#history;
    ways.context(0, (history & 63) << 5 | slot);
    ways.context(1, (column & 0xfff) << 5 | slot);
    ways.context(2, fold(history & 0xffffff, (column & 63) << 5 | slot));
    let way = 0;
    while (way < ACROSS && !ways.holds(coder, way, way === wanted)) way++;
    this.#columns[slot] = column << 3 | way;
    this.#history = history << 3 | way;
    return way;
  }

  /** The point some corners back, or 0 if there is none. */
  #back(distance: number): number {
    return distance > 0 && distance <= this.#corner ? this.#points[this.#corner - distance] : 0;
  }
}
