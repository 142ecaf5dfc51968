// The faces of polyhedra. A face is mostly the points that its cell shares with a neighbour, and its edges are mostly
// the pairs of those that a third cell has too.

import { endsEarly } from "../../../core/bytes/bytes.ts";
import { CellType } from "../../../core/mesh/cell_types.ts";
import type { Codec, Context } from "../../../core/plugins/codec.ts";
import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, RangeCoder } from "../../shared/entropy/range_coder.ts";
import { Contacts, MAX_POINTS } from "./contacts.ts";

/** Decodes the faces that `shared-faces` stored. */
export const decodeSharedFaces: Codec["decode"] = ({ data }, values, _, context) => {
  codeFaces(new RangeCoder(data), values as Uint32Array, context);
};

/** Writes `faces`, or fills it. */
export function codeFaces(coder: RangeCoder, faces: Uint32Array, { cells, pointCount }: Context): void {
  const model = new FaceModel(coder, faces, new Contacts(cells!, pointCount));
  cells!.types.forEach((type, cell) => type === CellType.polyhedron && model.polyhedron(cell));
}

/** The number of contexts in which a candidate is asked for. */
const KINDS = 1 << 10;

class FaceModel {
  readonly #coder: RangeCoder;
  readonly #faces: Uint32Array;
  readonly #contacts: Contacts;
  readonly #flags = new BitModel(64);
  /** How often a candidate of each kind was right, and the same for each turn in which it was asked for. */
  readonly #ranks = new BitModel(3 * KINDS);
  readonly #answers = new BitModel(3 * KINDS * 4);
  readonly #strangers = new IntegerModel();
  /** For each pair of corners, the last polyhedron with an edge from the first to the second, plus 1. */
  readonly #edges = new Int32Array(MAX_POINTS * MAX_POINTS);
  /** By the number of points: the choices that were made in the last such polyhedron. */
  readonly #habits: number[][] = [];
  /** By a polyhedron that is still to come, and then by its neighbour: where the face between them is. */
  readonly #twins = new Map<number, Map<number, number>>();
  readonly #candidates: number[] = [];
  readonly #kinds: number[] = [];
  #habit: number[] = [];
  #choices: number[] = [];
  /** The edges of this polyhedron that only one face has so far. */
  #open = 0;
  /** The last point that was coded. */
  #point = 0;
  #at = 0;

  constructor(coder: RangeCoder, faces: Uint32Array, contacts: Contacts) {
    this.#coder = coder;
    this.#faces = faces;
    this.#contacts = contacts;
  }

  polyhedron(cell: number): void {
    const faces = this.#faces, contacts = this.#contacts, start = this.#take(), twins = this.#twins.get(cell);
    contacts.moveTo(cell);
    const { neighbours, points } = contacts;
    this.#habit = this.#habits[points.length] ?? [];
    this.#choices = this.#habits[points.length] = [];
    this.#open = 0;
    let count = 0, used = 0, last = -1;
    for (; this.#flag(this.#open > 0 ? 0 : count > 0 ? 1 : 2, count < faces[start]); count++) {
      const side = this.#side(cell, used, last), other = neighbours[side];
      if (side >= 0) used |= 1 << (last = side);
      if (other > cell && contacts.isPolyhedron(other)) {
        this.#twins.set(other, (this.#twins.get(other) ?? new Map()).set(cell, this.#at));
      }
      this.#face(cell + 1, side, twins?.get(other));
    }
    faces[start] = count;
    this.#twins.delete(cell);
  }

  /** The place among the neighbours of the one across the next face, or -1. */
  #side(cell: number, used: number, last: number): number {
    const { neighbours, sizes, masks, points } = this.#contacts, faces = this.#faces, size = faces[this.#at];
    let holders = this.#coder.decoding ? 0 : ~used;
    for (let i = 1; i <= size && holders; i++) holders &= masks[points.indexOf(faces[this.#at + i])];
    const side = sizes.findIndex((shared, i) => shared === size && holders >> i & 1);
    const wasBelow = last < 0 ? 0 : neighbours[last] < cell ? 1 : 2;
    let left = 0, above = 0;
    neighbours.forEach((other, i) => {
      if (used >> i & 1) return;
      const rank = Math.min(2, other > cell ? above++ : left);
      this.#offer(
        i,
        wasBelow | rank << 2 | +(other > cell) << 4 | +(i > last) << 5 | +(sizes[i] > 3) << 6 | +(i === last + 1) << 7,
      );
      left++;
    });
    this.#offer(-1, wasBelow | 3 << 2 | Math.min(3, above) << 4 | Math.min(3, left) << 6);
    return this.#choose(0, side)!;
  }

  /** `twin` is where the neighbour lists the same face. */
  #face(stamp: number, side: number, twin: number | undefined): void {
    const { points, masks, edgeMasks, sizes } = this.#contacts, faces = this.#faces, edges = this.#edges;
    const start = this.#take(), bit = side < 0 ? 0 : 1 << side, taken: number[] = [];
    const ring = twin === undefined ? undefined : faces.subarray(twin + 1, twin + 1 + faces[twin]);
    const stateOf = (from: number, to: number): number =>
      edges[from * MAX_POINTS + to] === stamp ? 2 : +(edges[to * MAX_POINTS + from] === stamp);
    const join = (from: number, to: number): void => {
      if (from < 0 || to < 0) return;
      this.#open += stateOf(from, to) === 1 ? -1 : 1;
      edges[from * MAX_POINTS + to] = stamp;
    };
    let size = 0, last = -1, first = -1;
    while (
      bit ? size < sizes[side] : this.#flag(
        3 + 3 * Math.min(size, 7) + (first < 0 || last < 0 ? 0 : stateOf(last, first)),
        size < faces[start],
      )
    ) {
      const at = this.#take(), place = size > 0 && ring ? ring.indexOf(faces[at - 1]) : 0;
      const ahead = ring?.[size > 0 ? (place + 1) % ring.length : 0], behind = ring?.at(place - 1);
      for (let corner = 0, rank = 0; corner < points.length; corner++) {
        if (bit & ~masks[corner] || taken[corner]) continue;
        const echo = !ring ? 0 : points[corner] === behind ? 1 : points[corner] === ahead ? 2 : 3;
        let kind = Math.min(7, rank++) | Math.min(3, bit && sizes[side] - 3) << 3;
        if (last >= 0) {
          const common = masks[last] & masks[corner] & ~bit;
          kind = stateOf(last, corner) | (common & common - 1 ? 2 : common && 1) << 2 |
            (edgeMasks[last] & edgeMasks[corner] && 16) | +!bit << 5 | +(size > 1) << 6;
        }
        this.#offer(corner, kind | echo << 7);
      }
      const corner = this.#choose(last < 0 ? 1 : 2, points.indexOf(faces[at])) ?? -1;
      faces[at] = corner >= 0
        ? points[corner]
        : this.#point + this.#strangers.signed(this.#coder, 0, faces[at] - this.#point | 0);
      this.#point = faces[at];
      if (size++ === 0) first = corner;
      if (corner >= 0) taken[corner] = 1;
      join(last, corner);
      last = corner;
    }
    join(last, first);
    faces[start] = size;
  }

  #offer(candidate: number, kind: number): void {
    this.#candidates.push(candidate);
    this.#kinds.push(kind << 1 | +(candidate === this.#habit[this.#choices.length]));
  }

  /** Asks for the offered candidates, the most promising first. Gives undefined if none is `wanted`. */
  #choose(question: number, wanted: number): number | undefined {
    const candidates = this.#candidates, kinds = this.#kinds, ranks = this.#ranks, base = question * KINDS;
    let chosen: number | undefined;
    for (let left = candidates.length, turn = 0; left > 0 && chosen === undefined; turn++) {
      let best = 0;
      for (let i = 1; i < left; i++) if (ranks.chance(base + kinds[i]) > ranks.chance(base + kinds[best])) best = i;
      const kind = base + kinds[best], context = 4 * kind + (left === 1 ? 3 : left === 2 ? 2 : Math.min(turn, 1));
      const isRight = this.#coder.bit(this.#answers, context, +(candidates[best] === wanted));
      ranks.update(kind, isRight);
      if (isRight) chosen = candidates[best];
      candidates[best] = candidates[--left];
      kinds[best] = kinds[left];
    }
    candidates.length = kinds.length = 0;
    this.#choices.push(chosen ?? -1);
    return chosen;
  }

  #flag(context: number, isSet: boolean): number {
    return this.#coder.bit(this.#flags, context, +isSet);
  }

  /** The place of the next word. */
  #take(): number {
    if (this.#at >= this.#faces.length) throw endsEarly();
    return this.#at++;
  }
}
