// What the encodings of an index buffer start with, in every version. ../spec.md gives the layout of the bytes.

/** The first byte of what `encodeIndices` writes. */
export const VERSION = 2;
/** The bits of the second byte. */
export const WIDE = 1, EXACT = 2;
/** An encoding is padded to at least a byte for this many triangles, so that a few bytes cannot claim gigabytes. */
export const MAX_TRIANGLES_PER_BYTE = 256;
