// Decides whether a column repeats its magnitudes often enough to look for them.

import { stir } from "../../../core/geometry/equal_rows.ts";
import type { Codebook } from "../../shared/numbers/codebook.ts";
import { log2 } from "../../shared/numbers/powers.ts";

/** Repeats are counted among about 2^SAMPLE_BITS rows, chosen by their value so that equal ones are chosen together. */
const SAMPLE_BITS = 11;
/** With fewer magnitudes than this, a sample by value says little. */
const MIN_MAGNITUDES = 16;
/** About how many bits are saved where a repeated magnitude finds a twin that also predicts the next column. */
const TWIN_BITS = 6;

const float = new Float64Array(1), words = new Int32Array(float.buffer);

/** The `repeatBits` of a column: 0 unless repeats promise to save `leastGain` bits a row. */
export function findRepeats(
  numbers: Float64Array,
  components: number,
  column: number,
  codebook: Codebook,
  leastGain: number,
): number {
  let thinning = Math.max(0, 32 - Math.clz32(numbers.length / components) - SAMPLE_BITS);
  let sample = sampleOf(numbers, components, column, thinning);
  while (thinning > 0 && sample.sizes.length < MIN_MAGNITUDES) {
    sample = sampleOf(numbers, components, column, thinning = Math.max(0, thinning - 6));
  }
  const { sizes, picked, twins } = sample, share = 1 - sizes.length / picked;
  if (sizes.length < 2 || share === 0) return 0;
  const ranks = Float64Array.from(sizes, (size) => codebook.rank(size)).sort();
  const gaps = ranks.subarray(1).map((rank, i) => rank - ranks[i]).sort();
  // Values that lie densely on their codebook repeat by chance, and that saves nothing.
  const gapBits = log2(gaps[gaps.length >> 1] + 1) - thinning, gain = share * (gapBits + log2(share) - 1);
  if (gain > leastGain) return 1 + Math.round(gapBits + 2.5);
  return Math.max(0, gain) + TWIN_BITS * twins / picked > leastGain ? 1 : 0;
}

/** One in 2^`thinning` of the magnitudes, the rows that have them, and how many of those repeat the next column too. */
function sampleOf(
  numbers: Float64Array,
  components: number,
  column: number,
  thinning: number,
): { sizes: number[]; picked: number; twins: number } {
  const places = new Map<number, number>();
  let picked = 0, twins = 0;
  for (let at = column, before = NaN; at < numbers.length; at += components) {
    const size = float[0] = Math.abs(numbers[at]);
    // A run of equal values is cheap anyway.
    if (size !== before && Math.clz32(stir(words[0] ^ stir(words[1]))) >= thinning) {
      const twin = places.get(size);
      if (twin !== undefined && column + 1 < components && Math.abs(numbers[twin + 1]) === Math.abs(numbers[at + 1])) {
        twins++;
      }
      places.set(size, at);
      picked++;
    }
    before = size;
  }
  return { sizes: [...places.keys()], picked, twins };
}
