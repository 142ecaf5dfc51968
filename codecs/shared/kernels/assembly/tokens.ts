// A u32 as a token below 128, for a symbol stream, and extra bits, which are stored as they are. A number below 16 is
// its own token. That of a larger one gives its length and the two bits after its leading one.

export const TOKENS: u32 = 128;

export function extraBitsOfNumber(value: u32): u32 {
  return 29 - clz(value | 4) & -u32(value >= 16);
}

export function tokenOf(value: u32): u32 {
  const extra = extraBitsOfNumber(value);
  return (value >> extra) + 4 * (extra + u32(value >= 16));
}

export function extraBitsOfToken(token: u32): u32 {
  return (token >> 2) - 2 & -u32(token >= 16);
}

/** The least number that has this token. */

export function baseOf(token: u32): u32 {
  return select<u32>((4 | token & 3) << (token >> 2) - 2, token, token >= 16);
}
