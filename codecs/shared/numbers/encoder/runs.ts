import { type NumberArray, wordsOf } from "../../../../core/arrays/arrays.ts";

/** Whether equal rows come in runs with a mean of at least this length. */
export function comesInRuns(values: NumberArray, components: number, length: number): boolean {
  const words = wordsOf(values), back = components * words.length / values.length;
  let spare = words.length / back / length - 1;
  for (let at = back; at < words.length && spare >= 0; at++) if (words[at] !== words[at - back]) spare--;
  return spare >= 0;
}
