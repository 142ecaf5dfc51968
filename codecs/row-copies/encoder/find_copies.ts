// Chooses for each row that has occurred before the source that is cheapest to name.

import { gather } from "../../../core/arrays/arrays.ts";
import { List } from "../../../core/arrays/list.ts";
import { zigzag } from "../../../core/bytes/bytes.ts";
import { firstEqualRows } from "../../../core/geometry/equal_rows.ts";
import { type Copies, guidedRow, MAX_FLIPS, Token } from "../decoder/copies.ts";
import type { Guide } from "../decoder/guide.ts";
import type { Rows } from "../decoder/rows.ts";

/** How many earlier occurrences of a row are compared. */
const MAX_SOURCES = 16;
/** Rough prices, in bits: of a token unlike the last, of signs like the last and unlike them, and of a bit of a number. */
const OTHER_TOKEN = 1, SAME_FLIPS = 0.5, OTHER_FLIPS = 3, NUMBER_BIT = 1.3;

/** The tokens that need no number, the likeliest first. */
const PLAIN_TOKENS = [Token.next, Token.back, Token.above];
const GUIDED_TOKENS = [...Array.from({ length: Token.end - Token.twin }, (_, i) => Token.twin + i), ...PLAIN_TOKENS];

/** The copies, and the rows that are new. With `mayFlip`, rows count as equal whatever their signs. */
export function findCopies(rows: Rows, mayFlip: boolean, guide?: Guide): { copies: Copies; fresh: Rows } {
  const { words, width, isFloat } = rows, count = words.length / width, named = guide ? GUIDED_TOKENS : PLAIN_TOKENS;
  const sizes = mayFlip && width <= MAX_FLIPS ? words.map((word) => isFloat ? word << 1 : Math.abs(word)) : words;
  const firsts = firstEqualRows([sizes], count), latest = new Int32Array(count), before = new Int32Array(count);
  const tokens = new Uint8Array(count), flips = new List("uint8"), fresh = new List("uint32");
  const distances = new List("uint32"), steps = new List("uint32");
  let last = -1, lastFlips = 0, best = { token: 0, source: 0, signs: 0, price: 0 };

  const consider = (row: number, token: number, source: number, price: number): void => {
    if (source < 0 || source >= row || firsts[source] !== firsts[row] || price >= best.price) return;
    let signs = 0;
    for (let k = 0; sizes !== words && k < width; k++) {
      signs |= Number(words[row * width + k] !== words[source * width + k]) << k;
    }
    price += signs === 0 ? 0 : signs === lastFlips ? SAME_FLIPS : OTHER_FLIPS;
    if (price < best.price) best = { token, source, signs, price };
  };
  for (let row = 0; row < count; row++) {
    before[row] = firsts[row] === row ? -1 : latest[firsts[row]];
    latest[firsts[row]] = row;
    if (before[row] < 0) {
      fresh.push(row);
      last++;
      continue;
    }
    best.price = Infinity;
    for (let rank = 0; rank < named.length; rank++) {
      const token = named[rank], near = token === Token.next ? last + 1 : token === Token.back ? last - 1 : row - 1;
      const source = token < Token.twin ? near : guidedRow(guide!, token, row);
      consider(row, token, source, rank / named.length + (token === tokens[row - 1] ? 0 : OTHER_TOKEN));
    }
    const tries = best.price < Infinity ? 0 : MAX_SOURCES;
    for (let source = before[row], tried = 0; source >= 0 && tried < tries; source = before[source], tried++) {
      consider(row, Token.distance, source, priceOf(row - 2 - source));
      consider(row, Token.step, source, priceOf(zigzag(source - last)));
    }
    tokens[row] = best.token;
    if (best.token === Token.distance) distances.push(row - 2 - best.source);
    if (best.token === Token.step) steps.push(zigzag(best.source - last));
    flips.push(lastFlips = best.signs);
    last = best.source;
  }
  const signs = flips.finish();
  return {
    copies: {
      tokens,
      distances: distances.finish(),
      steps: steps.finish(),
      flips: signs.some(Boolean) ? signs : new Uint8Array(0),
    },
    fresh: { ...rows, words: gather(words, fresh.finish(), width) },
  };
}

function priceOf(number: number): number {
  return NUMBER_BIT * (32 - Math.clz32(number + 1));
}
