// Follows the moves of `index-moves` and `index-links` back to indices.

import { unzigzag } from "../../../core/bytes/bytes.ts";
import { damaged, type RansDecoder } from "../entropy/rans.ts";
import { type Links, NONE } from "./links.ts";
import { Predictor } from "./predictor.ts";
import { DIRECT, LINK, rawBitsOf, REPEAT, STEP, stepContext, tokenContext } from "./tokens.ts";

export class MoveDecoder {
  readonly #indices: Int32Array;
  readonly #links?: Links;
  readonly #predictor = new Predictor();
  #highest = 0;

  constructor(indices: Int32Array, links?: Links) {
    this.#indices = indices;
    this.#links = links;
  }

  decode(coder: RansDecoder, from: number, to: number, size: number): void {
    const indices = this.#indices, links = this.#links, predictor = this.#predictor;
    let highest = this.#highest;
    for (let at = from, k = 0; at < to; at++) {
      const token = coder.symbol(tokenContext(k, predictor.state));
      let { distance, step } = predictor, index: number;
      if (token !== REPEAT) {
        distance = token >= LINK ? -token : numberOf(coder, token < STEP ? token : token - STEP);
        step = token < STEP || token >= LINK
          ? 0
          : unzigzag(numberOf(coder, coder.symbol(stepContext(distance, k, size))) + 1 | 0);
      }
      if (distance > at) throw damaged();
      if (distance >= 0) index = (distance === 0 ? highest : indices[at - distance]) + step | 0;
      else if ((index = links ? links.follow(at, k, -distance) : NONE) === NONE) throw damaged();
      indices[at] = index;
      if (index > highest) highest = index;
      if (++k === size) {
        k = 0;
        links?.add(at + 1 - size, size);
      }
      predictor.advance(token, distance, step, k);
    }
    this.#highest = highest;
  }
}

/** For each class, its raw bits and what they are added to. Tables spare a branch that could not be predicted. */
const RAW_BITS = Uint8Array.from({ length: 256 }, (_, number) => number < DIRECT ? 0 : rawBitsOf(number) & 31);
const BASES = Int32Array.from(RAW_BITS, (raw, number) => number < DIRECT ? number : (2 | number & 1) << raw);

function numberOf(coder: RansDecoder, numberClass: number): number {
  return BASES[numberClass] | coder.bits(RAW_BITS[numberClass]);
}
