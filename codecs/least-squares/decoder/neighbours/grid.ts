// Neighbours at the strides of a grid. Learning starts from the Lorenzo predictor of Ibarria, Lindstrom, Rossignac and
// Szymczak, "Out-of-core compression and decompression of large n-dimensional scalar fields" (2003).

import type { Neighbourhood, Taps } from "./neighbourhood.ts";

/** Steps along x, y and z. "a" is one back, "b" two back, "+" one forward. The seven of Lorenzo come first. */
function steps(text: string): number[][] {
  return text.split(" ").map((word) => [...word].map((letter) => 1 - "+0abcdef".indexOf(letter)));
}

const LORENZO = "a00 0a0 00a aa0 a0a 0aa aaa";
const NARROW = steps(LORENZO);
const WIDE = steps(LORENZO + " b00 0b0 00b +a0 +0a 0+a ba0 ab0 b0a 0ba a0b 0ab +aa a+a c00");
const LINE = steps("a00 b00 c00 d00 e00 f00");
const FACES = steps("a00 0a0 00a +00 0+0 00+");

interface Pattern {
  offsets: Int32Array;
  priors: Float64Array;
  nearCount: number;
  around: number[];
}

/** Rows that are `width` to a line and `height` lines to a plane. With one line they are a plain sequence. */
export class GridNeighbourhood implements Neighbourhood {
  readonly #sizes: number[];
  readonly #steps: number[][];
  readonly #isSequence: boolean;
  /** How far back the steps go along x. */
  readonly #reach: number;
  readonly #patterns: Pattern[] = [];

  constructor(rows: number, width: number, height: number, isWide: boolean) {
    this.#sizes = [width, height, Math.ceil(rows / width / height)];
    this.#isSequence = width >= rows;
    this.#steps = this.#isSequence ? LINE.slice(0, isWide ? 6 : 3) : isWide ? WIDE : NARROW;
    this.#reach = -Math.min(...this.#steps.map(([x]) => x));
  }

  gather(row: number, taps: Taps): void {
    const sizes = this.#sizes, line = row / sizes[0] | 0, z = line / sizes[1] | 0;
    const x = row - line * sizes[0], y = line - z * sizes[1];
    const kind = placeOn(x, sizes[0], this.#reach) << 4 | placeOn(y, sizes[1], 2) << 2 | placeOn(z, sizes[2], 2);
    const { offsets, priors, nearCount, around } = this.#patterns[kind] ??= this.#patternAt([x, y, z]);
    for (let k = 0; k < offsets.length; k++) taps.rows[k] = row + offsets[k];
    if (taps.kind === kind && taps.around === around) return;
    for (let k = 0; k < offsets.length; k++) {
      taps.groups[k] = k;
      taps.sizes[k] = 1;
      taps.weights[k] = priors[k];
    }
    taps.kind = kind;
    taps.count = taps.groupCount = offsets.length;
    taps.nearCount = nearCount;
    taps.around = around;
    taps.isSequence = this.#isSequence;
  }

  #patternAt(place: number[]): Pattern {
    const sizes = this.#sizes, offsetOf = ([x, y, z]: number[]): number => x + sizes[0] * (y + sizes[1] * z);
    // All rows of one kind have the same neighbours, even on a very short axis, so the pattern of the first serves them
    // all.
    const isInside = (step: number[]): boolean =>
      step.every((d, axis) => place[axis] + d >= 0 && place[axis] + d < sizes[axis]);
    const inside = this.#steps.filter(isInside),
      lengthOf = (step: number[]): number => step.filter((d) => d !== 0).length;
    const isCorner = (step: number[]): boolean => step.every((d) => d === 0 || d === -1);
    return {
      offsets: Int32Array.from(inside, offsetOf),
      priors: Float64Array.from(inside, (step) => isCorner(step) ? lengthOf(step) % 2 * 2 - 1 : 0),
      nearCount: inside.filter((step) => isCorner(step) && lengthOf(step) === 1).length,
      around: FACES.filter(isInside).map(offsetOf),
    };
  }
}

/** Classifies a position on an axis by the neighbours that it has: one of the first few, the middle, or the last. */
function placeOn(place: number, size: number, reach: number): number {
  return place === size - 1 ? reach + 1 : Math.min(place, reach);
}
