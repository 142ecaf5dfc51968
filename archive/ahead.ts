/** The same items, each taken from its source a while before it is given: up to `most` of them, or `room` bytes. */
export async function* ahead<T extends { size: number }>(
  items: AsyncIterable<T>,
  most: number,
  room: number,
): AsyncGenerator<T> {
  const held: T[] = [];
  for await (const item of items) {
    held.push(item);
    for (room -= item.size; held.length > most || room < 0; room += held.shift()!.size) yield held[0];
  }
  while (held.length > 0) yield held.shift()!;
}
