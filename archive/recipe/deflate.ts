// Makes a deflate stream again. What this version of pako writes is part of the format, so it is never upgraded.

import { malformed } from "./language.ts";

/** zlib's settings. */
export interface Deflation {
  /** From 1 to 9. */
  level: number;
  /** From 1 to 9. */
  memLevel: number;
  /** Whether the stream has zlib's header and checksum. */
  isWrapped: boolean;
  /** Whose deflate it is: zlib's own, or Chromium's, which Node has. */
  variant: typeof VARIANTS[number];
}

export const VARIANTS = ["zlib", "chromium"] as const;

/** Deflates `content`, and hands over the stream in pieces. */
export type Deflater = (content: Uint8Array, deflation: Deflation, emit: (piece: Uint8Array) => void) => void;

/** What is used of pako, which has no types of its own. */
export interface Pako {
  Deflate: new (options: object) => PakoStream;
  Inflate: new (options: object) => PakoStream;
}

interface PakoStream {
  err: number;
  ended: boolean;
  strm: { next_in: number };
  onData(piece: Uint8Array): void;
  push(bytes: Uint8Array, isLast: boolean): boolean;
}

export function loadPako(): Promise<Pako> {
  return import("npm:pako@2.2.0") as unknown as Promise<Pako>;
}

export async function loadDeflater(): Promise<Deflater> {
  const pako = await loadPako();
  return (content, { level, memLevel, isWrapped, variant }, emit) => {
    if (!variant || [level, memLevel].some((n) => n < 1 || n > 9)) throw malformed("has no such way to deflate");
    const stream = new pako.Deflate({ level, memLevel, raw: !isWrapped, legacyHash: variant !== "chromium" });
    stream.onData = emit;
    stream.push(content, true);
  };
}
