// Finds the coarsest codebook that holds nearly all of a column, from a sample.

import { Codebook, type CodebookShape, isUsable, MAX_DIGITS, REACH, WIDE_BITS } from "../codebook.ts";
import { decadeOf, exp2, log2, powerOfTen } from "../powers.ts";

const SAMPLES = 192;
/** The most doublings between the smallest and the largest magnitude that ranks have room for. */
const MAX_BINADES = 250;
/** What an exception costs, in bits, beyond a value with all the digits of its type. */
const EXCEPTION_BITS = 32;

/** The codebook for one column of floats. `isFloat32` says that they were stored as such. */
export function fitCodebook(
  numbers: ArrayLike<number>,
  components: number,
  component: number,
  isFloat32: boolean,
  samples = SAMPLES,
): Codebook {
  const { sample, least, most } = survey(numbers, components, component, samples);
  const top = Math.floor(log2(most)) + 1, bottom = Math.max(Math.floor(log2(least)), top - MAX_BINADES);
  const single = isFloat32 || sample.filter((size) => Math.fround(size) === size).length > 0.9 * sample.length;
  const binary = (bits: number, binaryPlaces = bits - 1 - bottom): CodebookShape => (
    { digits: 0, places: 0, bits, binaryPlaces, top, single: false }
  );

  const shapes = [binary(isFloat32 ? 24 : WIDE_BITS)];
  if (single) {
    const places = sample.map(binaryPlacesOf), bits = sample.map((size, i) => places[i] + Math.floor(log2(size)) + 1);
    shapes.push(
      binary(24),
      binary(Math.min(24, Math.max(1, ...bits))),
      binary(24, Math.min(REACH, Math.max(-REACH, ...places))),
    );
  } else {
    // Sums of float32, and their means of two, four or eight, have a few more bits than those. Other means are exceptions.
    const bits = sample.map(significantBitsOf).filter((count) => count < WIDE_BITS).sort((a, b) => b - a);
    const counts = bits.length > sample.length / 2 ? [bits[0], bits[bits.length >> 6], bits[bits.length >> 4]] : [];
    for (const count of new Set(counts)) shapes.push(binary(count));
  }
  const lowest = decadeOf(exp2(bottom)), rounded = sample.map(Math.fround);
  const exact = isFloat32 ? [] : decimalShapes(sample, lowest, false);
  for (const decimal of exact) shapes.push({ ...binary(0, 0), ...decimal }, { ...binary(24), ...decimal });
  // Decimals that were read as float32, and perhaps printed again with more places than they had.
  const reprinted = single ? 0 : exact.at(-1)?.places ?? -1;
  for (const decimal of reprinted < 0 ? [] : decimalShapes(rounded, lowest, true)) {
    shapes.push({ ...binary(24), ...decimal, single: true, reprinted });
  }

  // A shape that was fitted to the sample may miss values outside it, so it has to win by a margin.
  let best = new Codebook(shapes[0]), bestCost = costOf(best, sample, isFloat32);
  const consider = (shape: CodebookShape): void => {
    const codebook = new Codebook(shape), cost = isUsable(codebook) ? costOf(codebook, sample, isFloat32) : Infinity;
    if (cost < bestCost - sample.length / 8) [best, bestCost] = [codebook, cost];
  };
  shapes.slice(1).forEach(consider);
  if (best.shape.digits === MAX_DIGITS && best.shape.places >= 0) consider(thinned(best.shape, sample));
  return best;
}

/** Whether a fitted shape says little more than that its numbers are float32. */
export function isPlainFloat32({ digits, bits, binaryPlaces, top }: CodebookShape): boolean {
  return digits === 0 && bits === 24 && binaryPlaces + top > 26;
}

/** Fixed places, of which only every so many occur: multiples of 0.25, or odd multiples of 0.5. */
function thinned(shape: CodebookShape, sample: number[]): CodebookShape {
  const units = sample.map((size) => Math.round(size * powerOfTen(shape.places)));
  // The sample has no signs, so only a phase of 0 or of half a step can show.
  let every = 2 * units[0];
  for (const unit of units) for (let rest = Math.abs(unit - units[0]); rest > 0;) [every, rest] = [rest, every % rest];
  if (!(every > 1 && every < 0x40000000)) return shape;
  return { ...shape, bits: 0, binaryPlaces: 0, every, phase: units[0] % every };
}

/** The range of the magnitudes that a codebook can reach, and some of them from all over the column. */
function survey(
  numbers: ArrayLike<number>,
  components: number,
  component: number,
  samples: number,
): { sample: number[]; least: number; most: number } {
  const floor = exp2(-REACH), ceiling = exp2(REACH), sample: number[] = [];
  const gap = numbers.length / samples;
  let least = ceiling, most = 0;
  for (let at = component, next = 0; at < numbers.length; at += components) {
    const size = Math.abs(numbers[at]);
    if (!(size > floor && size < ceiling)) continue;
    if (size < least) least = size;
    if (size > most) most = size;
    // Uneven gaps, so as not to fall in step with the rows of a grid.
    if (at >= next) next += gap * (0.5 + sample.push(size) * 0.618 % 1);
  }
  return most > 0 ? { sample, least, most } : { sample, least: 1, most: 1 };
}

/**
 * Candidate shapes with fixed digits and with fixed places. Each is tried with enough digits for most of the sample if
 * slips are allowed, for most of it exactly, and for all of it.
 */
function decimalShapes(sample: number[], lowest: number, single: boolean): { digits: number; places: number }[] {
  const byDigits = new Set<number>(), byPlaces = new Set<number>(), decades = sample.map(decadeOf);
  for (const [share, tolerance] of [[0.8, single ? 2.5e-7 : 5e-16], [0.9, 0], [1, 0]]) {
    const digits = new Int32Array(sample.length), at = Math.ceil(share * sample.length) - 1;
    for (let i = 0, misses = 0; i < sample.length; i++) {
      digits[i] = digitsOf(sample[i], decades[i], single, tolerance);
      if (digits[i] > MAX_DIGITS && ++misses > sample.length / 2) return [];
    }
    if (at < 0) return [];
    byPlaces.add(digits.map((count, i) => count - 1 - decades[i]).sort()[at]);
    byDigits.add(Math.min(MAX_DIGITS, digits.sort()[at]));
  }
  return [
    ...[...byDigits].map((digits) => ({ digits, places: digits - 1 - lowest })),
    ...[...byPlaces].map((places) => ({ digits: MAX_DIGITS, places })),
  ];
}

/** The fewest significant digits that give the magnitude back, or one more than `MAX_DIGITS`. */
function digitsOf(size: number, decade: number, single: boolean, tolerance: number): number {
  for (let digits = 1; digits <= MAX_DIGITS; digits++) {
    const places = digits - 1 - decade, power = powerOfTen(Math.abs(places));
    const value = places < 0 ? Math.round(size / power) * power : Math.round(size * power) / power;
    if (Math.abs((single ? Math.fround(value) : value) - size) <= tolerance * size) return digits;
  }
  return MAX_DIGITS + 1;
}

/** How many binary places a magnitude has, if it is a float32. */
function binaryPlacesOf(size: number): number {
  const places = 23 - Math.floor(log2(size)), mantissa = size * exp2(places) | 0;
  return places - 31 + Math.clz32(mantissa & -mantissa);
}

function significantBitsOf(size: number): number {
  let bits = 53;
  for (let mantissa = size * exp2(52 - Math.floor(log2(size))); mantissa % 2 === 0; mantissa /= 2) bits--;
  return bits;
}

/** The bits that the sample's digits take. Whatever prediction saves is the same for every codebook. */
function costOf(codebook: Codebook, sample: number[], isFloat32: boolean): number {
  // Slips are allowed only if most values are distinct: values that recur are cheap in any codebook, but a slip costs
  // bits each time.
  const slipsOfLength = new Int32Array(33), maySlip = 2 * new Set(sample).size > sample.length;
  let cost = 0;
  for (const size of sample) {
    const isHeld = codebook.holds(size),
      slip = isHeld || !maySlip ? 0 : codebook.slip(size),
      length = 32 - Math.clz32(Math.abs(slip));
    slipsOfLength[length]++;
    if (!isHeld && slip === 0) cost += (isFloat32 ? 24 : 53) + EXCEPTION_BITS;
    else cost += log2(size / codebook.step) + (codebook.hasTails ? 53 - WIDE_BITS : 0) + (isHeld ? 0 : length + 0.5);
  }
  return slipsOfLength.reduce((sum, count) => count > 0 ? sum + 1 * count * log2(sample.length / count) : sum, cost);
}
