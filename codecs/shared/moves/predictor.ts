// Predicts that a move is the one that followed the same few moves before, as Bloom's LZP does for text
// ("LZP: a new data compression algorithm", 1996).

import { LINK, REPEAT, STEP } from "./tokens.ts";

const HASH_BITS = 13;
/** A move is shifted out of the history by the next three. */
const SHIFT = 11;
const DISTANCE = 0, STEP_SIZE = 1;
/** Whether each token is a copy, a step, a link or a repeat. */
const KINDS = new Uint8Array(256).fill(1, STEP).fill(2, LINK).fill(3, REPEAT);

/** The state that the encoder and the decoder keep in step. */
export class Predictor {
  /** The predicted move. A link has minus its token as its distance. */
  distance = 0;
  step = 0;
  /** How often that move has held lately, and the kind of the last move. */
  state = 0;
  /** For each hash: the distance, with two bits of trust below it, and the step. */
  readonly #table = new Int32Array(2 << HASH_BITS);
  #history = 0;
  #slot = 0;

  /** Notes the move that was made, with its token, and predicts the next. */
  advance(token: number, distance: number, step: number, place: number): void {
    const table = this.#table, entry = table[this.#slot + DISTANCE], trust = entry & 3;
    if (token === REPEAT) table[this.#slot + DISTANCE] = entry + (trust - 2 >>> 31);
    else if (trust > 0) table[this.#slot + DISTANCE] = entry - 1;
    else {
      table[this.#slot + DISTANCE] = distance << 2;
      table[this.#slot + STEP_SIZE] = step;
    }
    const move = Math.imul(Math.imul(step, 0x10001) + distance, 0x2c1b3c6d) >>> 16;
    const history = this.#history = this.#history << SHIFT ^ move;
    const slot = this.#slot = Math.imul(history + place, 0x9e3779b1) >>> 32 - HASH_BITS << 1;
    this.distance = table[slot + DISTANCE] >> 2;
    this.step = table[slot + STEP_SIZE];
    this.state = (table[slot + DISTANCE] & 3) << 2 | KINDS[token];
  }
}
