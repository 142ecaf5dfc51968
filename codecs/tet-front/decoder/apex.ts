// The seven symbols of Sukov's control stream, each as a question that is put if those before it were denied:
//
//   C0, C1, C2  the cell covers the wing with the smallest, the second or the third dihedral angle
//   C6          there is no cell: the gate is on the border
//   C3          the apex is a new point
//   C4          it is near on the front, and its local index follows
//   C5          otherwise; its global index follows

import { BitModel } from "../../shared/entropy/range_coder.ts";
import type { Front } from "./front.ts";
import { type Gate, MAX_WINGS } from "./gate.ts";
import { Neighbourhood } from "./neighbourhood.ts";
import { GeometricQuestions } from "./geometric_questions.ts";
import type { PointTree } from "./point_tree.ts";
import { TopologicalQuestions } from "./topological_questions.ts";
import type { Questions } from "./questions.ts";
import type { Reached } from "./reached.ts";
import type { Streams } from "./streams.ts";

/** In place of an apex: the gate has no cell. */
export const BORDER = -1;

/** Codes the apex of each gate. */
export class ApexCoder {
  readonly #streams: Streams;
  readonly #gate: Gate;
  readonly #reached: Reached;
  readonly #neighbourhood: Neighbourhood;
  readonly #questions: Questions;
  readonly #isLocal = new BitModel(1);
  /** For each wing, its rank times `MAX_WINGS` plus its number; sorted, so ties go to the wing found first. */
  readonly #ranking = new Int32Array(MAX_WINGS);

  constructor(streams: Streams, front: Front, gate: Gate, reached: Reached, tree?: PointTree) {
    this.#streams = streams;
    this.#gate = gate;
    this.#reached = reached;
    this.#neighbourhood = new Neighbourhood(front, gate);
    this.#questions = tree
      ? new GeometricQuestions(streams, front, gate, reached, tree)
      : new TopologicalQuestions(streams, front, gate, reached);
  }

  focus(point: number): void {
    this.#questions.focus(point);
  }

  /** Codes the apex of the open gate, or `BORDER`. */
  code(apex: number): number {
    const questions = this.#questions, reached = this.#reached, { tips, points } = this.#gate, ranking = this.#ranking;
    const count = this.#rankWings();
    for (let i = 0, asked = 0; i < count && asked < 3; i++) {
      const wing = ranking[i] % MAX_WINGS, tip = tips[wing];
      let covered = 0, isDenied = false;
      for (let j = 0; j < count; j++) {
        if (tips[ranking[j] % MAX_WINGS] !== tip) continue;
        covered++;
        isDenied ||= j < i;
      }
      if (isDenied) continue;
      if (questions.isTip(wing, asked++, Math.min(3, covered), ranking[i] / MAX_WINGS | 0, apex === tip)) return tip;
    }
    if (questions.isBorder(apex === BORDER)) return BORDER;

    const isNew = questions.isNew(apex !== BORDER && reached.ranks[apex] === 0), near = questions.pick(isNew, apex);
    if (near >= 0) return isNew ? reached.add(near) : near;
    if (isNew) return reached.codeNew(apex, points[0]);
    const { control, local } = this.#streams, index = control.decoding ? 0 : this.#neighbourhood.indexOf(apex);
    if (control.bit(this.#isLocal, 0, index < 0 ? 0 : 1)) return this.#neighbourhood.code(local, index);
    return reached.codeOld(apex);
  }

  /** Sorts the wings that the cell could cover, and returns their number. */
  #rankWings(): number {
    const questions = this.#questions, ranking = this.#ranking;
    let count = 0;
    questions.open();
    for (let wing = 0; wing < this.#gate.wingCount; wing++) {
      const rank = questions.rank(wing), key = rank * MAX_WINGS + wing;
      if (rank < 0) continue;
      let place = count++;
      for (; place > 0 && ranking[place - 1] > key; place--) ranking[place] = ranking[place - 1];
      ranking[place] = key;
    }
    return count;
  }
}
