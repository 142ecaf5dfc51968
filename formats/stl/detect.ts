// How binary STL is told from text.

import { type Head, viewOf } from "../../plugin.ts";

/** The bytes of a binary file's header, of that and the count, and of a triangle. */
export const [HEADER, START, RECORD] = [80, 84, 50];

/** Whether a file is just as long as its count says, which is the only mark that binary STL has. */
export function hasBinarySize({ bytes, size }: Head): boolean {
  return bytes.length >= START && size === START + RECORD * viewOf(bytes).getUint32(HEADER, true);
}

/** A binary header may start with "solid" too, but the count after it has a zero byte. */
export function isText({ text }: Head): boolean {
  return /^\s*solid/i.test(text) && !text.includes("\0");
}
