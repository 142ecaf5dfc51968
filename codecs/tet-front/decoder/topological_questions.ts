// The model of the control stream for a decoder without coordinates. The number of cells so far around an edge stands
// in for its dihedral angle, and the number of triangles at a point for how nearly it is enclosed.

import { Mixer } from "../../shared/entropy/mixer.ts";
import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { Questions } from "./questions.ts";
import type { Front } from "./front.ts";
import type { Gate } from "./gate.ts";
import type { Reached } from "./reached.ts";
import type { Streams } from "./streams.ts";

// The kinds of question. Those about a wing come first: one for each symbol and number of covered wings.
const BORDER = 9, NEW = 10, KINDS = 11;

export class TopologicalQuestions implements Questions {
  readonly #coder: RangeCoder;
  readonly #degrees: Int32Array;
  readonly #gate: Gate;
  readonly #reached: Reached;
  readonly #mixer = new Mixer([KINDS << 12, KINDS << 12, KINDS << 12, KINDS << 12], KINDS, 3, 1023);
  /** The number of gates so far at this focus, and of the points that had been reached before it. */
  #gates = 0;
  #known = 0;

  constructor({ control }: Streams, { degrees }: Front, gate: Gate, reached: Reached) {
    this.#coder = control;
    this.#degrees = degrees;
    this.#gate = gate;
    this.#reached = reached;
  }

  focus(): void {
    this.#gates = 0;
    this.#known = this.#reached.count;
  }

  open(): void {
    this.#gates++;
  }

  rank(wing: number): number {
    const { tips, edges, valences, wingCount } = this.#gate;
    let cells = valences[edges[wing]];
    for (let other = 0; other < wingCount; other++) if (other !== wing && tips[other] === tips[wing]) cells += 3;
    return Math.max(0, 15 - cells);
  }

  isTip(wing: number, symbol: number, covered: number, _rank: number, answer: boolean): boolean {
    return this.#ask(3 * symbol + covered - 1, this.#gate.edges[wing], this.#gate.tips[wing], answer);
  }

  isBorder(answer: boolean): boolean {
    return this.#ask(BORDER, 0, this.#gate.points[0], answer);
  }

  isNew(answer: boolean): boolean {
    return this.#ask(NEW, 0, this.#gate.points[0], answer);
  }

  pick(): number {
    return -1;
  }

  #ask(kind: number, edge: number, tip: number, answer: boolean): boolean {
    const { valences, points } = this.#gate, { contexts } = this.#mixer;
    const next = edge === 2 ? 0 : edge + 1, last = 3 - edge - next, valence = Math.min(7, valences[edge]);
    const fresh = Math.min(3, this.#reached.count - this.#known), focus = this.#degree(points[0]);
    contexts[0] = ((valence << 3 | Math.min(7, valences[next])) << 3 | Math.min(7, valences[last])) << 2 | edge;
    contexts[1] = ((valence << 3 | this.#degree(points[edge])) << 3 | this.#degree(points[next])) << 2 | edge;
    contexts[2] = ((valence << 3 | this.#degree(tip)) << 3 | this.#degree(points[last])) << 2 | edge;
    contexts[3] = ((valence << 3 | focus) << 2 | fresh) << 3 | Math.min(7, this.#gates >> 1);
    return this.#mixer.bit(this.#coder, kind, kind << 12, answer ? 1 : 0) === 1;
  }

  #degree(point: number): number {
    return Math.max(0, Math.min(7, this.#degrees[point] - 2));
  }
}
