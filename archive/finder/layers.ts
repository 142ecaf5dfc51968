// Takes base64, zlib and gzip off a file, where the recipe can put them on again.

import { concat, sameBits } from "../../core/arrays/arrays.ts";
import type { Limits } from "../../core/limits.ts";
import { type Deflater, type Deflation, loadDeflater, loadPako, type Pako } from "../recipe/deflate.ts";
import { MAX_WRAPPING } from "../recipe/language.ts";
import { findBase64 } from "./base64.ts";
import { isText } from "./text/tokens.ts";

/** A stretch of a file: bytes as they stand, or a wrapping and what it holds. */
export type Layer =
  | Uint8Array
  | { size: number; inside: Layer[]; groups: number; separator: Uint8Array }
  | { size: number; inside: Layer[]; blockSize: number; deflation: Deflation };

/** A deflate stream that was made again. */
export interface Opened {
  content: Uint8Array;
  stream: Uint8Array;
  deflation: Deflation;
}

/** The levels that the second byte of a zlib stream may stand for, the likeliest first. */
const ZLIB_LEVELS: Record<number, number[] | undefined> = { 0x01: [1], 0x5e: [5, 4, 3, 2], 0x9c: [6], 0xda: [9, 8, 7] };
/** The same for the ninth byte of a gzip file. */
const GZIP_LEVELS: Record<number, number[] | undefined> = { 2: [9], 4: [1] };
/** After this many streams in a row that cannot be made again, the file's other streams are left alone. */
const PATIENCE = 4;
/** The variants and memory levels that are tried. The last writes only gzip files. */
const DEFLATERS = [["zlib", 8], ["zlib", 9], ["chromium", 8], ["gnu", 9]] as const;
const STOP = Symbol();

export class Unwrapper {
  /** The content of the file, if it is a gzip file that was opened. */
  gunzipped: Uint8Array | undefined;
  readonly opened: Opened[] = [];
  /** The bytes that streams may still be inflated to. */
  #room: number;
  #failures = 0;
  #last: Deflation | undefined;
  #tools: [Pako, Deflater] | undefined;

  constructor({ maxBytes }: Limits) {
    this.#room = maxBytes;
  }

  async unwrap(bytes: Uint8Array, depth = 0): Promise<Layer[]> {
    if (depth === MAX_WRAPPING) return [bytes];
    const start = gzipHeaderSize(bytes);
    const levels = GZIP_LEVELS[bytes[8]] ?? [6, 9, 5, 4, 3, 2, 7, 8, 1];
    const opened = start ? await this.#open(bytes.subarray(start), false, levels) : undefined;
    if (opened) {
      if (depth === 0) this.gunzipped = opened.content;
      const rest = bytes.subarray(start + opened.stream.length);
      return [bytes.subarray(0, start), await this.#deflated([opened], depth), rest];
    }
    const layers: Layer[] = [];
    let done = 0;
    for (const { start, end, content, groups, separator } of findBase64(bytes)) {
      await this.#splitAtZlib(bytes.subarray(done, start), depth, layers);
      layers.push({ size: content.length, inside: await this.unwrap(content, depth + 1), groups, separator });
      done = end;
    }
    await this.#splitAtZlib(bytes.subarray(done), depth, layers);
    return layers;
  }

  /** Streams that follow each other and hold equal blocks, as VTK's do, become one layer. */
  async #splitAtZlib(bytes: Uint8Array, depth: number, layers: Layer[]): Promise<void> {
    let done = 0, blocks: Opened[] = [];
    for (let at = isText(bytes) ? -1 : nextZlib(bytes, 0); at >= 0 && this.#failures < PATIENCE;) {
      const opened = await this.#open(bytes.subarray(at), true, ZLIB_LEVELS[bytes[at + 1]]!);
      if (opened) {
        const size = blocks[0]?.content.length;
        const follows = at === done && opened.deflation === blocks[0]?.deflation &&
          blocks.at(-1)!.content.length === size && opened.content.length <= size;
        if (!follows) {
          if (blocks.length > 0) layers.push(await this.#deflated(blocks, depth));
          layers.push(bytes.subarray(done, at));
          blocks = [];
        }
        blocks.push(opened);
        done = at + opened.stream.length;
      }
      at = nextZlib(bytes, Math.max(done, at + 1));
    }
    if (blocks.length > 0) layers.push(await this.#deflated(blocks, depth));
    layers.push(bytes.subarray(done));
  }

  async #deflated(blocks: readonly Opened[], depth: number): Promise<Layer> {
    const [{ content: first, deflation }] = blocks;
    const content = blocks.length > 1 ? concat("uint8", blocks.map(({ content }) => content)) : first;
    return { size: content.length, inside: await this.unwrap(content, depth + 1), blockSize: first.length, deflation };
  }

  /** The stream that the bytes start with, if some setting makes it again. */
  async #open(bytes: Uint8Array, isWrapped: boolean, levels: readonly number[]): Promise<Opened | undefined> {
    const [pako, deflate] = this.#tools ??= await Promise.all([loadPako(), loadDeflater()]);
    const { content, stream } = inflate(pako, bytes, isWrapped, this.#room) ?? {};
    if (!content?.length || !stream) return undefined;
    const settings = (isWrapped ? DEFLATERS.slice(0, -1) : DEFLATERS).flatMap(([variant, memLevel]) =>
      levels.map((level): Deflation => ({ level, memLevel, isWrapped, variant }))
    );
    if (this.#last?.isWrapped === isWrapped) settings.unshift(this.#last);
    const deflation = settings.find((deflation) => remakes(deflate, content, deflation, stream));
    this.#failures = deflation ? 0 : this.#failures + 1;
    if (!deflation) return undefined;
    const opened = { content, stream, deflation: this.#last = deflation };
    this.opened.push(opened);
    this.#room -= content.length;
    return opened;
  }
}

/** Deflates as a recipe does, but at no cost where the content is that of a stream which was made again already. */
export async function recalling(opened: readonly Opened[]): Promise<Deflater | undefined> {
  const deflate = opened.length > 0 ? await loadDeflater() : undefined;
  let next = 0;
  return deflate && ((content, deflation, emit) => {
    const known = opened[next++], isSame = JSON.stringify(known?.deflation) === JSON.stringify(deflation);
    if (isSame && sameBits(known.content, content)) emit(known.stream);
    else deflate(content, deflation, emit);
  });
}

/** The size of the gzip header that the bytes start with, or 0. */
function gzipHeaderSize(bytes: Uint8Array): number {
  if (bytes.length < 18 || bytes[0] !== 0x1f || bytes[1] !== 0x8b || bytes[2] !== 8) return 0;
  const flags = bytes[3];
  let size = flags & 4 ? 12 + bytes[10] + 256 * bytes[11] : 10;
  for (const hasText of [flags & 8, flags & 16]) if (hasText) size = bytes.indexOf(0, size) + 1 || bytes.length;
  return flags & 2 ? size + 2 : size;
}

/** Where the next zlib stream may start, or -1. */
function nextZlib(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0x78, from); at >= 0; at = bytes.indexOf(0x78, at + 1)) {
    if (ZLIB_LEVELS[bytes[at + 1]] && mayBeBlock(bytes, at + 2)) return at;
  }
  return -1;
}

/** A quick test of the head of a deflate block, which spares most arrays of numbers an attempt to inflate them. */
function mayBeBlock(bytes: Uint8Array, at: number): boolean {
  const type = bytes[at] >> 1 & 3;
  if (type === 0) return (bytes[at + 1] ^ bytes[at + 3]) === 0xff && (bytes[at + 2] ^ bytes[at + 4]) === 0xff;
  return type === 1 || (type === 2 && bytes[at] >> 3 < 30 && (bytes[at + 1] & 31) < 30);
}

function inflate(
  pako: Pako,
  bytes: Uint8Array,
  isWrapped: boolean,
  room: number,
): Omit<Opened, "deflation"> | undefined {
  // pako would go on to the next of several wrapped streams, so it is given the bare one.
  const inflater = new pako.Inflate({ raw: true, chunkSize: 1 << 15 }), pieces: Uint8Array[] = [];
  const [head, tail] = isWrapped ? [2, 4] : [0, 0];
  inflater.onData = (piece) => {
    if ((room -= piece.length) < 0) throw STOP;
    pieces.push(piece);
  };
  if (!completes(() => inflater.push(bytes.subarray(head), false)) || !inflater.ended || inflater.err) return undefined;
  const content = concat("uint8", pieces), stream = bytes.subarray(0, head + inflater.strm.next_in + tail);
  return !isWrapped || hasAdler(stream, content) ? { content, stream } : undefined;
}

/** Whether a zlib stream ends with the low half of the content's checksum. Chance bytes often inflate to something. */
function hasAdler(stream: Uint8Array, content: Uint8Array): boolean {
  let sum = 1;
  for (let i = 0; i < content.length; i++) sum += content[i];
  return sum % 65521 === 256 * stream.at(-2)! + stream.at(-1)!;
}

function remakes(deflate: Deflater, content: Uint8Array, deflation: Deflation, stream: Uint8Array): boolean {
  let at = 0;
  const compare = (piece: Uint8Array): void => {
    if (!sameBits(piece, stream.subarray(at, at += piece.length))) throw STOP;
  };
  return completes(() => deflate(content, deflation, compare)) && at === stream.length;
}

function completes(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error === STOP) return false;
    throw error;
  }
}
