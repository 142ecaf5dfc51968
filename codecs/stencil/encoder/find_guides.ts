// Finds the guides of a column from a sample of the values. Names play no part.

import { isBig, type NumberArray } from "../../../core/arrays/arrays.ts";
import type { Cells } from "../../../core/mesh/mesh.ts";
import type { EncodeContext, KnownField, Part } from "../../../core/plugins/codec.ts";
import { log2 } from "../../shared/numbers/powers.ts";
import { type Guide, OWN, POINTS, PREVIOUS, sourcesOf } from "../decoder/guides.ts";
import { MEAN } from "../decoder/mesh.ts";

interface Rated extends Guide {
  /** About the bits a value that it saves. */
  gain: number;
}

const SAMPLES = 96;
/** No more bits than these are counted for one value, so that a few exact matches do not outweigh the rest. */
const MOST_GAIN = 16;
/** A guide from another array ties the two together, so it must save more than one from the same array. */
const LEAST_GAIN = 0.4, LEAST_OWN_GAIN = 0.1;
/** Noise is half a bit nearer to the mean of other noise. */
const LEAST_GAIN_ACROSS = 0.8;
/** The relative error of a mean that was taken in float32, or printed with six digits. */
const ROUNDING = 5e-6;
/** A field of the cells saves far more in the points than a plain mean shows. */
const TRANSFER_BONUS = 8;
const MAX_COLUMNS = 16;

export class GuideFinder {
  readonly #sources: (KnownField | undefined)[];
  readonly #own: KnownField;
  readonly #context: EncodeContext;
  readonly #rows: number[];
  readonly #gainsAcross: number[] = [];

  constructor(values: NumberArray, part: Part, context: EncodeContext) {
    this.#sources = sourcesOf(values, part, context);
    this.#own = { values, part };
    this.#context = context;
    this.#rows = spread(part.length / part.components);
  }

  /** Up to two guides, the better first. A transfer is given as MEAN. */
  find(column: number): Guide[] {
    const own = this.#changes(this.#own, column), rated: Rated[] = [];
    this.#sources.forEach((field, source) => {
      if (!field || isBig(field.values) || field.part.components > MAX_COLUMNS) return;
      const { components, location } = field.part;
      if (location !== this.#own.part.location) {
        const isAlike = source !== POINTS && components === this.#own.part.components;
        if (!isAlike) return;
        // A field is carried over as a whole, though a column of noise does not show it.
        this.#gainsAcross[source] ??= Math.max(
          ...Array.from({ length: components }, (_, k) => this.#gainAcross(field, k)),
        );
        rated.push({ source, column, transfer: MEAN, gain: this.#gainsAcross[source] });
        return;
      }
      const isEarlier = source === PREVIOUS || source === PREVIOUS + 1;
      const end = isEarlier ? column + 1 : source === OWN ? column : components + Number(components > 1);
      for (let other = isEarlier ? column : 0; other < end; other++) {
        const gain = gainOf(own, this.#changes(field, other));
        // The step before goes with the column even where a sample of neighbouring rows does not show it.
        if (source === PREVIOUS) rated.push({ source, column, transfer: 0, gain: Math.max(gain, 0) + LEAST_GAIN });
        else if (gain > (source === OWN ? LEAST_OWN_GAIN : LEAST_GAIN)) {
          rated.push({ source, column: other, transfer: 0, gain });
        }
      }
    });
    const rank = ({ gain, transfer }: Rated): number => transfer ? gain + TRANSFER_BONUS : gain;
    const [first, ...rest] = rated.filter(({ gain }) => gain > 0).sort((a, b) => rank(b) - rank(a));
    if (!first || first.transfer || first.gain > MOST_GAIN / 2) return first ? [first] : [];
    // What the earlier columns missed is a feature anyway.
    return [first, ...rest.filter(({ source, transfer }) => source !== OWN && !transfer).slice(0, 1)];
  }

  /** The second difference of a column at each sampled row. */
  #changes(field: KnownField, column: number): number[] {
    return this.#rows.map((row) =>
      numberAt(field, row, column) - 2 * numberAt(field, row - 1, column) + numberAt(field, row - 2, column)
    );
  }

  /** How much nearer a row is to the mean of the other location's rows about it, than to one of those or to a far row. */
  #gainAcross(other: KnownField, column: number): number {
    const { cells, pointCount, cache } = this.#context, toCells = other.part.location === "point";
    if (!cells) return 0;
    const key = `stencil samples ${toCells}`;
    if (!cache.has(key)) cache.set(key, toCells ? pointsOfCells(cells) : cellsOfPoints(cells, pointCount));
    const near: number[][] = [], far: number[][] = [];
    let exact = 0, last = 0;
    for (const [row, about] of cache.get(key) as Map<number, number[]>) {
      const value = numberAt(this.#own, row, column);
      const miss = value - about.reduce((sum, each) => sum + numberAt(other, each, column), 0) / about.length;
      if (Math.abs(miss) <= ROUNDING * Math.abs(value)) exact++;
      // Where either is level, as at a wall, a row tells nothing.
      if (about.length < 2 || value === last) continue;
      near.push([value - numberAt(other, about[0], column), miss]);
      far.push([value - last, miss]);
      last = value;
    }
    // The cells follow the points only if they are their very mean, since the reverse is more usual.
    if (toCells && exact < 0.9 * (cache.get(key) as Map<number, number[]>).size) return 0;
    const gain = Math.min(meanGain(near), meanGain(far));
    return gain > LEAST_GAIN_ACROSS ? gain : 0;
  }
}

function pointsOfCells({ types, offsets, indices }: Cells): Map<number, number[]> {
  return new Map(spread(types.length).map((cell) => [cell, [...indices.subarray(offsets[cell], offsets[cell + 1])]]));
}

function cellsOfPoints({ offsets, indices }: Cells, pointCount: number): Map<number, number[]> {
  const sample = new Map(spread(pointCount).map((point): [number, number[]] => [point, []]));
  const isSampled = new Uint8Array(pointCount);
  for (const point of sample.keys()) isSampled[point] = 1;
  for (let at = 0, cell = 0; at < indices.length; at++) {
    if (!isSampled[indices[at]]) continue;
    while (offsets[cell + 1] <= at) cell++;
    sample.get(indices[at])!.push(cell);
  }
  return sample;
}

/** Rows from 2 on, from all over an array. */
function spread(rows: number): number[] {
  return Array.from(
    { length: rows > 2 ? SAMPLES : 0 },
    (_, i) => 2 + Math.floor((i + 1) * 0.6180339887 % 1 * (rows - 2)),
  );
}

function numberAt({ values, part: { components } }: KnownField, row: number, column: number): number {
  if (column < components) return Number(values[row * components + column]);
  let sum = 0;
  for (let at = row * components; at < (row + 1) * components; at++) sum += Number(values[at]) * Number(values[at]);
  return Math.sqrt(sum);
}

/** The bits that are saved by taking the usual multiple of `other` from `own`. */
function gainOf(own: number[], other: number[]): number {
  const ratios = new Float64Array(own.length);
  let count = 0;
  for (let i = 0; i < own.length; i++) {
    if (own[i] && Number.isFinite(own[i] / other[i])) ratios[count++] = own[i] / other[i];
  }
  const slope = ratios.subarray(0, count).sort()[count >> 1];
  return count < 8 ? 0 : meanGain(own.map((change, i) => [change, change - slope * other[i]]));
}

function meanGain(pairs: number[][]): number {
  let sum = 0, count = 8;
  for (const [before, after] of pairs) {
    if (!(before || after)) continue;
    sum += Math.max(-MOST_GAIN, Math.min(MOST_GAIN, log2(Math.abs(before)) - log2(Math.abs(after))));
    count++;
  }
  return sum / count;
}
