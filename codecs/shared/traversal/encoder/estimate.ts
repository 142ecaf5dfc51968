// Estimates the size of the `order` section from the file's indices alone. It runs a simplified model on a few
// stretches of the file: a cell that is found and rotated as predicted is nearly free, and any other costs the bits of
// its distance from an earlier neighbour and of its rotation.

import type { Cells } from "../../../../core/mesh/mesh.ts";
import { rotationCount } from "../../../../core/geometry/rotations.ts";
import { fold } from "../chooser.ts";
import { followCorners } from "../curved_nodes.ts";
import { cornerCount, NONE } from "../progress.ts";
import { entropyOf, log2, Tally } from "../../entropy/tally.ts";

/** The sample is a sixteenth of the cells, or this many stretches if that is less. */
const STRETCHES = 32, STRETCH = 64;
/** A random permutation takes this many bits less for each element than the logarithm of its length. */
const LOG2_E = 1.44;
/** Fitted to the model: the bits of a move that repeats, of the length of a step, and of a pick among neighbours. */
const REPEAT_BITS = 0.05, STEP_BITS = 1.5, PICK_BITS = 1.5;
/** The bits of a point's number for each bit of its gap to the nearest neighbour, which has to be named too. */
const GAP_SCALE = 1.7;

/** About how many bytes `encodeOrder` would give. If the traversal `keepsPoints`, their numbers cost nothing. */
export function estimateOrder(file: Cells, pointCount: number, keepsPoints = false): number {
  const { types, offsets, indices } = file, count = types.length, sample = new Sample(file, pointCount);
  const period = Math.max(16 * STRETCH, Math.ceil(count / STRETCHES)), { lastPlaces } = sample;
  // The start of a file is not typical of it.
  for (let place = 0, corner = 0, phase = Math.max(0, period - (count >> 3)) - 1; place < count; place++) {
    if (++phase >= period) phase = 0;
    if (phase < STRETCH) sample.add(place);
    for (; corner < offsets[place + 1]; corner++) lastPlaces[indices[corner]] = place;
  }
  const bits = sample.cellBits() * count +
    (keepsPoints ? 0 : sample.pointBits() * Math.min(pointCount, indices.length));
  return 4 + bits / 8;
}

/** The entropy of the number of cells at each point, which is about what a walk over a surface costs. */
export function valenceBytes({ indices }: Cells, pointCount: number): number {
  const valences = new Uint8ClampedArray(pointCount), counts = new Uint32Array(256);
  for (let corner = 0; corner < indices.length; corner++) valences[indices[corner]]++;
  for (let point = 0; point < pointCount; point++) counts[valences[point]]++;
  return entropyOf(counts.subarray(1)) / 8;
}

class Sample {
  readonly lastPlaces: Int32Array;
  readonly #file: Cells;
  readonly #defersNodes: boolean;
  /** The move that last followed each hash of two moves. */
  readonly #followers = new Int32Array(4096);
  #distance = 0;
  #move = 0;
  #twoMoves = 0;
  /** Of the cells that do not repeat a move: the order of their numbers, and where they have the shared corners. */
  readonly #ranks = new Tally();
  readonly #roles = new Tally();
  #cells = 0;
  #findBits = 0;
  #turnBits = 0;
  #points = 0;
  #numberBits = 0;
  #lastNumber = 0;

  constructor(file: Cells, pointCount: number) {
    this.#file = file;
    this.lastPlaces = new Int32Array(pointCount).fill(NONE);
    this.#defersNodes = followCorners(file);
  }

  cellBits(): number {
    return (this.#findBits + Math.min(this.#turnBits, this.#ranks.bits(), this.#roles.bits())) / this.#cells;
  }

  pointBits(): number {
    return this.#numberBits / Math.max(1, this.#points);
  }

  add(place: number): void {
    const { types, offsets, indices } = this.#file, start = offsets[place], size = offsets[place + 1] - start;
    const corners = cornerCount(types[place], size), nodes = indices.subarray(start, start + corners);
    const parent = nodes.reduce((latest, point) => Math.max(latest, this.lastPlaces[point]), NONE);
    const parents = parent === NONE ? nodes.subarray(0, 0) : this.#head(parent);
    const roles = nodes.reduce((hash, point) => fold(hash, parents.indexOf(point)), 0);
    const move = fold(roles, place - parent > 8 ? 0 : place - parent), slot = fold(this.#twoMoves, 0) >>> 20;
    const isRepeat = this.#followers[slot] === move, distance = place - parent;
    const anywhere = Math.max(0, log2(types.length) - LOG2_E);
    const step = distance === 1 || distance === this.#distance ? 0 : log2(distance) + STEP_BITS;
    if (distance > 1) this.#distance = distance;
    // Cells in a random order touch some earlier cell too, but no nearer than this.
    const isFar = parent === NONE ? !isRepeat : step > Math.max(0, anywhere - Math.min(5, corners));
    const near = (parent === NONE ? 0 : step) + (isRepeat ? REPEAT_BITS : PICK_BITS);
    this.#findBits += isFar ? anywhere : near;
    if (!isRepeat || parent === NONE) {
      this.#turnBits += log2(rotationCount(types[place], size));
      this.#ranks.add(nodes.reduce((hash, point) => fold(hash, nodes.filter((other) => other < point).length), 0));
      if (parent !== NONE) this.#roles.add(roles);
    }
    this.#followers[slot] = move;
    this.#twoMoves = fold(this.#move, move);
    this.#move = move;
    this.#cells++;
    this.#addPoints(this.#head(place), corners, parents);
  }

  /** The first nodes of a place. */
  #head(place: number): Uint32Array {
    const { offsets, indices } = this.#file;
    return indices.subarray(offsets[place], Math.min(offsets[place + 1], offsets[place] + 32));
  }

  #addPoints(nodes: Uint32Array, corners: number, parents: Uint32Array): void {
    const anywhere = Math.max(0, log2(this.lastPlaces.length) - LOG2_E);
    nodes.forEach((point, k) => {
      if (this.lastPlaces[point] !== NONE) return;
      let gap = Math.abs(point - this.#lastNumber);
      const isNext = point === this.#lastNumber + 1 || this.#defersNodes && k >= corners;
      nodes.forEach((other, j) => {
        if (j < k || this.lastPlaces[other] !== NONE) gap = Math.min(gap, Math.abs(point - other));
      });
      for (const other of parents) gap = Math.min(gap, Math.abs(point - other));
      this.#numberBits += isNext ? REPEAT_BITS : Math.min(anywhere, GAP_SCALE * log2(gap) + STEP_BITS);
      this.#lastNumber = point;
      this.#points++;
    });
  }
}
