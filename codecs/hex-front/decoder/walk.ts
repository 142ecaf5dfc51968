// Grows a volume cell by cell across its hull. The gate is the face of the hull that the next cell stands on, a wing is
// the face across one of its edges, and a wall is a face with no cell beyond it. Isenburg and Alliez store the degree
// of each edge; here each cell says which wings it covers, in the context of the number of cells around the edge. The
// encoder and the decoder run the same walk. The encoder's `Guide` looks up the answers in the mesh.

import { IntegerModel } from "../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../shared/entropy/range_coder.ts";
import { damaged } from "../../shared/traversal/arrange.ts";
import { fold } from "../../shared/traversal/chooser.ts";
import { Decisions } from "../../shared/traversal/decisions.ts";
import { Queues } from "../../shared/queues.ts";
import { type Answers, UNMET } from "./answers.ts";
import { Hull, MAX_AROUND, turn } from "./hull.ts";

/** The decisions. */
const CROSSES = 0, COVERS = 1, IS_NEW = 2;
/** Flags of a point: it lies on a wall; an odd number of its completed edges have too few cells; or too many. */
const ON_WALL = 1, TOO_FEW = 2, TOO_MANY = 4;
const REGULAR = 4;

/** One run of the walk. */
export class HexWalk {
  /** How many points it has met. */
  pointCount = 0;
  readonly #coder: RangeCoder;
  readonly #guide?: Answers;
  readonly #hull: Hull;
  /**
   * The faces of the hull, by the most cells around one of their edges. Filling concave places first keeps the hull
   * from touching itself.
   */
  readonly #gates = new Queues(MAX_AROUND + 1);
  readonly #decisions: Decisions;
  readonly #flips = new BitModel(2, 1023);
  readonly #steps = new IntegerModel(2);
  readonly #flipped: Uint8Array;
  /** For each point, its flags, and the number of its cells so far. */
  readonly #flags: Uint8Array;
  readonly #fills: Uint8ClampedArray;
  /** For each edge of the gate: its wing; and twice the number of cells around it, plus 1 if the wing is a wall. */
  readonly #wings = new Int32Array(4);
  readonly #edges = new Int32Array(4);
  #lastOld = 0;

  constructor(coder: RangeCoder, cellCount: number, pointCount: number, guide?: Answers) {
    this.#coder = coder;
    this.#guide = guide;
    this.#hull = new Hull(cellCount, pointCount);
    this.#decisions = new Decisions(3, 3, cellCount);
    this.#flipped = new Uint8Array(cellCount);
    this.#flags = new Uint8Array(pointCount);
    this.#fills = new Uint8ClampedArray(pointCount);
  }

  /** Codes all cells, and returns their indices. */
  run(): Uint32Array {
    const hull = this.#hull, { points } = hull, flipped = this.#flipped;
    for (let cell = 0; cell < flipped.length; cell++) {
      const first = 8 * cell, gate = this.#findGate(first);
      if (gate >= 0) flipped[cell] = this.#coder.bit(this.#flips, flipped[gate >> 5], this.#guide?.flipped ?? 0);
      const known = gate < 0 ? 0 : 15 | this.#codeWings(first) << 4;
      for (let k = 0; k < 8; k++) {
        if ((known >> k & 1) === 0) points[first + k] = this.#codePoint(first, k, known);
        this.#fills[points[first + k]]++;
      }
      for (let face = 4 * first; face < 4 * first + 24; face += 4) hull.add(face);
      for (let face = 4 * first; face < 4 * first + 24; face += 4) if (!hull.isGlued(face)) this.#enqueue(face);
    }
    for (let at = 1; at < points.length; at += 4) if (flipped[at >> 3]) points.subarray(at, at + 3).reverse();
    return points;
  }

  #enqueue(face: number): void {
    const hull = this.#hull;
    let most = 0;
    for (let k = 0; k < 4; k++) if (!hull.isWall(hull.wing(face + k))) most = Math.max(most, hull.around);
    this.#gates.push(most, face);
  }

  /** The next face that has a cell beyond it, whose base it fills in; or -1 if the cell starts a component. */
  #findGate(first: number): number {
    const hull = this.#hull, { points } = hull, flags = this.#flags;
    for (let gate = this.#gates.take(); gate >= 0; gate = this.#gates.take()) {
      if (hull.isGlued(gate)) continue;
      let edges = 0, corners = 0, walls = 0;
      for (let k = 0; k < 4; k++) {
        const point = points[first + k] = hull.point(gate + k), wing = this.#wings[k] = hull.wing(gate + k);
        this.#edges[k] = Math.min(REGULAR + 1, hull.around) << 1 | hull.isWall(wing);
        // These contexts are sums, so that they do not depend on how the gate is rotated.
        edges += 1 << 2 * this.#edges[k];
        corners += 1 << 2 * (Math.min(7, this.#fills[point]) << 1 | flags[point] & ON_WALL);
        walls += flags[point] & ON_WALL;
      }
      const crosses = this.#guide?.cross(points, first) ?? false;
      if (this.#holds(CROSSES, edges << 3 | walls, corners, fold(edges, corners), crosses)) return gate;
      hull.wall(gate);
      for (let k = 0; k < 4; k++) flags[points[first + k]] |= ON_WALL;
    }
    this.#guide?.start();
    return -1;
  }

  /** Codes which wings the cell covers, the fullest first. Returns a bit for each top corner that they give. */
  #codeWings(first: number): number {
    const hull = this.#hull, { points } = hull, guide = this.#guide, edges = this.#edges;
    const flags = this.#flags, fills = this.#fills, top = first + 4;
    let known = 0, fullest = 0;
    for (let k = 1; k < 4; k++) if (edges[k] > edges[fullest]) fullest = k;
    for (let i = 0; i < 4; i++) {
      const k = fullest + i & 3, next = k + 1 & 3, a = points[first + k], b = points[first + next];
      const overA = hull.point(turn(this.#wings[k], 2)), overB = hull.point(turn(this.#wings[k], 3));
      const knowsA = known >> k & 1, knowsB = known >> next & 1, around = edges[k] >> 1;
      if (around === 1 || knowsA && points[top + k] !== overA || knowsB && points[top + next] !== overB) continue;
      const state = edges[k] << 2 | knowsA + knowsB, ends = unordered(flags[a], flags[b]);
      const crowd = unordered(fills[a] << 3 | flags[a], fills[b] << 3 | flags[b]);
      const beside = unordered(edges[next], edges[k + 3 & 3]) << 4 | edges[k ^ 2];
      const covers = guide !== undefined && guide.point(4 + k) === overA && guide.point(4 + next) === overB;
      if (!this.#holds(COVERS, fold(state, ends), fold(state, crowd), fold(state << 2 | i, beside), covers)) continue;
      points[top + k] = overA;
      points[top + next] = overB;
      known |= 1 << k | 1 << next;
      // Irregular edges run in lines, so a point with one of them is likely to have another.
      const irregular = around + 1 < REGULAR ? TOO_FEW : around + 1 > REGULAR ? TOO_MANY : 0;
      flags[a] ^= irregular;
      flags[b] ^= irregular;
    }
    return known;
  }

  /** Codes a corner that no wing gives: as new, or by its distance from the last such point. */
  #codePoint(first: number, k: number, known: number): number {
    const wanted = this.#guide ? this.#guide.point(k) : UNMET, below = known ? this.#hull.points[first + k - 4] : 0;
    const state = known << 3 | k, fill = known ? this.#fills[below] << 3 | this.#flags[below] : k;
    const edges = known ? unordered(this.#edges[k & 3], this.#edges[k + 3 & 3]) : k;
    if (this.#holds(IS_NEW, ~state, ~fill, ~edges, wanted === UNMET)) {
      if (this.pointCount === this.#fills.length) throw damaged();
      this.#guide?.meet(k, this.pointCount);
      return this.pointCount++;
    }
    this.#lastOld += this.#steps.signed(this.#coder, known ? 1 : 0, wanted - this.#lastOld);
    if (this.#lastOld < 0 || this.#lastOld >= this.pointCount) throw damaged();
    return this.#lastOld;
  }

  #holds(decision: number, first: number, second: number, third: number, holds: boolean): boolean {
    const decisions = this.#decisions;
    decisions.context(0, first);
    decisions.context(1, second);
    decisions.context(2, third);
    return decisions.holds(this.#coder, decision, holds);
  }
}

/** A context of two numbers below 2^11, in either order. */
function unordered(a: number, b: number): number {
  return Math.min(a, b) << 11 | Math.max(a, b);
}
