// The tokens of `index-lz`. See ../../spec.md.

/** How far back a token can look. At distance 0 it looks at the highest index so far. */
export const MAX_DISTANCE: u32 = 0xffff;

/** Copies from below this distance have a token each. Farther ones have two for each bit length. */
export const DIRECT: u32 = 16;
/** The first token of each kind, after the copies. */
export const FAR_STEP: u32 = 40, STEP: u32 = 66, LINK: u32 = 206, MATCH: u32 = 254;
/** A step is from at most NEAR back. The distances below SHARED have tokens of their own, as NEAR has. */
export const NEAR: u32 = 8, SHARED: u32 = 5;
/** The classes of a step's size: 0 to 3, then the bit lengths from 3 up, and last any size. */
export const STEP_CLASSES: u32 = 20;
/** A far step has a distance of at least this bit length, and a size of SHORT_BITS or of LONG_BITS. */
export const MIN_FAR_BITS: u32 = 4, SHORT_BITS: u32 = 2, LONG_BITS: u32 = 5;
/** A link is 16 times its parent, plus its rank. */
export const RANK_BITS: u32 = 4;
/** The cells of a longer match leave no links, so that a regular region costs little time. */
export const MAX_LINKED_MATCH: u32 = 64;
