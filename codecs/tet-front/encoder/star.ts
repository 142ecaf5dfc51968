// The encoder's view of the mesh. The paper builds the dual graph; here the cells around one point at a time are
// hashed by their faces, which reads each cell once and takes half the memory.

import { CellType } from "../../../core/mesh/cell_types.ts";
import { type Incidence, incidenceOf } from "../../../core/geometry/incidence.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import { rotationsOf } from "../../../core/geometry/rotations.ts";
import type { Source } from "../decoder/advance.ts";
import { BORDER } from "../decoder/apex.ts";
import { SEARCH_LIMIT } from "../decoder/front.ts";

// An entry is a face at the focus: its other two points, the cell, the places of the three points, and the next entry.
const ONE = 0, OTHER = 1, CELL = 2, PLACES = 3, NEXT = 4, ENTRY = 5;

/** Hands out the cells as the front reaches them, and records their order. */
export class Stars implements Source {
  /** The number of cells with four different corners. The others are left out. */
  readonly count: number;
  readonly cells: Uint32Array;
  readonly rotations: Uint32Array;
  flipped = 0;
  readonly #corners: Uint32Array;
  readonly #coordinates?: Float64Array;
  readonly #incidence: Incidence;
  readonly #isTaken: Uint8Array;
  /** By the places of the first three corners, two bits each: the rotation, or -1 for a mirror image. */
  readonly #rotationAt = new Int8Array(64).fill(-1);
  #entries = new Int32Array(0);
  #buckets = new Int32Array(0);
  #shift = 0;
  #taken = 0;
  #nextSeed = 0;

  /** `tetrahedra` has four corners a cell. */
  constructor(tetrahedra: Cells, pointCount: number, coordinates?: Float64Array) {
    const corners = this.#corners = tetrahedra.indices;
    this.#coordinates = coordinates;
    this.#incidence = incidenceOf(tetrahedra, pointCount);
    this.#isTaken = new Uint8Array(corners.length / 4);
    this.count = 0;
    for (let at = 0; at < corners.length; at += 4) {
      const a = corners[at], b = corners[at + 1], c = corners[at + 2], d = corners[at + 3];
      if (a === b || a === c || a === d || b === c || b === d || c === d) this.#isTaken[at / 4] = 1;
      else this.count++;
    }
    this.cells = new Uint32Array(this.count);
    this.rotations = new Uint32Array(this.count);
    rotationsOf(CellType.tetra).forEach(([a, b, c], rotation) => this.#rotationAt[a << 4 | b << 2 | c] = rotation);
  }

  seed(points: Int32Array): void {
    const cell = this.#nextSeed = this.#isTaken.indexOf(0, this.#nextSeed), corners = this.#corners, at = 4 * cell;
    for (let k = 0; k < 4; k++) points[k] = corners[at + k];
    const isInverted = this.#coordinates !== undefined && volume(this.#coordinates, points) < 0;
    if (isInverted) {
      points[1] = corners[at + 2];
      points[2] = corners[at + 1];
    }
    this.#take(cell, 0, isInverted ? 2 : 1, isInverted ? 1 : 2);
  }

  focus(point: number): void {
    const { starts, cells } = this.#incidence, corners = this.#corners, size = starts[point + 1] - starts[point];
    this.#shift = Math.clz32(size) - 1;
    const bucketCount = 1 << 32 - this.#shift;
    if (this.#buckets.length < bucketCount) {
      this.#buckets = new Int32Array(bucketCount);
      this.#entries = new Int32Array(2 * ENTRY * bucketCount);
    }
    const buckets = this.#buckets, entries = this.#entries;
    for (let i = 0; i < bucketCount; i++) buckets[i] = 0;
    for (let i = starts[point], end = ENTRY; i < starts[point + 1]; i++) {
      const cell = cells[i], at = 4 * cell;
      if (this.#isTaken[cell]) continue;
      let place = 0;
      while (corners[at + place] !== point) place++;
      for (let k = 1; k <= 3; k++, end += ENTRY) {
        const first = place ^ k, second = place ^ k % 3 + 1;
        const one = corners[at + first], other = corners[at + second], bucket = this.#bucketOf(one, other);
        entries[end + ONE] = one;
        entries[end + OTHER] = other;
        entries[end + CELL] = cell;
        entries[end + PLACES] = place << 4 | first << 2 | second;
        entries[end + NEXT] = buckets[bucket];
        buckets[bucket] = end;
      }
    }
  }

  apex(b: number, c: number): number {
    const entries = this.#entries, bucket = this.#bucketOf(b, c);
    let at = this.#buckets[bucket];
    while (at && this.#isTaken[entries[at + CELL]]) at = this.#buckets[bucket] = entries[at + NEXT];
    for (let left = SEARCH_LIMIT; at && left--; at = entries[at + NEXT]) {
      const one = entries[at + ONE], other = entries[at + OTHER], cell = entries[at + CELL];
      if (!(one === b && other === c || one === c && other === b) || this.#isTaken[cell]) continue;
      const places = entries[at + PLACES], place = places >> 4, first = places >> 2 & 3, second = places & 3;
      this.#take(cell, place, one === b ? first : second, one === b ? second : first);
      return this.#corners[4 * cell + (place ^ first ^ second)];
    }
    return BORDER;
  }

  #bucketOf(one: number, other: number): number {
    return Math.imul(Math.imul(one + 1, other + 1) + one + other, 0x9e3779b1) >>> this.#shift;
  }

  /** Records a cell whose corners at the places `a`, `b` and `c` are those of the gate. */
  #take(cell: number, a: number, b: number, c: number): void {
    const rotation = this.#rotationAt[a << 4 | b << 2 | c];
    this.flipped = rotation < 0 ? 1 : 0;
    this.#isTaken[cell] = 1;
    this.cells[this.#taken] = cell;
    this.rotations[this.#taken++] = rotation < 0 ? this.#rotationAt[a << 4 | c << 2 | b] : rotation;
  }
}

/** Six times the signed volume of a tetrahedron. */
function volume(xyz: Float64Array, points: Int32Array): number {
  const a = 3 * points[0], b = 3 * points[1], c = 3 * points[2], d = 3 * points[3];
  let sum = 0;
  for (let x = 0; x < 3; x++) {
    const y = (x + 1) % 3, z = (x + 2) % 3;
    const across = (xyz[b + y] - xyz[a + y]) * (xyz[c + z] - xyz[a + z]) -
      (xyz[b + z] - xyz[a + z]) * (xyz[c + y] - xyz[a + y]);
    sum += across * (xyz[d + x] - xyz[a + x]);
  }
  return sum;
}
