import { ByteReader } from "./bytes.ts";
import { crc32 } from "./crc32.ts";
import { guard, Gunzip, Gzip } from "./deflate.ts";
import { MeshError } from "../errors.ts";
import { checkSize, type Limits } from "../limits.ts";
import { type Chunks, chunksOf, chunkSource, sliceSource, type Source } from "./source.ts";

/** Whether the source starts as a gzip file does. */
export function isGzip(source: Source): boolean {
  const [a, b, method] = source.read(0, 3);
  return a === 0x1f && b === 0x8b && method === 8;
}

/**
 * The content of a gzip file, which may have several members, and zeros after the last, as tapes and `dd` leave them.
 * fflate checks no checksum, so that is done here.
 */
export function gunzip(source: Source, limits: Limits): Source {
  const chunks: Uint8Array[] = [];
  let size = 0, crc = 0;
  const isEnd = (end: number): boolean =>
    end >= 18 && end <= source.size && new ByteReader(source.read(end - 8, 4)).uint32() === crc;
  const endMember = (...ends: number[]): void => {
    if (!ends.some(isEnd)) throw new MeshError("the gzip data fails its checksum; the file is damaged or cut short");
    crc = 0;
  };
  const inflater = new Gunzip((chunk) => {
    checkSize(size += chunk.length, "the content of the gzip file", limits);
    crc = crc32(chunk, crc);
    if (chunk.length > 0) chunks.push(chunk);
  });
  inflater.onmember = endMember;
  // A member ends in zeros itself: up to 9 if it is empty, and else up to 3, which fflate does not take for another.
  const filled = sizeWithoutZeros(source), data = sliceSource(source, 0, Math.min(source.size, filled + 3));
  // Small pieces, so that the limit is met before much is allocated.
  for (const piece of chunksOf(data, 1 << 16)) guard(() => inflater.push(piece));
  guard(() => inflater.push(new Uint8Array(0), true));
  endMember(...Array.from({ length: 10 }, (_, zeros) => filled + zeros));
  return chunkSource(chunks);
}

function sizeWithoutZeros(source: Source): number {
  for (let end = source.size, start; end > 0; end = start) {
    start = Math.max(0, end - 4096);
    const last = source.read(start, end - start).findLastIndex((byte) => byte !== 0);
    if (last >= 0) return start + last + 1;
  }
  return 0;
}

/** The chunks as a gzip file, with no time in its header. */
export async function* gzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [], deflater = new Gzip({ mtime: 0 }, (chunk) => ready.push(chunk));
  for await (const chunk of chunks) {
    deflater.push(chunk);
    yield* ready.splice(0);
  }
  deflater.push(new Uint8Array(0), true);
  yield* ready;
}
