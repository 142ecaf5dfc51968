// The general compressor, for what is not numbers: Zstandard, or for a small record, deflate with a dictionary.

import type { Zstd } from "npm:@hpcc-js/wasm-zstd@1.12.5";
import { damaged } from "../container/record_head.ts";
import { concat } from "../core/arrays/arrays.ts";
import { ByteReader, ByteWriter } from "../core/bytes/bytes.ts";
import { deflateSync, inflateExact } from "../core/bytes/deflate.ts";
import { checkSize, type Limits } from "../core/limits.ts";
import type { Level } from "../core/plugins/codec.ts";
import { DICTIONARY } from "./dictionary.ts";

/** No frame holds more, which bounds the compressor's memory. */
const FRAME_SIZE = 32 << 20;
const MAX_DEFLATED = 128 << 10;
const Way = { plain: 0, zstd: 1, deflate: 2 } as const;
const EFFORTS: Record<Level, number> = { fast: 6, default: 17, max: 20 };

async function load(): Promise<Zstd> {
  return await (await import("npm:@hpcc-js/wasm-zstd@1.12.5")).Zstd.load();
}

/** The bytes in frames, each after its way and its size. */
export async function squeeze(bytes: Uint8Array, level: Level): Promise<Uint8Array> {
  const zstd = await load(), writer = new ByteWriter();
  for (let at = 0; at < bytes.length; at += FRAME_SIZE) {
    const plain = bytes.subarray(at, at + FRAME_SIZE), quick = zstd.compress(plain, 1);
    // A quick try shows what is compressed already, on which the real one would be slowest.
    const frames = [plain, quick.length < 0.995 * plain.length ? zstd.compress(plain, EFFORTS[level]) : quick];
    if (plain.length <= MAX_DEFLATED) frames[Way.deflate] = deflateSync(plain, { level: 9, dictionary: DICTIONARY });
    const best = frames.reduce((best, frame) => frame.length < best.length ? frame : best);
    writer.varint(4 * plain.length + frames.indexOf(best));
    writer.block(best);
  }
  return writer.finish();
}

/** Undoes `squeeze`. */
export type Expander = (stored: Uint8Array) => Uint8Array;

/** `own` is the runtime's decoder, which spares the start of the library's. */
export async function loadExpander(limits: Limits, own?: Unzstd): Promise<Expander> {
  const unzstd = own ?? await loadUnzstd();
  return (stored) => {
    const reader = new ByteReader(stored), pieces: Uint8Array[] = [];
    for (let total = 0; reader.remaining > 0;) {
      const head = reader.varint(), size = Math.floor(head / 4), frame = reader.block();
      checkSize(total += size, "a record of the archive", limits);
      const piece = size <= FRAME_SIZE ? decode(unzstd, head % 4, frame, size) : undefined;
      if (piece?.length !== size) throw damaged("a record does not hold the bytes that it states");
      pieces.push(piece);
    }
    return pieces.length === 1 ? pieces[0] : concat("uint8", pieces);
  };
}

/** Decodes a frame, but to no more than `size` bytes, whatever the frame says. */
export type Unzstd = (frame: Uint8Array, size: number) => Uint8Array;

async function loadUnzstd(): Promise<Unzstd> {
  const zstd = await load();
  return (frame, size) => {
    zstd.reset();
    return zstd.decompressChunk(frame, size);
  };
}

function decode(unzstd: Unzstd, way: number, frame: Uint8Array, size: number): Uint8Array | undefined {
  if (way === Way.deflate) return inflateExact(frame, size, DICTIONARY);
  if (way !== Way.zstd) return way === Way.plain ? frame : undefined;
  try {
    return unzstd(frame, size);
  } catch {
    return undefined;
  }
}
