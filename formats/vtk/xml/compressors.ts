// The three ways in which VTK compresses a block. The libraries for LZ4 and LZMA are loaded when a file needs them.

import { inflateExact, MAX_DEFLATE_RATIO, MeshError } from "../../../plugin.ts";

/** A way to compress a block. */
export interface Compressor {
  /** No byte becomes more than this many. */
  maxRatio: number;
  /** Decodes a block, which must fill `target` exactly. */
  expand(block: Uint8Array, target: Uint8Array): void | Promise<void>;
}

/** The one that is written. */
export const ZLIB = "vtkZLibDataCompressor";

/** The compressors, by the names that files give them. */
export const COMPRESSORS: Readonly<Record<string, Compressor>> = {
  [ZLIB]: { maxRatio: MAX_DEFLATE_RATIO, expand: expandZlib },
  vtkLZ4DataCompressor: { maxRatio: 255, expand: expandLz4 },
  vtkLZMADataCompressor: { maxRatio: 8192, expand: expandXz },
};

function damaged(cause?: unknown): MeshError {
  return new MeshError("a compressed block is damaged", {}, { cause });
}

/** RFC 1950: two bytes, raw deflate, and a checksum, which fflate does not test. */
function expandZlib(block: Uint8Array, target: Uint8Array): void {
  if (block.length < 6) throw damaged();
  target.set(inflateExact(block.subarray(2, -4), target.length));
  if (adler32(target) !== block.subarray(-4).reduce((word, byte) => word << 8 | byte, 0)) throw damaged();
}

function adler32(bytes: Uint8Array): number {
  let low = 1, high = 0;
  for (let at = 0; at < bytes.length; low %= 65521, high %= 65521) {
    // Over this many bytes the sums stay below 2^31.
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) high = high + (low = low + bytes[at] | 0) | 0;
  }
  return high << 16 | low;
}

async function expandLz4(block: Uint8Array, target: Uint8Array): Promise<void> {
  const { default: lz4 } = await import("npm:lz4js@0.2.0");
  if (lz4.decompressBlock(block, target, 0, block.length, 0) !== target.length) throw damaged();
}

async function expandXz(block: Uint8Array, target: Uint8Array): Promise<void> {
  const { default: xz } = await import("npm:xz-decompress@0.2.3");
  const reader = new xz.XzReadableStream(new Blob([block.slice()]).stream()).getReader();
  let size = 0;
  try {
    // The library holds a lock until a stream ends or fails, so one that is too long is still read to its end.
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (size + next.value.length <= target.length) target.set(next.value, size);
      size += next.value.length;
    }
  } catch (cause) {
    throw damaged(cause);
  }
  if (size !== target.length) throw damaged();
}
