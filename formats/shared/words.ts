import type { Reporter, Scanner } from "../../plugin.ts";

/** Counts the words of the next line that has any, and stays before them. */
export function wordsOnLine(scanner: Scanner): number {
  scanner.atEnd();
  const mark = scanner.mark();
  let count = 0;
  for (; !scanner.atLineEnd(); count++) scanner.word();
  scanner.reset(mark);
  return count;
}

/** Goes to the next line. Words that are left on this one, beyond `spare` that mean nothing, are reported. */
export function endRow(scanner: Scanner, what: string, context: Pick<Reporter, "lose">, spare = 0): void {
  for (let k = 0; k < spare && !scanner.atLineEnd(); k++) scanner.word();
  if (!scanner.atLineEnd()) context.lose(`the further columns of the ${what} are not read`);
  scanner.nextLine();
}
