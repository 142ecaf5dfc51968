// Finds stretches of base64 that the recipe's own encoder gives back.

import { ALPHABET, PAD } from "../recipe/base64.ts";

export interface Base64 {
  start: number;
  end: number;
  content: Uint8Array;
  /** The groups of four characters in a line, or 0 if there is one line. */
  groups: number;
  separator: Uint8Array;
}

/** A shorter line is more likely a word, and holds too little to matter. */
const LEAST_LENGTH = 60;
const MAX_SEPARATOR = 40;
const VALUES = new Int8Array(256).fill(-1);
ALPHABET.forEach((character, value) => VALUES[character] = value);

export function* findBase64(bytes: Uint8Array): Generator<Base64> {
  for (let done = 0, at = LEAST_LENGTH - 1; at < bytes.length;) {
    let start = at + 1;
    while (start > done && VALUES[bytes[start - 1]] >= 0) start--;
    if (at + 1 - start < LEAST_LENGTH) {
      at = start + LEAST_LENGTH - 1;
      continue;
    }
    const end = endOfRun(bytes, at), found = isLikely(bytes, start) ? read(bytes, start, end) : undefined;
    if (found) yield found;
    done = Math.max(end, found?.end ?? 0);
    at = done + LEAST_LENGTH - 1;
  }
}

function endOfRun(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && VALUES[bytes[at]] >= 0) at++;
  return at;
}

/** Digits, hexadecimal, rows of slashes and the grey levels of an image have only these characters too. */
function isLikely(bytes: Uint8Array, start: number): boolean {
  const line = String.fromCharCode(...bytes.subarray(Math.max(0, start - 1), start + LEAST_LENGTH));
  return (start === 0 || /^[\s>_,"'=[]/.test(line)) && /AAAA|[G-Z].*[g-z]|[g-z].*[G-Z]/.test(line);
}

function read(bytes: Uint8Array, start: number, lineEnd: number): Base64 {
  const length = lineEnd - start;
  let gap = 0;
  while (gap < MAX_SEPARATOR && bytes[lineEnd + gap] <= 32) gap++;
  const separator = bytes.subarray(lineEnd, lineEnd + gap), pitch = length + gap;
  const isWrapped = length % 4 === 0 && length <= 256 && gap > 0;
  let last = start, end = lineEnd;
  while (isWrapped && end - last === length && separator.every((byte, i) => bytes[end + i] === byte)) {
    const next = endOfRun(bytes, last + pitch), size = next - last - pitch;
    if (size < 4 || size > length) break;
    [last, end] = [last + pitch, next];
  }
  // A last group counts if it is padded, and its spare bits are zero.
  const rest = (end - last) % 4;
  const isPadded = rest >= 2 && bytes[end] === PAD && bytes[end + 3 - rest] === PAD &&
    VALUES[bytes[end - 1]] % (rest === 2 ? 16 : 4) === 0;
  end += isPadded ? 4 - rest : -rest;
  const lines = (last - start) / pitch, content = new Uint8Array((lines * length + end - last) / 4 * 3);
  for (let line = 0; line <= lines; line++) {
    const from = start + line * pitch;
    decode(bytes, from, line < lines ? from + length : end, content, line * length / 4 * 3);
  }
  const size = content.length - (isPadded ? 4 - rest : 0), groups = lines > 0 ? length / 4 : 0;
  return { start, end, content: content.subarray(0, size), groups, separator: separator.subarray(0, groups && gap) };
}

function decode(bytes: Uint8Array, from: number, end: number, out: Uint8Array, at: number): void {
  for (; from < end; from += 4, at += 3) {
    const bits = VALUES[bytes[from]] << 18 | VALUES[bytes[from + 1]] << 12 | (VALUES[bytes[from + 2]] & 63) << 6 |
      VALUES[bytes[from + 3]] & 63;
    out[at] = bits >> 16;
    out[at + 1] = bits >> 8;
    out[at + 2] = bits;
  }
}
