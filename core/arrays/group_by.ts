/** The items under their keys, as `Map.groupBy` gives them. Node 20 lacks that. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T, place: number) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  let place = 0;
  for (const item of items) {
    const key = keyOf(item, place++), group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
