// A move names an index: as a step from the index some distance back, or as a link. Its token is a symbol for rANS.
// The move of most indices in a coherent file is the one that is predicted, which has a token of its own.

/** Numbers below this are their own class. Larger ones have two classes for each length, and their other bits raw. */
const DIRECT_BITS = 5;
export const DIRECT = 1 << DIRECT_BITS;

/** How far back a move can look. At distance 0 it looks at the highest index so far. */
export const MAX_DISTANCE = 0xffff;

/** The class of a 32-bit number. */
export function classOf(number: number): number {
  const raw = 30 - Math.clz32(number);
  return raw < DIRECT_BITS - 1 ? number : DIRECT + (raw - DIRECT_BITS + 1 << 1 | number >>> raw & 1);
}

/** How many raw bits follow a class from DIRECT up. */
export function rawBitsOf(numberClass: number): number {
  return (numberClass - DIRECT >> 1) + DIRECT_BITS - 1;
}

/** The first tokens of the copies and of the steps, which add the class of their distance, and of the links. */
export const COPY = 0, STEP = 54, LINK = 2 * STEP;
/** The move is the predicted one. */
export const REPEAT = 255;

const PLACES = 8, STATES = 12, STEP_CONTEXT = PLACES * STATES;
/** The number of rANS tables. */
export const CONTEXTS = STEP_CONTEXT + 4;

/** The context of a token, by its place in the cell and the predictor's `state`. */
export function tokenContext(place: number, state: number): number {
  return (place & PLACES - 1) * STATES + state;
}

/** The context of the size of a step, by how its distance compares with the cell's size and the place in it. */
export function stepContext(distance: number, place: number, size: number): number {
  return STEP_CONTEXT + (distance === 0 ? 0 : distance <= place ? 1 : distance <= place + size ? 2 : 3);
}

/** `index-links` starts a new rANS stream after this many indices, which bounds the encoder's memory. */
export const STREAM_LENGTH = 1 << 20;
