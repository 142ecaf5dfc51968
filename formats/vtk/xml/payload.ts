// The bytes of a binary array. Plain: their count, then the bytes. Compressed: the number of blocks, the size of a
// block and of the last one (0 if it is full), the compressed size of each, then the blocks.

import { zlibSync } from "npm:fflate@0.8.4";
import {
  bytesOf,
  chunksOf,
  copyOf,
  fromBytes,
  MeshError,
  type NumberArray,
  sliceSource,
  type Source,
  swapBytes,
  widthOf,
} from "../../../plugin.ts";
import type { Compressor } from "./compressors.ts";

/** How a file stores binary data. */
export interface Layout {
  /** The type of the counts and sizes. */
  header: "uint32" | "uint64";
  littleEndian: boolean;
  compressor?: Compressor;
}

/** Bytes to be read in order. */
export interface ByteFeed {
  /** No more bytes than this are left. */
  readonly remaining: number;
  /** Fills `target` with the next bytes, and tells whether there were enough. */
  fill(target: Uint8Array): boolean;
}

/** The bytes that are compressed, or handed on, at once. */
const BLOCK = 1 << 18;

/** The bytes of a source as they are. */
export function rawFeed(source: Source): ByteFeed {
  let offset = 0;
  return {
    get remaining(): number {
      return source.size - offset;
    },
    fill(target): boolean {
      const start = offset;
      for (const chunk of chunksOf(sliceSource(source, start, start + target.length))) {
        target.set(chunk, offset - start);
        offset += chunk.length;
      }
      return offset - start === target.length;
    },
  };
}

/** Reads an array's bytes, in the file's byte order. `approve` sees their number before they are allocated. */
export async function readPayload(
  feed: ByteFeed,
  layout: Layout,
  approve: (size: number) => void,
): Promise<Uint8Array> {
  const { header, littleEndian, compressor } = layout;
  const take = (length: number): Uint8Array => {
    const bytes = length <= feed.remaining ? new Uint8Array(length) : undefined;
    if (bytes && feed.fill(bytes)) return bytes;
    throw new MeshError(`${length} more bytes are expected; the data is cut short, or a count is wrong`);
  };
  const words = (count: number): Float64Array =>
    Float64Array.from<number | bigint>(fromBytes(header, take(count * widthOf(header)), littleEndian), Number);
  if (!compressor) {
    const [size] = words(1);
    approve(size);
    return take(size);
  }
  const [count, full, last] = words(3), sizes = words(count), size = count && (count - 1) * full + (last || full);
  approve(size);
  const packed = take(sizes.reduce((sum, size) => sum + size, 0));
  if (size > compressor.maxRatio * packed.length) {
    throw new MeshError(`${packed.length} bytes of compressed data cannot hold the ${size} that are claimed`);
  }
  const bytes = new Uint8Array(size);
  for (let block = 0, at = 0; block < count; at += sizes[block++]) {
    const target = bytes.subarray(block * full, block + 1 < count ? (block + 1) * full : size);
    await compressor.expand(packed.subarray(at, at + sizes[block]), target);
  }
  return bytes;
}

/** An array's header and its blocks. Any compressor means zlib. */
export function writePayload(values: NumberArray, layout: Layout): [Uint8Array, ...Uint8Array[]] {
  const ordered = (part: NumberArray): Uint8Array => bytesOf(layout.littleEndian ? part : swapBytes(copyOf(part)));
  const blocks: Uint8Array[] = [], step = BLOCK / values.BYTES_PER_ELEMENT;
  for (let at = 0; at < values.length; at += step) {
    const block = ordered(values.subarray(at, at + step));
    blocks.push(layout.compressor ? zlibSync(block) : block);
  }
  const words = layout.compressor
    ? [blocks.length, BLOCK, values.byteLength % BLOCK, ...blocks.map((block) => block.length)]
    : [values.byteLength];
  if (layout.header === "uint64") return [ordered(BigUint64Array.from(words, BigInt)), ...blocks];
  if (words[0] > 0xffffffff) throw new MeshError("an array of 4 GiB or more needs a header of 64 bits");
  return [ordered(Uint32Array.from(words)), ...blocks];
}
