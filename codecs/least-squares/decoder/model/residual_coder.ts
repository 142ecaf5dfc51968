// Codes a number of a codebook, given a prediction and the error to expect. The distance is measured between real
// numbers, not ranks, so nothing is lost where the step changes or the sign does.

import { MeshError } from "../../../../core/errors.ts";
import { IntegerModel } from "../../../shared/entropy/integer_model.ts";
import { BitModel, type RangeCoder } from "../../../shared/entropy/range_coder.ts";
import { SymbolModel, SYMBOLS } from "../../../shared/entropy/symbol_model.ts";
import { type Codebook, TAIL_SIZE } from "../../../shared/numbers/codebook.ts";
import { exp2, log2 } from "../../../shared/numbers/powers.ts";
import type { Repeats } from "./repeats.ts";

const HALF = 1 << 14;
/**
 * The context is the logarithm of the expected error, in quarters of a bit. From LOWEST to HIGHEST each value has its
 * own context; above that, only the fraction of a bit counts.
 */
const LOWEST = -12, HIGHEST = 12, LEVELS = HIGHEST - LOWEST + 4;
/** The symbols for a distance of 0, for the expected length, and for a length too far from that to have its own. */
const EXACT = 0, EXPECTED = 16, ESCAPE = SYMBOLS - 1;
/** No distance on a codebook has more bits than this. */
const MAX_LENGTH = 1000;

/**
 * The initial model of a residual's bit length. Each length below the expected one is half as likely as the next, and
 * longer ones are rare.
 */
function modelFor(pivot: number, isExact: boolean): SymbolModel {
  const prior = new Float64Array(SYMBOLS);
  for (let symbol = 1; symbol < SYMBOLS; symbol++) {
    const offset = symbol - EXPECTED;
    prior[isExact && pivot + offset <= 0 ? EXACT : symbol] += 4 * exp2(offset > 0 ? 2 - 2 * offset : offset) + 0.02;
  }
  prior[EXACT] += 0.1;
  return new SymbolModel(prior);
}

/** The adaptive state of one column. */
export class ResidualCoder {
  /** The step of the codebook at the prediction. */
  step = 0.5;
  readonly #coder: RangeCoder;
  readonly #numbers: Float64Array;
  readonly #codebook: Codebook;
  readonly #repeats: Repeats | undefined;
  readonly #isThorough: boolean;
  readonly #lengths: (SymbolModel | undefined)[] = new Array(2 * LEVELS).fill(undefined);
  readonly #signs = new BitModel(4);
  readonly #halves = new BitModel(8, 1023);
  readonly #zeros = new BitModel(1);
  readonly #seen = new BitModel(3 * 64);
  /** Codes the lengths that have no symbol of their own, and the tails of float64. */
  readonly #integers = new IntegerModel(3);
  /** Which of the last two searches found the value. */
  #history = 0;
  #prediction = 0.5;
  /** The rank that is nearest to the prediction, and for how many ranks either way the codebook keeps the same step. */
  #origin = 0.5;
  #room = 0.5;
  /** The ranks that the value may still have. */
  #low = 0.5;
  #high = 0.5;

  constructor(
    coder: RangeCoder,
    numbers: Float64Array,
    codebook: Codebook,
    repeats: Repeats | undefined,
    isThorough: boolean,
  ) {
    this.#coder = coder;
    this.#numbers = numbers;
    this.#codebook = codebook;
    this.#repeats = repeats;
    this.#isThorough = isThorough;
  }

  /** Sets the prediction for the next value. */
  aim(prediction: number): void {
    const codebook = this.#codebook;
    this.#room = codebook.room(this.#origin = codebook.rank(this.#prediction = prediction));
    this.step = codebook.step;
  }

  /** Codes `numbers[at]`. `quarters` is four times the logarithm of the error to expect, in steps. */
  code(at: number, quarters: number, family: number): void {
    const coder = this.#coder, codebook = this.#codebook, origin = this.#origin;
    const rank = coder.decoding ? origin : codebook.rank(this.#numbers[at]), distance = Math.abs(rank - origin);
    const pivot = quarters < 0 ? 1 : (quarters >> 2) + 1;
    const level = quarters < LOWEST ? LOWEST : quarters < HIGHEST ? quarters : HIGHEST + (quarters & 3);
    const model = this.#lengths[family * LEVELS + level - LOWEST] ??= modelFor(pivot, quarters < HIGHEST);

    const isNear = distance < 0x40000000 && 2 * distance <= this.#room;
    let length = isNear ? 32 - Math.clz32(distance) : this.#lengthOf(at, rank);
    const offset = length - pivot + EXPECTED;
    const symbol = model.code(coder, length === 0 ? EXACT : offset > EXACT && offset < ESCAPE ? offset : ESCAPE);
    if (symbol !== ESCAPE) length = symbol === EXACT ? 0 : symbol - EXPECTED + pivot;
    else length = pivot + this.#integers.signed(coder, 2, length - pivot);

    let found = origin;
    if (length > 1 && length < 30 && 1 << length <= this.#room && !this.#repeats && !this.#isThorough) {
      // The usual case in one step: the sign takes the place of the leading bit.
      const lead = 1 << length - 1, bits = coder.uniform(2 * lead, distance & lead - 1 | (rank < origin ? lead : 0));
      found += (bits | lead) * (1 - (bits >> length - 1 << 1));
    } else if (length !== 0) {
      this.#narrow(rank, length, pivot);
      if (this.#repeats && this.#codeRepeat(this.#repeats, at, rank)) return;
      found = this.#low + this.#uniform(this.#high - this.#low + 1, rank - this.#low);
    }
    if (codebook.hasTails) this.#codeTail(at, found, quarters);
    else if (coder.decoding) this.#numbers[at] = codebook.value(found);
  }

  /** Finds the ranks at a distance of this length, and codes which side and what part of them the value is in. */
  #narrow(rank: number, length: number, pivot: number): void {
    const coder = this.#coder, origin = this.#origin;
    let isDown = rank < origin ? 1 : 0;
    if (length > (this.#isThorough ? 3 : 1)) isDown = coder.bitWith(HALF, isDown);
    else {
      // A small residual is more likely on the side of the nearest rank where the unrounded prediction lies.
      const leans = this.#prediction < this.#codebook.value(origin) ? 1 : 0;
      isDown = coder.bit(this.#signs, length & 3, isDown ^ leans) ^ leans;
    }
    const sign = 1 - 2 * isDown, near = this.#edge(length - 1, sign), far = this.#edge(length, sign) - 1;
    if (!(length > 0 && length < MAX_LENGTH && near <= far)) throw new MeshError("a coded number is out of range");
    this.#low = isDown ? origin - far : origin + near;
    this.#high = this.#low + (far - near);
    if (exp2(length) > this.#room) this.#narrowGraded(rank);
    else if (this.#isThorough && length > 1) {
      const middle = this.#low + near / 2, half = Math.max(0, Math.min(7, length - pivot + 4));
      this.#split(middle, coder.bit(this.#halves, half, (rank >= middle ? 1 : 0) ^ isDown) ^ isDown);
    }
  }

  /** How many ranks from the origin a distance of 2^length steps is. */
  #edge(length: number, sign: number): number {
    const steps = exp2(length), codebook = this.#codebook;
    if (steps <= this.#room || length === 0) return steps;
    const rank = sign * codebook.rank(codebook.value(this.#origin) + sign * steps * this.step);
    return Math.max(1, rank - sign * this.#origin + (rank === codebook.last ? 1 : 0));
  }

  #lengthOf(at: number, rank: number): number {
    const distance = Math.abs(rank - this.#origin), sign = rank < this.#origin ? -1 : 1;
    if (distance === 0) return 0;
    let length = Math.floor(log2(Math.abs(this.#numbers[at] - this.#codebook.value(this.#origin)) / this.step + 1)) + 1;
    while (length > 1 && distance < this.#edge(length - 1, sign)) length--;
    while (distance >= this.#edge(length, sign)) length++;
    return length;
  }

  /** Halves the range by value until its numbers are about evenly spaced. */
  #narrowGraded(rank: number): void {
    const coder = this.#coder, codebook = this.#codebook;
    if (this.#low <= 0 && this.#high >= 0 && coder.bit(this.#zeros, 0, rank === 0 ? 1 : 0)) this.#low = this.#high = 0;
    while (codebook.graded && this.#high - this.#low > 1) {
      const low = codebook.value(this.#low), step = codebook.step, high = codebook.value(this.#high);
      if (step === codebook.step && low * high > 0 || high - low < Math.abs(low) / 4) return;
      const middle = Math.max(this.#low + 1, Math.min(this.#high, codebook.rank((low + high) / 2)));
      this.#split(middle, coder.bitWith(HALF, rank >= middle ? 1 : 0));
    }
  }

  #split(middle: number, isAbove: number): void {
    if (isAbove) this.#low = middle;
    else this.#high = middle - 1;
  }

  /** Narrows the range to one span, and codes which earlier magnitude in it the value has, if any. */
  #codeRepeat(repeats: Repeats, at: number, rank: number): boolean {
    if (this.#high - this.#low < 3 || this.#low <= 0 && this.#high >= 0) return false;
    const total = this.#high - this.#low + 1, width = Math.ceil(total / Math.ceil(total / repeats.span));
    this.#low += width * this.#uniform(Math.ceil(total / width), Math.floor((rank - this.#low) / width));
    this.#high = Math.min(this.#high, this.#low + width - 1);
    const count = this.#low > 0 ? repeats.search(this.#low, this.#high) : repeats.search(-this.#high, -this.#low);
    if (count === 0) return false;
    const size = Math.abs(this.#numbers[at]);
    let index = 0;
    while (index < count && repeats.found[index] !== size) index++;
    const context = (Math.min(count, 3) - 1) * 64 + Math.min(15, log2(width) | 0) * 4 + this.#history;
    const isSeen = this.#coder.bit(this.#seen, context, index < count ? 1 : 0);
    this.#history = (this.#history << 1 | isSeen) & 3;
    if (isSeen) this.#numbers[at] = repeats.found[this.#coder.uniform(count, index)] * Math.sign(this.#low);
    return isSeen === 1;
  }

  /** Like the coder's `uniform`, for a count up to 2^53. */
  #uniform(count: number, index: number): number {
    if (count <= 0x40000000) return this.#coder.uniform(count, index | 0);
    const last = Math.floor((count - 1) / 0x1000000), high = this.#coder.uniform(last + 1, index / 0x1000000 | 0);
    return high * 0x1000000 + this.#coder.uniform(Math.min(0x1000000, count - high * 0x1000000), index & 0xffffff);
  }

  /** Codes the last bits of a float64, which its rank has no room for. */
  #codeTail(at: number, rank: number, quarters: number): void {
    const coder = this.#coder,
      head = this.#codebook.value(rank),
      unit = Math.sign(rank) * this.#codebook.step / TAIL_SIZE;
    let tail = (this.#numbers[at] - head) / unit | 0;
    if (rank === 0) tail = 0;
    else if (quarters > 6) tail = coder.uniform(TAIL_SIZE, tail);
    else {
      const guess = Math.max(0, Math.min(TAIL_SIZE - 1, (this.#prediction - head) / unit + 0.5)) | 0;
      tail = guess + this.#integers.signed(coder, quarters > -22 ? 1 : 0, tail - guess);
    }
    this.#numbers[at] = head + unit * tail;
  }
}
