// Rows that repeat an earlier row, perhaps with other signs.

import { unzigzag } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";
import type { Guide } from "./guide.ts";
import type { Rows } from "./rows.ts";

/** Where a row comes from. The source of the row before is `last`; a new row moves that on by one. */
export const Token = {
  new: 0,
  /** `last + 1`, which goes on with a run. */
  next: 1,
  /** `last - 1`, which goes on with a run that is reversed. */
  back: 2,
  above: 3,
  /** The row that the next of `distances` gives, counted back from the second above. */
  distance: 4,
  /** The row that the next of `steps` gives, counted from `last`. */
  step: 5,
  /** The first, second and third twin of the row's point, and then its images. */
  twin: 6,
  image: 9,
  end: 12,
} as const;

/** Only so many components of a row may change their signs. */
export const MAX_FLIPS = 8;

export interface Copies {
  /** One for each row. */
  tokens: Uint8Array;
  distances: Uint32Array;
  steps: Uint32Array;
  /** For each row that is not new, a bit for each component whose sign is changed. It is empty if none is. */
  flips: Uint8Array;
}

/** The row that a token of the guide stands for, or -1. An array with more rows than points goes through them again. */
export function guidedRow({ twins, images }: Guide, token: number, row: number): number {
  const isTwin = token < Token.image, links = isTwin ? twins : images;
  const point = row < twins.length ? row : row % twins.length;
  let other = links[point];
  for (let left = token - (isTwin ? Token.twin : Token.image); left > 0 && other >= 0; left--) other = links[other];
  return other < 0 ? -1 : row - point + other;
}

/** Fills `words` with all rows, from the new ones. */
export function applyCopies(
  fresh: Rows,
  { tokens, distances, steps, flips }: Copies,
  words: Int32Array,
  guide?: Guide,
): void {
  const { words: source, width, isFloat } = fresh;
  const flipped = isFloat ? 1 << 31 : -1, carry = isFloat ? 0 : 1;
  let from = 0, distance = 0, step = 0, flip = 0, last = -1;
  for (let row = 0, at = 0; row < tokens.length; row++) {
    const token = tokens[row];
    if (token === Token.new) {
      for (let k = 0; k < width; k++) words[at++] = source[from++];
      last++;
      continue;
    }
    if (token === Token.next) last++;
    else if (token === Token.back) last--;
    else if (token === Token.above) last = row - 1;
    else if (token === Token.distance) last = row - 2 - distances[distance++] | 0;
    else if (token === Token.step) last = last + unzigzag(steps[step++]) | 0;
    else last = guide ? guidedRow(guide, token, row) : -1;
    if (last < 0 || last >= row) throw new MeshError("a row is a copy of one that is not before it");
    let signs = flip < flips.length ? flips[flip++] : 0;
    // Signs are too random for a branch.
    for (let other = last * width, end = other + width; other < end; other++, signs >>= 1) {
      words[at++] = (words[other] ^ flipped & -(signs & 1)) + (carry & signs) | 0;
    }
  }
}
