// The order in which files are packed. Those whose names differ only in their numbers come together, as steps of a run.

const NUMBER = /\d+(?:\.\d+)?(?:e[+-]\d\d)?/g;

/** A name without its numbers. */
export function patternOf(name: string): string {
  return name.replace(NUMBER, "#");
}

/** Files of one type come together too, which helps the general compressor. The order is the same in every locale. */
export function inPackingOrder<T extends { name: string }>(entries: readonly T[]): T[] {
  const keyed = entries.map((entry) => {
    const pattern = patternOf(entry.name), numbers = (entry.name.match(NUMBER) ?? []).map(Number);
    return { entry, pattern: `${/\.[a-z]\w*$/i.exec(pattern)?.[0] ?? ""}/${pattern}`, numbers };
  });
  const compare = <V>(a: V, b: V): number => a < b ? -1 : a > b ? 1 : 0;
  return keyed.sort((a, b) => {
    const at = a.numbers.findIndex((number, i) => number !== b.numbers[i]);
    return compare(a.pattern, b.pattern) || compare(a.numbers[at], b.numbers[at]) ||
      compare(a.entry.name, b.entry.name);
  }).map(({ entry }) => entry);
}
