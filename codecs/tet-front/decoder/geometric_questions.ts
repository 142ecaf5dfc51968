// The model of the control and local streams for a decoder that has the coordinates.

import { Mixer } from "../../shared/entropy/mixer.ts";
import type { RangeCoder } from "../../shared/entropy/range_coder.ts";
import type { Questions } from "./questions.ts";
import { Candidates, OUT } from "./candidates.ts";
import type { Front } from "./front.ts";
import type { Gate } from "./gate.ts";
import type { PointTree } from "./point_tree.ts";
import type { Reached } from "./reached.ts";
import type { Streams } from "./streams.ts";

// The kinds of question. Those about a wing come first: one for each number of covered wings, for C0 and for the rest.
const BORDER = 6, NEW = 7, PICK_OLD = 8, PICK_NEW = 9, KINDS = 10;

/** From 0 to 15: how far a rival's swell is above a candidate's, on a scale of logarithms with 8 for a tie. */
function lead(swell: number, rival: number): number {
  if (rival === OUT) return 15;
  if (swell === OUT) return 0;
  const steps = Math.min(6, 32 - Math.clz32(Math.abs(rival - swell) * 64));
  return rival >= swell ? 8 + steps : 7 - steps;
}

/** A swell as a context, from 0 to 15. */
function swellBucket(swell: number): number {
  return swell === OUT ? 15 : 7.4 * (swell + 1) & 15;
}

export class GeometricQuestions implements Questions {
  readonly #streams: Streams;
  readonly #front: Front;
  readonly #gate: Gate;
  readonly #ranks: Int32Array;
  readonly #candidates: Candidates;
  readonly #mixer = new Mixer([KINDS << 12, KINDS << 12, KINDS << 12, KINDS << 12], KINDS, 4, 1023);
  /** The least dihedral angle at the gate, from 0 to 15. */
  #narrowest = 0;

  constructor(streams: Streams, front: Front, gate: Gate, reached: Reached, tree: PointTree) {
    this.#streams = streams;
    this.#front = front;
    this.#gate = gate;
    this.#ranks = reached.ranks;
    this.#candidates = new Candidates(tree);
  }

  focus(point: number): void {
    this.#candidates.gather(point, this.#front);
  }

  open(): void {
    this.#candidates.measure(this.#gate);
    this.#narrowest = 15;
  }

  rank(wing: number): number {
    const candidates = this.#candidates, slot = candidates.slotOf(this.#gate.tips[wing]);
    return candidates.swells[slot] === OUT ? -1 : candidates.angle(slot, this.#gate.edges[wing]);
  }

  isTip(wing: number, symbol: number, covered: number, angle: number, answer: boolean): boolean {
    const gate = this.#gate, slot = this.#candidates.slotOf(gate.tips[wing]);
    const valence = Math.min(7, gate.valences[gate.edges[wing]]);
    if (symbol === 0) this.#narrowest = angle >> 6;
    return this.#is(this.#streams.control, (symbol ? 2 : -1) + covered, slot, angle >> 6, valence, answer);
  }

  isBorder(answer: boolean): boolean {
    const candidates = this.#candidates, { valences } = this.#gate, { contexts } = this.#mixer;
    const best = candidates.best(), swell = swellBucket(candidates.swells[best]);
    const bare = (valences[0] ? 0 : 1) + (valences[1] ? 0 : 1) + (valences[2] ? 0 : 1);
    contexts[0] = bare << 4 | swell;
    contexts[1] = (bare << 4 | swell) << 4 | (best ? candidates.quality(best) : 0);
    contexts[2] = bare << 4 | this.#narrowest;
    contexts[3] = Math.min(7, valences[0]) << 6 | Math.min(7, valences[1]) << 3 | Math.min(7, valences[2]);
    return this.#mixer.bit(this.#streams.control, BORDER, BORDER << 12, answer ? 1 : 0) === 1;
  }

  isNew(answer: boolean): boolean {
    return this.#ask(this.#streams.control, NEW, this.#best(true), this.#best(false), this.#narrowest, 0, answer);
  }

  pick(isNew: boolean, apex: number): number {
    const candidates = this.#candidates, { points, swells } = candidates, kind = isNew ? PICK_NEW : PICK_OLD;
    let place = 0;
    do {
      for (let slot = 1; slot < candidates.count; slot++) {
        if ((this.#ranks[points[slot]] === 0) !== isNew) swells[slot] = OUT;
      }
      for (let slot = candidates.best(); slot; slot = candidates.best()) {
        if (this.#is(this.#streams.local, kind, slot, this.#narrowest, Math.min(7, place++), points[slot] === apex)) {
          return points[slot];
        }
      }
    } while (candidates.widen());
    return -1;
  }

  /** The best of the new, or of the reached, candidates. */
  #best(isNew: boolean): number {
    const { points, swells, count } = this.#candidates;
    let best = 0;
    for (let slot = 1; slot < count; slot++) {
      if (swells[slot] < swells[best] && (this.#ranks[points[slot]] === 0) === isNew) best = slot;
    }
    return best;
  }

  /** Asks whether a candidate is the apex, and rules it out for later questions. */
  #is(coder: RangeCoder, kind: number, slot: number, angle: number, count: number, answer: boolean): boolean {
    const candidates = this.#candidates, { swells } = candidates, swell = swells[slot];
    swells[slot] = OUT;
    const rival = candidates.best();
    swells[slot] = swell;
    answer = this.#ask(coder, kind, slot, rival, angle, count, answer);
    swells[slot] = OUT;
    return answer;
  }

  /** Asks for a choice between two candidates. `angle` is below 16, and `count` below 8. */
  #ask(
    coder: RangeCoder,
    kind: number,
    slot: number,
    rival: number,
    angle: number,
    count: number,
    answer: boolean,
  ): boolean {
    const candidates = this.#candidates, { swells } = candidates, { contexts } = this.#mixer;
    const margin = lead(swells[slot], swells[rival]);
    const quality = slot ? candidates.quality(slot) : 0, other = rival ? candidates.quality(rival) : 0;
    contexts[0] = margin << 4 | quality;
    contexts[1] = (margin >> 2 << 4 | quality) << 4 | other;
    contexts[2] = (angle << 3 | count) << 2 | margin >> 2;
    contexts[3] = (margin << 4 | swellBucket(swells[slot])) << 1 | (this.#ranks[candidates.points[rival]] ? 1 : 0);
    return this.#mixer.bit(coder, kind, kind << 12, answer ? 1 : 0) === 1;
  }
}
