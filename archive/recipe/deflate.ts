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
  /** Whose deflate it is: zlib's own, Chromium's, which Node has, or that of GNU's gzip command. */
  variant: typeof VARIANTS[number];
}

export const VARIANTS = ["zlib", "chromium", "gnu"] as const;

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
  strm: { next_in: number; state: State };
  onData(piece: Uint8Array): void;
  push(bytes: Uint8Array, isLast: boolean): boolean;
}

/** The fields of zlib's `deflate_state` that matter here. A symbol takes three bytes of `sym_next`. */
interface State {
  level: number;
  strstart: number;
  block_start: number;
  sym_next: number;
  matches: number;
  /** The frequency of each distance code is at twice its number. */
  dyn_dtree: Uint16Array;
}

/** zlib grew out of gzip, and finds the same matches with a hash of the same size. But gzip ends its blocks elsewhere. */
function actAsGzip(state: State): void {
  const isFull = (): boolean => {
    const symbols = state.sym_next / 3;
    if (symbols === 0x7fff) return true;
    if (state.level <= 2 || symbols % 0x1000 !== 0) return false;
    let bits = 8 * symbols;
    for (let code = 0; code < 30; code++) bits += state.dyn_dtree[2 * code] * (5 + Math.max(0, (code >> 1) - 1));
    return state.matches < symbols / 2 && bits >> 3 < state.strstart - state.block_start >> 1;
  };
  Object.assign(state, { hash_bits: 15, hash_size: 0x8000, hash_mask: 0x7fff, hash_shift: 5 });
  Object.defineProperty(state, "sym_end", { get: () => isFull() ? state.sym_next : -1 });
}

export function loadPako(): Promise<Pako> {
  return import("npm:pako@2.2.0") as unknown as Promise<Pako>;
}

export async function loadDeflater(): Promise<Deflater> {
  const pako = await loadPako();
  return (content, { level, memLevel, isWrapped, variant }, emit) => {
    if (!variant || [level, memLevel].some((n) => n < 1 || n > 9)) throw malformed("has no such way to deflate");
    const stream = new pako.Deflate({ level, memLevel, raw: !isWrapped, legacyHash: variant !== "chromium" });
    if (variant === "gnu" && memLevel !== 9) throw malformed("has no such way to deflate");
    if (variant === "gnu") actAsGzip(stream.strm.state);
    stream.onData = emit;
    stream.push(content, true);
  };
}
