// Which faces a set has. A patch grows from one face across hinges, and mostly ends at a crease or at an earlier set.

import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged } from "../../shared/traversal/arrange.ts";
import { crease, FACE_BITS, FACE_MASK, type Faces } from "./faces.ts";

// What is known of the faces of a cell: a byte each, with a bit for each face.
const ASKED = 0, FOUND = 1, WANTED = 2, CLAIMED = 3, FLAGS = 4;

export class Patches {
  readonly #coder: RangeCoder;
  readonly #faces: Faces;
  readonly #points?: Float32Array | Float64Array;
  readonly #flags: Uint8Array;
  /** For each cell, the last set that its flags were about. `CLAIMED` alone outlasts a set. */
  readonly #owners: Uint32Array;
  readonly #joins = new BitModel(1 << 8, 1023);
  readonly #steps = new IntegerModel();
  #set = 0;

  constructor(coder: RangeCoder, faces: Faces, cellCount: number, points?: Float32Array | Float64Array) {
    this.#coder = coder;
    this.#faces = faces;
    this.#points = points;
    this.#flags = new Uint8Array(FLAGS * cellCount);
    this.#owners = new Uint32Array(cellCount);
  }

  /** Codes the faces of one set, which may name a face twice. The encoder gives them sorted, and the decoder gets them so. */
  code(sorted: Int32Array): void {
    const coder = this.#coder, queue = new Int32Array(sorted.length);
    this.#set++;
    if (!coder.decoding) { for (const face of sorted) this.#raise(WANTED, face); }
    for (let count = 0, grown = 0, at = 0, seed = 0; count < queue.length; at++) {
      while (!coder.decoding && this.#has(FOUND, sorted[at]) && (at === 0 || sorted[at] !== sorted[at - 1])) at++;
      seed += this.#steps.unsigned(coder, 0, coder.decoding ? 0 : sorted[at] - seed);
      if (seed >= this.#owners.length << FACE_BITS) throw damaged();
      this.#raise(ASKED, seed);
      this.#raise(FOUND, queue[count++] = seed);
      for (; grown < count && count < queue.length; grown++) count = this.#grow(queue[grown], queue, count);
    }
    for (const face of queue) this.#raise(CLAIMED, face);
    if (coder.decoding) sorted.set(queue.sort());
  }

  /** Adds to `queue` the members beside a face, and returns its new length. */
  #grow(face: number, queue: Int32Array, count: number): number {
    const faces = this.#faces, { found, agrees, isOuter } = faces, size = faces.size(face);
    for (let k = 0; k < size && size > 1; k++) {
      const around = faces.around(face, k);
      let isInner = 0, members = 0;
      for (let i = 0; i < around; i++) {
        if (found[i] === face) isInner = 1 - isOuter[i];
        else if (isOuter[i] || agrees[i]) members |= this.#has(FOUND, found[i]);
      }
      // A patch is a surface, so once a hinge has two of its faces, no other face there is asked about.
      for (let i = 0; i < around && !members && count < queue.length; i++) {
        const other = found[i];
        // An inner patch keeps to one side of its surface.
        if (isOuter[i] === isInner || isInner && !agrees[i] || this.#has(ASKED, other)) continue;
        const bend = this.#points ? crease(faces, this.#points, face, other) : 0;
        const stance = (isInner << 1 | agrees[i]) << 1 | this.#has(CLAIMED, other);
        const context = ((stance << 1 | this.#has(CLAIMED, face)) << 1 | (size === 2 ? 1 : 0)) << 3 | bend;
        this.#raise(ASKED, other);
        members = this.#coder.bit(this.#joins, context, this.#has(WANTED, other));
        if (members) this.#raise(FOUND, queue[count++] = other);
      }
    }
    return count;
  }

  #has(flag: number, face: number): number {
    const cell = face >> FACE_BITS;
    if (flag !== CLAIMED && this.#owners[cell] !== this.#set) return 0;
    return this.#flags[FLAGS * cell + flag] >> (face & FACE_MASK) & 1;
  }

  #raise(flag: number, face: number): void {
    const cell = face >> FACE_BITS, at = FLAGS * cell;
    if (this.#owners[cell] !== this.#set) this.#flags.fill(0, at, at + CLAIMED);
    this.#owners[cell] = this.#set;
    this.#flags[at + flag] |= 1 << (face & FACE_MASK);
  }
}
