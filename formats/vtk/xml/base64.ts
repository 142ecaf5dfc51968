// Base64 (RFC 4648) between bytes and bytes, a piece at a time.

import { encodeText, MeshError, quote, type Source } from "../../../plugin.ts";

const DIGITS = encodeText("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const [EQUALS, LESS] = [61, 60];
const VALUES = new Int8Array(256).fill(-1);
DIGITS.forEach((digit, value) => VALUES[digit] = value);
const WINDOW = 1 << 20;

/** Decodes text in which blanks and padding may come anywhere, since a header is often encoded apart from its data. */
export class Base64Reader {
  readonly #source: Source;
  #offset = 0;
  /** The low `#count` bits are decoded but not yet handed over. */
  #bits = 0;
  #count = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  /** No more bytes than this are left. */
  get remaining(): number {
    return Math.floor((6 * (this.#source.size - this.#offset) + this.#count) / 8);
  }

  /** Fills `target` with the next bytes, and tells whether there were enough. */
  fill(target: Uint8Array): boolean {
    let to = 0, bits = this.#bits, count = this.#count;
    while (to < target.length) {
      const text = this.#source.read(this.#offset, Math.min(WINDOW, Math.ceil((target.length - to) * 4 / 3) + 256));
      if (text.length === 0) return false;
      let at = 0;
      while (at < text.length && to < target.length) {
        for (; count === 0 && at + 4 <= text.length && to + 3 <= target.length; at += 4) {
          const group = VALUES[text[at]] << 18 | VALUES[text[at + 1]] << 12 | VALUES[text[at + 2]] << 6 |
            VALUES[text[at + 3]];
          if (group < 0) break;
          target[to++] = group >> 16;
          target[to++] = group >> 8;
          target[to++] = group;
        }
        if (at === text.length || to === target.length) break;
        const byte = text[at++];
        if (VALUES[byte] >= 0) {
          bits = bits << 6 | VALUES[byte];
          if ((count += 6) >= 8) target[to++] = bits >> (count -= 8);
        } else if (byte === EQUALS) count = 0;
        else if (byte === LESS) return false;
        else if (byte > 32) throw new MeshError(`${quote(String.fromCharCode(byte))} is not a base64 digit`);
      }
      this.#offset += at;
    }
    this.#bits = bits;
    this.#count = count;
    return true;
  }
}

/** Encodes the chunks as one run of bytes, with padding only at its end. */
export function* encodeBase64(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let group = 0, held = 0;
  for (const chunk of chunks) {
    const text = new Uint8Array(4 * Math.floor((held + chunk.length) / 3));
    for (let at = 0, to = 0; at < chunk.length; at++) {
      group = group << 8 | chunk[at];
      if (++held < 3) continue;
      spell(group, text, to);
      to += 4;
      held = 0;
    }
    yield text;
  }
  if (held > 0) yield spell(group << 8 * (3 - held), new Uint8Array(4), 0).fill(EQUALS, held + 1);
}

function spell(group: number, text: Uint8Array, at: number): Uint8Array {
  text[at] = DIGITS[group >> 18 & 63];
  text[at + 1] = DIGITS[group >> 12 & 63];
  text[at + 2] = DIGITS[group >> 6 & 63];
  text[at + 3] = DIGITS[group & 63];
  return text;
}
