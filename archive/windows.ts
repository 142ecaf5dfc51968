// Reads a file whole, or in windows if it is large.

import { concat } from "../core/arrays/arrays.ts";
import type { FileEntry } from "../core/bytes/file_entry.ts";
import { bytesSource, chunksOf } from "../core/bytes/source.ts";
import { iterate } from "../core/bytes/streams.ts";
import type { Limits } from "../core/limits.ts";
import { sha256, toHex } from "./listing.ts";

type Content = FileEntry["content"];

/** Packing a file takes several times its size in memory, so a larger one goes in windows whatever the limit. */
const MAX_WHOLE = 512 << 20;
const MAX_WINDOW = 16 << 20;
const LINE_FEED = 10;

/** The size of a stream is not known, and counts as 0. */
export function sizeOf(content: Content): number {
  return content instanceof Uint8Array ? content.length : content && "size" in content ? content.size : 0;
}

export async function* windowsOf(
  content: Content,
  { maxBytes }: Limits,
): AsyncGenerator<{ bytes: Uint8Array; isWindow: boolean }> {
  // The arrays of a text may take four times its bytes, and they too must be within the limit.
  const whole = Math.min(maxBytes, MAX_WHOLE), window = Math.max(1, Math.min(Math.floor(maxBytes / 4), MAX_WINDOW));
  const source = content instanceof Uint8Array ? bytesSource(content) : content;
  if (!source) return;
  let isWindow = sizeOf(source) > whole, held: Uint8Array[] = [], size = 0;
  const join = (): Uint8Array => held.length === 1 ? held[0] : concat("uint8", held);
  for await (const chunk of "size" in source ? chunksOf(source, isWindow ? window : whole) : iterate(source)) {
    held.push(chunk);
    isWindow ||= (size + chunk.length) > whole;
    if ((size += chunk.length) < window || !isWindow) continue;
    let rest = join();
    while (rest.length >= window) {
      // A window ends with a line, if one ends near its end, so that no row of a table is cut.
      const from = Math.max(window >> 1, window - 4096), line = rest.subarray(from, window).lastIndexOf(LINE_FEED);
      const end = line < 0 ? window : from + line + 1;
      yield { bytes: rest.subarray(0, end), isWindow };
      rest = rest.subarray(end);
    }
    [held, size] = [[rest], rest.length];
  }
  if (size > 0) yield { bytes: join(), isWindow };
  // A file on a disk says here if it has changed meanwhile.
  if ("size" in source) source.read(source.size, 0);
}

/** Whether the content has these windows. A stream can be read only once, so it is taken to differ. */
export async function holds(content: Content, windows: readonly { size: number; sha256: string }[]): Promise<boolean> {
  const source = !content || content instanceof Uint8Array ? bytesSource(content ?? new Uint8Array()) : content;
  if (!("size" in source) || source.size !== windows.reduce((sum, { size }) => sum + size, 0)) return false;
  let at = 0;
  for (const window of windows) {
    if (toHex(await sha256(source.read(at, window.size))) !== window.sha256) return false;
    at += window.size;
  }
  // As in packing, even an empty file must be readable, and end here.
  source.read(at, 0);
  return true;
}
