// Finds a rule that the rows obey, and leaves out the largest component, which the others give most precisely.

import { type Completion, expectedWord, Rule } from "../decoder/completion.ts";
import { numbersOf, type Rows } from "../decoder/rows.ts";

const SAMPLES = 64, TOLERANCE = 0.02;

/** The rule that most rows obey, if there is one. */
export function ruleOf(rows: Rows): number | undefined {
  const { width, unit } = rows, numbers = numbersOf(rows), count = numbers.length / width;
  const rules = width === 3 ? [Rule.length3] : width === 4 ? [Rule.sum, Rule.length4, Rule.length3] : [];
  const votes = rules.map((rule) => {
    let vote = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const start = Math.floor(sample * count / SAMPLES) * width;
      const row = Array.from(numbers.subarray(start, start + (rule === Rule.length3 ? 3 : 4)), (x) => x / unit);
      vote += Number(Math.abs(row.reduce((sum, x) => sum + (rule === Rule.sum ? x : x * x), -1)) < TOLERANCE);
    }
    return vote;
  });
  return Math.max(...votes) > SAMPLES / 2 ? rules[votes.indexOf(Math.max(...votes))] : undefined;
}

export function leaveOut(rows: Rows, rule: number): { completion: Completion; rest: Rows } {
  const { words, width, isFloat } = rows, count = words.length / width, involved = rule === Rule.length3 ? 3 : width;
  const rest = { ...rows, width: width - 1, words: new Int32Array(count * (width - 1)) }, numbers = numbersOf(rest);
  const places = new Uint8Array(count), errors = new Int32Array(count);
  const sizeAt = (at: number): number => isFloat ? words[at] & 0x7fffffff : Math.abs(words[at]);
  for (let row = 0, start = 0, to = 0; row < count; row++, start += width) {
    let place = 0;
    for (let k = 1; k < involved; k++) if (sizeAt(start + k) > sizeAt(start + place)) place = k;
    for (let k = 0; k < width; k++) if (k !== place) rest.words[to++] = words[start + k];
    places[row] = 2 * place + Number(words[start + place] < 0);
    errors[row] = sizeAt(start + place) - expectedWord(rest, numbers, row * rest.width, rule);
  }
  return { completion: { rule, places, errors }, rest };
}
