import type { Scanner } from "../../plugin.ts";

/** Counts the words of the next line that has any, and stays before them. */
export function wordsOnLine(scanner: Scanner): number {
  scanner.atEnd();
  const mark = scanner.mark();
  let count = 0;
  for (; !scanner.atLineEnd(); count++) scanner.word();
  scanner.reset(mark);
  return count;
}
