// The encoder's side of the walk: it finds the faces in the file, and notes the order in which they are met.

import type { Cells } from "../../../core/mesh/mesh.ts";
import { type Answers, UNMET } from "../decoder/answers.ts";

/** Answers the questions that the decoder reads the answers to. */
export class Guide implements Answers {
  /** The file's cell for each face of the walk, and the corner that it starts at. */
  readonly cells: Uint32Array;
  readonly rotations: Uint32Array;
  /** The file's number for each point of the walk. */
  readonly points: Uint32Array;
  type = 0;
  size = 0;
  flipped = 0;
  readonly #file: Cells;
  readonly #cellOfCorner: Uint32Array;
  readonly #twins: Int32Array;
  /** For each edge of the walk, the file's edge beyond it, or -1. */
  readonly #beyond: Int32Array;
  readonly #places: Int32Array;
  readonly #isVisited: Uint8Array;
  #count = 0;
  #seed = 0;
  #start = 0;
  #rotation = 0;

  constructor(file: Cells, faceCount: number, pointCount: number) {
    const { types, offsets, indices } = this.#file = file, cellOfCorner = new Uint32Array(indices.length);
    this.cells = new Uint32Array(faceCount);
    this.rotations = new Uint32Array(faceCount);
    this.points = new Uint32Array(pointCount);
    this.#places = new Int32Array(pointCount).fill(UNMET);
    this.#isVisited = new Uint8Array(types.length);
    // The ends of the edges are needed only to pair them, so their array is used again.
    const ends = this.#beyond = new Int32Array(indices.length);
    for (let cell = 0, corner = 0; cell < types.length; cell++) {
      const start = corner, end = offsets[cell + 1];
      if (end - start < 3) this.#isVisited[cell] = 1;
      for (; corner < end; corner++) {
        cellOfCorner[corner] = cell;
        ends[corner] = indices[corner + 1 < end ? corner + 1 : start];
      }
    }
    this.#cellOfCorner = cellOfCorner;
    this.#twins = pairEdges(indices, ends, pointCount);
  }

  start(first: number): void {
    while (this.#isVisited[this.#seed]) this.#seed++;
    this.#enter(this.#seed, this.#file.offsets[this.#seed], 0, first);
  }

  cross(gate: number, from: number, first: number): number {
    const edge = this.#beyond[gate];
    if (edge < 0 || this.#isVisited[this.#cellOfCorner[edge]]) return 0;
    this.#enter(this.#cellOfCorner[edge], edge, this.#file.indices[edge] === this.points[from] ? 1 : 0, first);
    return 1;
  }

  point(k: number): number {
    return this.#places[this.#file.indices[this.#corner(k)]];
  }

  meet(k: number, number: number): void {
    const point = this.points[number] = this.#file.indices[this.#corner(k)];
    this.#places[point] = number;
  }

  #enter(cell: number, edge: number, flipped: number, first: number): void {
    const { types, offsets } = this.#file, start = this.#start = offsets[cell];
    const size = this.size = offsets[cell + 1] - start;
    this.type = types[cell];
    this.flipped = flipped;
    this.#isVisited[cell] = 1;
    this.cells[this.#count] = cell;
    this.rotations[this.#count++] = this.#rotation = flipped ? (edge - start + 1) % size : edge - start;
    for (let k = 0; k < size; k++) this.#beyond[first + k] = this.#twins[this.#corner(k + flipped)];
  }

  #corner(k: number): number {
    const place = this.#rotation + (this.flipped ? this.size - k : k);
    return this.#start + (place < this.size ? place : place - this.size);
  }
}

/** For each edge another with the same two points, or -1. Where more than two meet, they are paired as they come. */
function pairEdges(starts: Uint32Array, ends: Int32Array, pointCount: number): Int32Array {
  // Until an edge is paired, its entry links the edges that have the same lower point.
  const twins = new Int32Array(starts.length), heads = new Int32Array(pointCount).fill(-1);
  for (let edge = 0; edge < starts.length; edge++) {
    const low = Math.min(starts[edge], ends[edge]);
    twins[edge] = heads[low];
    heads[low] = edge;
  }
  const waiting = new Int32Array(pointCount).fill(-1);
  for (let low = 0; low < pointCount; low++) {
    for (let edge = heads[low], link = 0; edge >= 0; edge = link) {
      const high = starts[edge] ^ ends[edge] ^ low, other = waiting[high];
      const isPair = other >= 0 && (starts[other] ^ ends[other]) === (low ^ high);
      link = twins[edge];
      twins[edge] = isPair ? other : -1;
      waiting[high] = isPair ? -1 : edge;
      if (isPair) twins[other] = edge;
    }
  }
  return twins;
}
