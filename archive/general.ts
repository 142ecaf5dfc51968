// The general compressor, Zstandard, for what is not numbers. Any zstd decoder reads the frames.

import type { Zstd } from "npm:@hpcc-js/wasm-zstd@1.12.5";
import { damaged } from "../container/record_head.ts";
import { concat } from "../core/arrays/arrays.ts";
import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { checkSize, type Limits } from "../core/limits.ts";
import type { Level } from "../core/plugins/codec.ts";

/** No frame holds more, which bounds the compressor's memory. */
const FRAME_SIZE = 32 << 20;
const EFFORTS: Record<Level, number> = { fast: 6, default: 17, max: 20 };

async function load(): Promise<Zstd> {
  return await (await import("npm:@hpcc-js/wasm-zstd@1.12.5")).Zstd.load();
}

/** The bytes in frames, each after its size. A frame that is as long as its size is not compressed. */
export async function squeeze(bytes: Uint8Array, level: Level): Promise<Uint8Array> {
  const zstd = await load(), writer = new ByteWriter();
  for (let at = 0; at < bytes.length; at += FRAME_SIZE) {
    const plain = bytes.subarray(at, at + FRAME_SIZE);
    // A quick try shows what is compressed already, on which the real one would be slowest.
    let frame = zstd.compress(plain, 1);
    if (frame.length < 0.995 * plain.length) frame = zstd.compress(plain, EFFORTS[level]);
    writer.varint(plain.length);
    writer.block(frame.length < plain.length ? frame : plain);
  }
  return writer.finish();
}

/** Undoes `squeeze`. */
export type Expander = (stored: Uint8Array) => Uint8Array;

export async function loadExpander(limits: Limits): Promise<Expander> {
  const zstd = await load();
  return (stored) => {
    const reader = new ByteReader(stored), pieces: Uint8Array[] = [];
    for (let total = 0; reader.remaining > 0;) {
      const size = reader.varint(), frame = reader.block();
      checkSize(total += size, "a record of the archive", limits);
      const piece = frame.length === size ? frame : size <= FRAME_SIZE ? decode(zstd, frame, size) : undefined;
      if (piece?.length !== size) throw damaged("a record does not hold the bytes that it states");
      pieces.push(piece);
    }
    return pieces.length === 1 ? pieces[0] : concat("uint8", pieces);
  };
}

/** The library's `decompress` would trust the size in the frame. */
function decode(zstd: Zstd, frame: Uint8Array, size: number): Uint8Array | undefined {
  try {
    zstd.reset();
    return zstd.decompressChunk(frame, size);
  } catch {
    return undefined;
  }
}
