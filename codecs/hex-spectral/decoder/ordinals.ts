// Residuals as Lindstrom and Isenburg code them in "Lossless compression of hexahedral meshes" (2008), sections 2.3
// and 3: ordered by magnitude, then seven bits a byte. One may have 64 bits, so it is kept as two words.

import type { ByteReader, ByteWriter } from "../../../core/bytes/bytes.ts";

/** The bits to flip in each word of a value, so that floats fall in the order of their words. Its own inverse. */
function flipOf(top: number, isFloat: boolean): number {
  return isFloat ? top >> 31 : 0;
}

/** Writes how many steps the value at `words[at]` lies from its prediction, as 0, -1, 1, -2, … */
export function writeOrdinal(
  writer: ByteWriter,
  words: Uint32Array,
  at: number,
  predicted: Uint32Array,
  isFloat: boolean,
): void {
  const last = predicted.length - 1, flip = flipOf(words[at + last], isFloat), other = flipOf(predicted[last], isFloat);
  let high = (words[at + last] ^ flip >>> 1) - (predicted[last] ^ other >>> 1) | 0, low = high;
  if (last) {
    const difference = ((words[at] ^ flip) >>> 0) - ((predicted[0] ^ other) >>> 0);
    low = difference | 0;
    if (difference < 0) high = high - 1 | 0;
  } else high >>= 31;
  const sign = high >> 31;
  high = (high << 1 | low >>> 31) ^ sign;
  low = low << 1 ^ sign;
  for (; high !== 0 || low >>> 7 !== 0; high >>>= 7) {
    writer.byte(low | 0x80);
    low = low >>> 7 | high << 25;
  }
  writer.byte(low);
}

/** Moves the prediction at `words[at]`, of `width` words, by what {@linkcode writeOrdinal} wrote. */
export function addOrdinal(reader: ByteReader, words: Uint32Array, at: number, width: number, isFloat: boolean): void {
  let low = 0, high = 0;
  for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
    const digit = (byte = reader.byte()) & 0x7f;
    if (shift < 32) low |= digit << shift;
    if (shift >= 28) high |= shift === 28 ? digit >> 4 : digit << shift - 32;
  }
  const sign = -(low & 1), last = at + width - 1, other = flipOf(words[last], isFloat);
  low = (low >>> 1 | high << 31) ^ sign;
  const sum = ((words[at] ^ other) >>> 0) + (low >>> 0);
  const top = (words[last] ^ other >>> 1) + (width === 1 ? low : (high >>> 1 ^ sign) + (sum > 0xffffffff ? 1 : 0));
  const flip = flipOf(top, isFloat);
  words[at] = sum ^ flip;
  words[last] = top ^ flip >>> 1;
}
