import { ByteReader } from "./bytes.ts";
import { crc32 } from "./crc32.ts";
import { guard, Gunzip, Gzip } from "./deflate.ts";
import { MeshError } from "../errors.ts";
import { checkSize, type Limits } from "../limits.ts";
import { type Chunks, chunksOf, chunkSource, type Source } from "./source.ts";

/** Whether the source starts as a gzip file does. */
export function isGzip(source: Source): boolean {
  const [a, b, method] = source.read(0, 3);
  return a === 0x1f && b === 0x8b && method === 8;
}

/** The content of a gzip file, which may have several members. fflate checks no checksum, so that is done here. */
export function gunzip(source: Source, limits: Limits): Source {
  const chunks: Uint8Array[] = [];
  let size = 0, crc = 0;
  const endMember = (end: number): void => {
    const stored = end < 18 ? undefined : new ByteReader(source.read(end - 8, 4)).uint32();
    if (stored !== crc) throw new MeshError("the gzip data fails its checksum; the file is damaged or cut short");
    crc = 0;
  };
  const inflater = new Gunzip((chunk) => {
    checkSize(size += chunk.length, "the content of the gzip file", limits);
    crc = crc32(chunk, crc);
    if (chunk.length > 0) chunks.push(chunk);
  });
  inflater.onmember = endMember;
  // Small pieces, so that the limit is met before much is allocated.
  for (const piece of chunksOf(source, 1 << 16)) guard(() => inflater.push(piece));
  guard(() => inflater.push(new Uint8Array(0), true));
  endMember(source.size);
  return chunkSource(chunks);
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
