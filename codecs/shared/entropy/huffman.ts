// Huffman, "A method for the construction of minimum-redundancy codes" (1952), with canonical codes and one look-up a
// token. A token is a small number, the leading bits of a larger one, or a run of zeros; the other bits follow raw.

import { type ByteReader, type ByteWriter, endsEarly } from "../../../core/bytes/bytes.ts";
import { MeshError } from "../../../core/errors.ts";

/** Numbers below 2^DIRECT_BITS are their own token. Larger ones have four tokens for each length. */
const DIRECT_BITS = 5, DIRECT = 1 << DIRECT_BITS;
/** From here on, a token is a run of zeros, by the length of its count: 2 to 3, 4 to 7, and so on. */
const FIRST_RUN = DIRECT + 4 * (32 - DIRECT_BITS);
const TOKENS = FIRST_RUN + 30;
const MAX_CODE_BITS = 11;

/** For each token: how many raw bits follow it, and what they are added to. */
const RAW_BITS = new Uint8Array(TOKENS), BASES = new Int32Array(TOKENS);
for (let token = 0; token < TOKENS; token++) {
  const isRun = token >= FIRST_RUN;
  RAW_BITS[token] = isRun ? token - FIRST_RUN + 1 : token < DIRECT ? 0 : (token - DIRECT >> 2) + DIRECT_BITS - 2;
  BASES[token] = (isRun ? 1 : token < DIRECT ? token : 4 | token & 3) << RAW_BITS[token];
}

/** Writes numbers that are mostly small, or mostly of like size. The reader must know how many there are. */
export function writeResiduals(writer: ByteWriter, residuals: Uint32Array): void {
  const words = new Int32Array(residuals.buffer, residuals.byteOffset, residuals.length);
  const tokens = new Uint8Array(words.length), counts = new Int32Array(TOKENS);
  for (let i = 0; i < words.length;) {
    const word = words[i], run = word === 0 ? zerosAt(words, i) : 1, raw = 29 - Math.clz32(word);
    const token = run > 1
      ? FIRST_RUN + 30 - Math.clz32(run)
      : raw < DIRECT_BITS - 2
      ? word
      : DIRECT + (raw - DIRECT_BITS + 2 << 2 | word >>> raw & 3);
    counts[tokens[i] = token]++;
    i += run;
  }
  const lengths = codeLengths(counts), codes = canonicalCodes(lengths);
  writeLengths(writer, lengths);

  const bits = counts.reduce((sum, count, token) => sum + count * (lengths[token] + RAW_BITS[token]), 0);
  const size = Math.ceil(bits / 8), view = new DataView(new ArrayBuffer(size + 4));
  for (let i = 0, at = 0, pending = 0, filled = 0; i < words.length;) {
    const token = tokens[i];
    let rest = token < FIRST_RUN ? words[i] : zerosAt(words, i), raw = RAW_BITS[token];
    i += token < FIRST_RUN ? 1 : rest;
    rest = rest - BASES[token] | 0;
    pending |= codes[token] << filled;
    filled += lengths[token];
    // Fewer than 8 bits stay behind after a store, so a code and 13 raw bits always fit in the next.
    do {
      const step = raw < 13 ? raw : 13;
      view.setInt32(at, pending |= (rest & (1 << step) - 1) << filled, true);
      filled += step;
      at += filled >> 3;
      pending >>= filled & 24;
      filled &= 7;
      rest >>= step;
      raw -= step;
    } while (raw > 0);
  }
  writer.block(new Uint8Array(view.buffer, 0, size));
}

/** Fills `residuals` with what {@linkcode writeResiduals} wrote. */
export function readResiduals(reader: ByteReader, residuals: Uint32Array): void {
  const lengths = readLengths(reader), codes = canonicalCodes(lengths), mask = (1 << Math.max(...lengths)) - 1;
  // An entry is the token, its raw bits and its length, a byte each.
  const table = new Int32Array(mask + 1);
  lengths.forEach((length, token) => {
    const entry = token << 16 | RAW_BITS[token] << 8 | length;
    for (let slot = codes[token]; length > 0 && slot <= mask; slot += 1 << length) table[slot] = entry;
  });
  const bytes = reader.block(), size = bytes.length, padded = new Uint8Array(size + 12);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  residuals.fill(0);
  for (let i = 0, at = 0, used = 0; i < residuals.length;) {
    if (at >= size) throw endsEarly();
    const entry = table[view.getInt32(at, true) >> used & mask], token = entry >> 16, raw = entry >> 8 & 0xff;
    used += entry & 0xff;
    at += used >> 3;
    used &= 7;
    let rest = view.getInt32(at, true) >>> used;
    if (raw > 24) rest |= padded[at + 4] << 8 << 24 - used;
    const value = BASES[token] | rest & ~(-1 << raw);
    used += raw;
    at += used >> 3;
    used &= 7;
    if (token < FIRST_RUN) residuals[i++] = value;
    else i += value;
  }
}

function zerosAt(words: Int32Array, start: number): number {
  let end = start + 1;
  while (end < words.length && words[end] === 0) end++;
  return end - start;
}

/** Builds the tree from two queues. While it is too deep, the rarest tokens are counted as more common. */
function codeLengths(counts: Int32Array): Uint8Array {
  const used = [...counts.keys()].filter((token) => counts[token] > 0).sort((a, b) => counts[a] - counts[b]);
  const lengths = new Uint8Array(TOKENS), leaves = used.length;
  for (let least = counts.reduce((a, b) => a + b) >> MAX_CODE_BITS + 1;; least = 2 * least + 1) {
    const weights = used.map((token) => Math.max(least, counts[token])), parents: number[] = [];
    for (let taken = 0, leaf = 0, inner = leaves; taken < 2 * leaves - 2; taken++) {
      const parent = leaves + (taken >> 1);
      const node = leaf < leaves && (inner === parent || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      parents[node] = parent;
      weights[parent] = (weights[parent] ?? 0) + weights[node];
    }
    const depths = weights.map(() => 0);
    for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
    used.forEach((token, leaf) => lengths[token] = depths[leaf] || 1);
    if (Math.max(...lengths) <= MAX_CODE_BITS) return lengths;
  }
}

/** The code of each token, with its first bit lowest. */
function canonicalCodes(lengths: Uint8Array): Int32Array {
  const codes = new Int32Array(TOKENS);
  for (let length = 1, code = 0; length <= MAX_CODE_BITS; length++, code <<= 1) {
    for (let token = lengths.indexOf(length); token >= 0; token = lengths.indexOf(length, token + 1), code++) {
      for (let bit = 0; bit < length; bit++) codes[token] |= (code >> bit & 1) << length - 1 - bit;
    }
  }
  return codes;
}

/** Four bits a token. The values above the longest code skip 4, 16 or 64 unused tokens, or all that are left. */
const SKIPS = [4, 16, 64, TOKENS];

function writeLengths(writer: ByteWriter, lengths: Uint8Array): void {
  const nibbles: number[] = [];
  for (let token = 0; token < TOKENS;) {
    let unused = 0;
    while (lengths[token + unused] === 0) unused++;
    const skip = token + unused === TOKENS ? 3 : SKIPS.findLastIndex((count) => count <= unused);
    nibbles.push(skip < 0 ? lengths[token] : MAX_CODE_BITS + 1 + skip);
    token += SKIPS[skip] ?? 1;
  }
  for (let i = 0; i < nibbles.length; i += 2) writer.byte(nibbles[i] | (nibbles[i + 1] ?? 0) << 4);
}

function readLengths(reader: ByteReader): Uint8Array {
  const lengths = new Uint8Array(TOKENS);
  let room = 1 << MAX_CODE_BITS;
  for (let token = 0, i = 0, byte = 0; token < TOKENS; i++) {
    const nibble = (byte = i & 1 ? byte >> 4 : reader.byte()) & 15;
    if (nibble > MAX_CODE_BITS) token += SKIPS[nibble - MAX_CODE_BITS - 1];
    else if ((lengths[token++] = nibble) > 0) room -= 1 << MAX_CODE_BITS - nibble;
  }
  if (room < 0) throw new MeshError("a table of Huffman codes is damaged");
  return lengths;
}
