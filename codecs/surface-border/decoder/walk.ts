// Grows a surface face by face across its border. The gate is the edge of the border that the next face is attached to,
// and a wall is an edge with no face beyond it. The encoder and the decoder run the same walk. The encoder's `Guide`
// looks up the answers in the mesh.

import type { CellLayout } from "../../../core/mesh/cells.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged, kindOf, sizeOf } from "../../shared/traversal/arrange.ts";
import { type Answers, UNMET } from "./answers.ts";
import { Border } from "./border.ts";
import { AFTER, BEFORE, ELSEWHERE, NEW, StepModel } from "./steps.ts";

/** How far along the border, each way, a point is looked for. */
const REACH = 48;
/** The contexts of the integers. Those of the points of a face without a gate come last. */
const TYPE = 0, SIZE = 1, ALONG = 2, AGE = 3, SEED = 4;

/** How many faces of three or more corners there are, how many corners they have, and their kind if they have one. */
export function census(layout: CellLayout): { faces: number; corners: number; kind: number } {
  let faces = 0, corners = 0, kind = 0;
  for (let cell = 0; cell < layout.types.length; cell++) {
    if (sizeOf(layout, cell) < 3) continue;
    kind = faces++ === 0 || kind === kindOf(layout, cell) ? kindOf(layout, cell) : 0;
    corners += sizeOf(layout, cell);
  }
  return { faces, corners, kind };
}

/** One run of the walk. */
export class SurfaceWalk {
  /** How many points it has met. */
  pointCount = 0;
  readonly #coder: RangeCoder;
  readonly #guide?: Answers;
  readonly #census: ReturnType<typeof census>;
  readonly #border: Border;
  readonly #steps: StepModel;
  readonly #crossings = new BitModel(64, 1023);
  readonly #flips = new BitModel(2, 1023);
  readonly #kinds = new BitModel(1024);
  readonly #integers = new IntegerModel(SEED + 3);
  /** For each corner, 1 if the walk went round its face backward. */
  readonly #flipped: Uint8Array;
  /** The last two kinds of face that differ. */
  #kind = 0;
  #otherKind = 0;

  constructor(coder: RangeCoder, layout: CellLayout, pointCount: number, guide?: Answers, mixes = false) {
    this.#coder = coder;
    this.#guide = guide;
    this.#census = census(layout);
    this.#border = new Border(this.#census.corners, pointCount);
    this.#flipped = new Uint8Array(this.#census.corners);
    this.#steps = new StepModel(this.#border, coder.bits(1, Number(mixes)) === 1);
  }

  /** Codes all faces, and returns them. */
  run(): Cells {
    const { faces, corners } = this.#census, border = this.#border, indices = border.points, flipped = this.#flipped;
    const types = new Uint8Array(faces), offsets = new Uint32Array(faces + 1);
    for (let face = 0, first = 0; face < faces; face++) {
      const gate = this.#findGate(first), kind = this.#census.kind || this.#codeKind(gate);
      const size = Math.floor(kind / 256), last = first + size - 1;
      if (size < 3 || last >= corners) throw damaged();
      if (gate < 0) border.start(this.#codePoint(0, SEED), this.#codePoint(1, SEED + 1), first, last);
      else {
        const isFlipped = this.#coder.bit(this.#flips, flipped[gate], this.#guide?.flipped ?? 0);
        if (isFlipped) flipped.fill(1, first, last + 1);
        border.cross(gate, first, last);
      }
      for (let k = 2; k < size; k++) {
        if (gate < 0) border.extend(first + k, last, this.#codePoint(k, SEED + 2), -1);
        else this.#codeCorner(first, k, size);
      }
      border.close(first, last);
      types[face] = kind;
      offsets[face + 1] = first = last + 1;
    }
    for (let face = 0; face < faces; face++) {
      if (flipped[offsets[face]]) indices.subarray(offsets[face] + 1, offsets[face + 1]).reverse();
    }
    return { types, offsets, indices };
  }

  /** The next edge that has a face beyond it, or -1 if the face starts a component. */
  #findGate(first: number): number {
    const border = this.#border, { points, next, previous, angles } = border, guide = this.#guide;
    for (let gate = border.nextGate(); gate >= 0; gate = border.nextGate()) {
      const context = angles[points[gate]] << 2 | border.isWall(previous[gate]) << 1 | border.isWall(next[gate]);
      if (this.#coder.bit(this.#crossings, context, guide ? guide.cross(gate, points[gate], first) : 0)) return gate;
      border.wall(gate);
    }
    guide?.start(first);
    return -1;
  }

  #codeKind(gate: number): number {
    const { points, next, angles } = this.#border, coder = this.#coder, guide = this.#guide, last = this.#kind;
    const kind = guide ? 256 * guide.size + guide.type : 0;
    const context = (gate < 0 ? 0 : angles[points[gate]] << 4 | angles[points[next[gate]]]) << 2 | last >> 7 & 2;
    if (coder.bit(this.#kinds, context, kind === last ? 1 : 0)) return last;
    this.#kind = coder.bit(this.#kinds, context + 1, kind === this.#otherKind ? 1 : 0)
      ? this.#otherKind
      : 256 * this.#integers.unsigned(coder, SIZE, guide?.size ?? 0) +
        this.#integers.unsigned(coder, TYPE, guide?.type ?? 0);
    this.#otherKind = last;
    return this.#kind;
  }

  #codeCorner(first: number, k: number, size: number): void {
    const border = this.#border, { points, next, previous } = border, last = first + size - 1, left = size - k;
    // If the face follows the border from here to its end, this corner lies as many edges on as it has corners left.
    let after = next[last];
    for (let i = Math.min(left, 4); i > 0; i--) after = next[after];
    const wanted = this.#guide ? this.#guide.point(k) : UNMET, before = points[previous[last]];
    const known = wanted === UNMET ? NEW : wanted === before ? BEFORE : wanted === points[after] ? AFTER : ELSEWHERE;
    const step = this.#steps.code(this.#coder, last, size === 3 ? 0 : Math.min(left, 3), known);
    if (step === BEFORE) border.extend(first + k, last, before, -1);
    else if (step === NEW) border.extend(first + k, last, this.#meet(k), -1);
    else if (step === AFTER) border.extend(first + k, last, points[after], left > 1 ? after : -1);
    else {
      const along = this.#integers.signed(this.#coder, ALONG, this.#guide ? this.#search(last, wanted) : 0);
      if (Math.abs(along) > REACH) throw damaged();
      let edge = last;
      for (let i = Math.abs(along); i > 0; i--) edge = along > 0 ? next[edge] : previous[edge];
      const point = along ? points[edge] : this.#codePoint(k, AGE);
      border.extend(first + k, last, point, along ? edge : border.edgeFrom(point));
    }
  }

  /** How many edges on (or back, if negative) the border reaches the point, or 0 if it is out of reach. */
  #search(edge: number, point: number): number {
    const { points, next, previous } = this.#border;
    for (let i = 1, on = next[edge], back = previous[edge]; i <= REACH; i++, on = next[on], back = previous[back]) {
      if (points[back] === point) return -i;
      if (points[on] === point) return i;
    }
    return 0;
  }

  /** Codes corner `k` by how long ago its point was met. */
  #codePoint(k: number, context: number): number {
    const wanted = this.#guide ? this.#guide.point(k) : UNMET;
    const age = this.#integers.unsigned(this.#coder, context, wanted === UNMET ? 0 : this.pointCount - wanted);
    if (age > this.pointCount) throw damaged();
    return age ? this.pointCount - age : this.#meet(k);
  }

  #meet(k: number): number {
    if (this.pointCount === this.#border.angles.length) throw damaged();
    this.#guide?.meet(k, this.pointCount);
    return this.pointCount++;
  }
}
