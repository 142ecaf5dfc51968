// A codebook is the set of numbers that a column can hold, counted in order. One model covers integers, decimals with
// fixed places or fixed digits, float32 within float64, and float32 printed as decimals. The numbers are evenly spaced
// within a stage, such as a power of ten or of two, and the step grows from stage to stage.

import { exp2, log2, powerOfTen } from "./powers.ts";

/** A codebook lies between 2^-REACH and 2^REACH, so that its numbers can be squared. */
export const REACH = 400;
/** Ranks have room for this many bits of a float64. The others are its tail. */
export const WIDE_BITS = 44;
export const TAIL_SIZE = 1 << 53 - WIDE_BITS;
export const MAX_DIGITS = 15;
const MAX_SLIP = 1 << 16;

/** At each magnitude the step is the coarser of a decimal and a binary one. */
export interface CodebookShape {
  /** Significant decimal digits, or 0 for no decimal step. */
  digits: number;
  /** The most decimal places. */
  places: number;
  /** Significant binary digits, or 0 for no binary step. */
  bits: number;
  /** The most binary places. */
  binaryPlaces: number;
  /** Magnitudes reach 2^top. */
  top: number;
  /** Whether decimals were rounded to float32. If not, binary numbers were rounded to the decimal step. */
  single: boolean;
  /** If above 0: the decimal places that those float32 were printed with in turn. */
  reprinted?: number;
  /** With fixed places and no binary step: only one decimal in `every` occurs, and `phase` is among them. */
  every?: number;
  phase?: number;
}

/** The whole numbers up to 2^51. */
export const INTEGERS: CodebookShape = { digits: 0, places: 0, bits: 52, binaryPlaces: 0, top: 51, single: false };

/** Numbers in order, each with a whole rank. Unless there is a phase, -x has the negative of the rank of x. */
export class Codebook {
  readonly shape: CodebookShape;
  /** The highest rank. The codebook is of no use if that is not a safe integer. */
  readonly last: number;
  /** Whether the step differs from place to place. */
  readonly graded: boolean;
  /** Whether each rank stands for `TAIL_SIZE` numbers: its own, and the next ones away from 0. The tail says which. */
  readonly hasTails: boolean;
  /** For each stage: where it starts, as a number and as a rank; a multiple `k` of the step has rank `offset + k`. */
  readonly #starts: Float64Array;
  readonly #firsts: Float64Array;
  readonly #offsets: Float64Array;
  /** The step is `times / over`, both exact, so that a decimal is rounded correctly. */
  readonly #times: Float64Array;
  readonly #over: Float64Array;
  readonly #scales: Float64Array;
  /** The power of ten that a float32 is rounded with, or 0. */
  readonly #printed: Float64Array;
  readonly #single: boolean;
  readonly #phase: number;
  readonly #origin: number;
  readonly #rounding: number;
  /** The stage last used. The next number is usually in it too. */
  #stage = 0;

  constructor(shape: CodebookShape) {
    const { digits, bits, single, reprinted, every = 1, phase = 0 } = shape,
      end = exp2(shape.top),
      stages: number[][] = [];
    let { places, binaryPlaces } = shape, scale = 0, offset = 0;
    for (let start = 0; start < end;) {
      const decimal = digits ? powerOfTen(places) : Infinity, binary = bits ? exp2(binaryPlaces) : Infinity;
      const first = offset + Math.round(start * scale), isDecimal = decimal < binary;
      const times = isDecimal && places < 0 ? powerOfTen(-places) : 1, over = times > 1 ? 1 : Math.min(decimal, binary);
      scale = over / times / every;
      offset = first - Math.round(start * scale);
      const printed = reprinted ? powerOfTen(reprinted) : digits && !isDecimal && !single ? decimal : 0;
      if (stages.at(-1)?.[5] !== scale || stages.at(-1)?.[6] !== printed) {
        stages.push([start, first, offset, times * every, over, scale, printed]);
      }
      const decade = digits ? powerOfTen(digits - places) : end, binade = bits ? exp2(bits - binaryPlaces) : end;
      start = Math.min(decade, binade);
      if (start === decade) places--;
      if (start === binade) binaryPlaces--;
    }
    const column = (k: number): Float64Array => new Float64Array([...stages.map((stage) => stage[k]), Infinity]);
    this.#starts = column(0);
    this.#firsts = column(1);
    this.#offsets = column(2);
    this.#times = column(3);
    this.#over = column(4);
    this.#scales = column(5);
    this.#printed = column(6);
    this.#single = single;
    this.shape = shape;
    this.last = offset + Math.round(end * scale);
    this.graded = stages.length > 1;
    this.hasTails = bits === WIDE_BITS;
    this.#phase = phase;
    this.#origin = phase / this.#over[0];
    this.#rounding = this.hasTails ? 0 : 0.5;
  }

  /** The step at the number that was last ranked or looked up. */
  get step(): number {
    return 1 / this.#scales[this.#stage];
  }

  /** How far one can go either way from `rank`, which was last looked up, with no change of step. */
  room(rank: number): number {
    const size = Math.abs(rank), above = Math.min(this.last, this.#firsts[this.#stage + 1]) - size;
    return this.#stage === 0 ? above : Math.min(above, size - this.#firsts[this.#stage]);
  }

  /** The rank of the nearest number. With tails, the value is rounded toward 0 instead. NaN has rank 0. */
  rank(value: number): number {
    let size = Math.abs(value - this.#origin);
    if (!(size < Infinity)) size = size > 0 ? Number.MAX_VALUE : 0;
    const stage = this.#find(this.#starts, size);
    const rank = Math.min(this.last, this.#offsets[stage] + Math.floor(size * this.#scales[stage] + this.#rounding));
    return value < this.#origin ? 0 - rank : rank;
  }

  /** The number that has a rank. */
  value(rank: number): number {
    const size = Math.abs(rank), stage = this.#find(this.#firsts, size), printed = this.#printed[stage];
    const steps = (size - this.#offsets[stage]) * this.#times[stage];
    let value = (rank < 0 ? this.#phase - steps : this.#phase + steps) / this.#over[stage];
    if (this.#single) value = Math.fround(value);
    return printed > 0 ? roundToEven(value * printed) / printed : value;
  }

  /** Whether the number is on the codebook. -0 is not. */
  holds(value: number): boolean {
    const rank = this.rank(value), near = this.value(rank);
    if (!this.hasTails || rank === 0) return Object.is(near, value);
    return Math.abs(value - near) < this.step && Number.isInteger((value - near) / this.step * TAIL_SIZE);
  }

  /** The unit in the last place of the float that holds a decimal. Slips are counted in this unit. */
  ulp(value: number): number {
    return exp2(Math.max(-1022, Math.floor(log2(Math.abs(value))) - (this.#single ? 23 : 52)));
  }

  /**
   * A number's slip: how many units in the last place it lies from a decimal of the codebook, or 0 if it is not that
   * close.
   */
  slip(value: number): number {
    if (this.shape.digits === 0) return 0;
    const near = this.value(this.rank(value)), unit = this.ulp(near), slip = Math.round((value - near) / unit);
    return Math.abs(slip) < MAX_SLIP && near + slip * unit === value && this.holds(near) ? slip : 0;
  }

  /** The codebook and its stages, as assembly/column.ts reads them. */
  toTable(): Float64Array {
    const columns = [this.#starts, this.#firsts, this.#offsets, this.#times, this.#over, this.#scales, this.#printed];
    const table = [this.#phase, this.#origin, this.last, Number(this.#single)];
    for (let stage = 0; stage < this.#starts.length; stage++) for (const column of columns) table.push(column[stage]);
    return new Float64Array(table);
  }

  #find(bounds: Float64Array, size: number): number {
    let stage = this.#stage;
    while (size < bounds[stage]) stage--;
    while (size >= bounds[stage + 1]) stage++;
    return this.#stage = stage;
  }
}

/** As `printf` rounds: a tie goes to the even neighbour. The magnitude is below 2^51. */
function roundToEven(value: number): number {
  return value + 0x18000000000000 - 0x18000000000000;
}

/** Whether the difference of any two ranks is exact, and every number finite. */
export function isUsable(codebook: Codebook): boolean {
  return codebook.last <= Number.MAX_SAFE_INTEGER / 2 && codebook.value(codebook.last) < Infinity;
}
