/** Table `k` gives the effect of a byte that has `k` bytes after it, so that eight are taken at a step. */
const TABLES = new Int32Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  TABLES[byte] = crc;
}
for (let i = 256; i < TABLES.length; i++) TABLES[i] = TABLES[i - 256] >>> 8 ^ TABLES[TABLES[i - 256] & 255];

/** The CRC-32 of gzip and zip. Pass the result for earlier bytes to go on from it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~previous, at = 0;
  for (const end = bytes.length - 8; at <= end; at += 8) {
    const a = crc ^ view.getInt32(at, true), b = view.getInt32(at + 4, true);
    crc = TABLES[0x700 | a & 255] ^ TABLES[0x600 | a >>> 8 & 255] ^ TABLES[0x500 | a >>> 16 & 255] ^
      TABLES[0x400 | a >>> 24] ^ TABLES[0x300 | b & 255] ^ TABLES[0x200 | b >>> 8 & 255] ^
      TABLES[0x100 | b >>> 16 & 255] ^ TABLES[b >>> 24];
  }
  for (; at < bytes.length; at++) crc = crc >>> 8 ^ TABLES[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** The bit, counted from the start of `size` bytes, whose flip would XOR their CRC-32 with `difference`, if any. */
export function flippedBit(difference: number, size: number): number | undefined {
  // Beyond 2³² bits the differences repeat, so no bit can be told.
  for (let bit = size < 2 ** 29 ? 8 * size - 1 : -1, crc = 1; bit >= 0; bit--) {
    crc = crc >>> 1 ^ -(crc & 1) & 0xedb88320;
    if (crc === (difference | 0)) return bit;
  }
}
