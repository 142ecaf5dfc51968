// The one door to streams.

import { checkSize, type Limits } from "../limits.ts";
import type { Chunks } from "./source.ts";

/** A stream that pulls its chunks only as they are read. */
export function toStream<T>(chunks: AsyncIterator<T>): ReadableStream<T> {
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel(): Promise<void> {
      await chunks.return?.();
    },
  }, { highWaterMark: 0 });
}

/** All the chunks of a stream or an iterable. */
export async function collect(input: ReadableStream<Uint8Array> | Chunks, limits?: Limits): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of "getReader" in input ? iterate(input) : input) {
    if (limits) checkSize(size += chunk.length, "the input", limits);
    chunks.push(chunk);
  }
  return chunks;
}

/** Not every browser can iterate over a stream. */
export async function* iterate(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}
