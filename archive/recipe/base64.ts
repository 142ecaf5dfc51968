import { viewOf } from "../../core/arrays/arrays.ts";
import type { Output } from "./output.ts";

export const ALPHABET: Uint8Array = new TextEncoder().encode(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
);
export const PAD = 61;

/** The two characters for each twelve bits. */
const PAIRS = Uint16Array.from({ length: 4096 }, (_, bits) => ALPHABET[bits >> 6] << 8 | ALPHABET[bits & 63]);

/** Writes the bytes as base64 with padding. With `groups`, `separator` comes after each that many groups but the last. */
export function writeBase64(out: Output, bytes: Uint8Array, groups: number, separator: Uint8Array): void {
  const view = viewOf(out.bytes), length = 3 * groups || bytes.length;
  for (let start = 0; start < bytes.length; start += length) {
    if (start > 0) out.add(separator);
    const end = Math.min(bytes.length, start + length);
    out.expect(4 * Math.ceil((end - start) / 3));
    let from = start, at = out.at;
    for (; from + 2 < end; from += 3, at += 4) {
      const bits = bytes[from] << 16 | bytes[from + 1] << 8 | bytes[from + 2];
      view.setInt32(at, PAIRS[bits >> 12] << 16 | PAIRS[bits & 4095]);
    }
    if (from < end) {
      const hasTwo = from + 1 < end, bits = bytes[from] << 16 | (hasTwo ? bytes[from + 1] << 8 : 0);
      view.setInt32(at, PAIRS[bits >> 12] << 16 | (hasTwo ? ALPHABET[bits >> 6 & 63] : PAD) << 8 | PAD);
      at += 4;
    }
    out.at = at;
  }
}
