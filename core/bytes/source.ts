import { concat } from "../arrays/arrays.ts";

/**
 * The bytes of a file, read a piece at a time from any place. Reading is synchronous, so a parser is a plain loop,
 * and a file on disk is never held whole.
 */
export interface Source {
  /** The number of bytes. */
  readonly size: number;
  /** The bytes from `offset`: `length` of them, or fewer at the end. They stay valid, and must not be changed. */
  read(offset: number, length: number): Uint8Array;
}

/** A source over bytes in memory. */
export function bytesSource(bytes: Uint8Array): Source {
  // A Node Buffer's `slice` shares memory, so readers are given plain arrays.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  return { size: plain.length, read: (offset, length) => plain.subarray(offset, offset + length) };
}

/** A source over pieces in memory, which may together be longer than one array can be. */
export function chunkSource(chunks: readonly Uint8Array[]): Source {
  const starts = [0];
  for (const chunk of chunks) starts.push(starts.at(-1)! + chunk.length);
  let first = 0;
  return {
    size: starts.at(-1)!,
    read(offset, length): Uint8Array {
      while (first > 0 && starts[first] > offset) first--;
      while (first < chunks.length && starts[first + 1] <= offset) first++;
      const pieces: Uint8Array[] = [];
      for (let i = first; i < chunks.length && starts[i] < offset + length; i++) {
        pieces.push(
          bytesSource(chunks[i]).read(Math.max(0, offset - starts[i]), length - Math.max(0, starts[i] - offset)),
        );
      }
      return pieces.length === 1 ? pieces[0] : concat("uint8", pieces);
    },
  };
}

/** A stretch of another source. */
export function sliceSource(source: Source, start: number, end: number = source.size): Source {
  const size = Math.max(0, Math.min(end, source.size) - start);
  return { size, read: (offset, length) => source.read(start + offset, Math.max(0, Math.min(length, size - offset))) };
}

/** The whole of a source, in pieces of `length` bytes. */
export function* chunksOf(source: Source, length = 1 << 20): Generator<Uint8Array> {
  for (let offset = 0; offset < source.size; offset += length) yield source.read(offset, length);
}

/** The bytes of a file, a piece at a time. A piece is not changed after it is handed over. */
export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
