// Finds a move for each index: the predicted one if it holds, else a link, else the cheapest copy or step.

import { RansEncoder } from "../../entropy/rans.ts";
import { type Links, NONE } from "../links.ts";
import { Predictor } from "../predictor.ts";
import {
  classOf,
  CONTEXTS,
  COPY,
  DIRECT,
  MAX_DISTANCE,
  rawBitsOf,
  REPEAT,
  STEP,
  stepContext,
  tokenContext,
} from "../tokens.ts";

const SEEN_MASK = 0xffff;
/** A step is tried from this many indices before, and from the latest one in the same band of 2^BAND_BITS numbers. */
const SEARCH = 8, BAND_BITS = 4;
/**
 * A move's price is in half bits, and is mostly the bit length of its numbers. These adjust it: for a copy; for a step
 * from an index that is neither in this cell nor at the same position in the last; and for a step within the band.
 */
const COPY_PRICE = -8, ODD_PRICE = 5, BAND_PRICE = 1;

function priceOf(number: number): number {
  return 64 - 2 * Math.clz32(number << 1 ^ number >> 31);
}

/** Turns runs of indices into symbols. */
export class MoveEncoder {
  /** Takes the symbols. It may be replaced between runs. */
  coder: RansEncoder = new RansEncoder(CONTEXTS);
  readonly #indices: Int32Array;
  readonly #links?: Links;
  readonly #predictor = new Predictor();
  /** The last place of each index, and of each band, by their low bits. */
  readonly #seen = new Int32Array(SEEN_MASK + 1);
  readonly #bands = new Int32Array(SEEN_MASK + 1);
  #highest = 0;

  constructor(indices: Int32Array, links?: Links) {
    this.#indices = indices;
    this.#links = links;
  }

  /** Encodes the indices from `from` up to `to`, which are cells of one size. */
  encode(from: number, to: number, size: number): void {
    const indices = this.#indices, links = this.#links, predictor = this.#predictor, { coder } = this;
    const seen = this.#seen, bands = this.#bands;
    for (let at = from, k = 0; at < to; at++) {
      const index = indices[at];
      let { distance, step } = predictor, token = REPEAT;
      if (distance < 0 || (this.#origin(at, distance) + step | 0) !== index) {
        const link = links && k > 0 ? links.find(at, k) : NONE;
        if (link === NONE) {
          distance = this.#cheapestDistance(at, k, size);
          step = index - this.#origin(at, distance) | 0;
          token = (step === 0 ? COPY : STEP) + classOf(distance);
        } else if (link !== -distance) {
          token = link;
          distance = -link;
          step = 0;
        }
      }
      coder.symbol(tokenContext(k, predictor.state), token);
      if (token !== REPEAT && distance >= 0) this.#addNumbers(distance, step, stepContext(distance, k, size));
      seen[index & SEEN_MASK] = bands[index >> BAND_BITS & SEEN_MASK] = at;
      if (index > this.#highest) this.#highest = index;
      if (++k === size) {
        k = 0;
        links?.add(at + 1 - size, size);
      }
      predictor.advance(token, distance, step, k);
    }
  }

  #origin(at: number, distance: number): number {
    return distance === 0 ? this.#highest : this.#indices[at - distance];
  }

  #cheapestDistance(at: number, k: number, size: number): number {
    const indices = this.#indices, index = indices[at], back = at - this.#seen[index & SEEN_MASK];
    const isSeen = back > 0 && back <= MAX_DISTANCE && indices[at - back] === index;
    if (isSeen && back < DIRECT) return back;
    // The price and the distance are one number, so that the least is found without a branch.
    let least = priceOf(index - this.#highest | 0) + 1 << 16;
    if (isSeen) least = Math.min(least, priceOf(back) + COPY_PRICE << 16 | back);
    for (let distance = Math.min(at, SEARCH); distance > 0; distance--) {
      const price = priceOf(index - indices[at - distance] | 0) + (distance <= k || distance === size ? 0 : ODD_PRICE);
      const saving = (price << 16 | distance) - least;
      least += saving & saving >> 31;
    }
    const far = at - this.#bands[index >> BAND_BITS & SEEN_MASK];
    if (far > 0 && far <= MAX_DISTANCE) {
      least = Math.min(least, priceOf(index - indices[at - far] | 0) + priceOf(far) + BAND_PRICE << 16 | far);
    }
    return least & MAX_DISTANCE;
  }

  #addNumbers(distance: number, step: number, context: number): void {
    const { coder } = this;
    if (distance >= DIRECT) coder.bits(distance, rawBitsOf(classOf(distance)));
    if (step === 0) return;
    const code = (step << 1 ^ step >> 31) - 1 | 0, stepClass = classOf(code);
    coder.symbol(context, stepClass);
    if (stepClass >= DIRECT) coder.bits(code, rawBitsOf(stepClass));
  }
}
