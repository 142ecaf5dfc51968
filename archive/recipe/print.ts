// Prints one number in a text style.

import { Digits } from "./digits.ts";
import { Flag, type TextStyle } from "./language.ts";

/** No number is longer than this, with its spaces. */
export const MAX_PRINTED = 1024;

const SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
const digits = new Digits();

/** Prints a finite value at `start`, in a row that began at `rowStart`. Returns where it ends. */
export function print(out: Uint8Array, start: number, rowStart: number, value: number, style: TextStyle): number {
  let at = start;
  for (const first = Math.max(start + style.gap, rowStart + style.tab); at < first;) out[at++] = SPACE;
  if (value < 0 || (value === 0 && 1 / value < 0)) out[at++] = MINUS;
  else if (style.flags & Flag.plus) out[at++] = PLUS;
  const size = Math.abs(value);
  const isPlain = style.precision === 0 && style.flags === 0 && style.notation === "fixed" && (size | 0) === size;
  at = isPlain ? printWhole(out, at, size | 0, 1) : printSize(out, at, size, style);

  const lack = start + style.width - at;
  if (lack <= 0) return at;
  for (let from = at - 1; from >= start; from--) out[from + lack] = out[from];
  for (let i = 0; i < lack; i++) out[start + i] = SPACE;
  return at + lack;
}

function printSize(out: Uint8Array, at: number, size: number, style: TextStyle): number {
  const { notation, precision, flags } = style;
  switch (notation) {
    case "hex":
      return printHex(out, at, size, style.letter);
    case "fixed":
      digits.fixed(size, precision);
      return printDigits(out, at, digits.exponent, precision, flags);
    case "exponent":
      digits.significant(size, precision + 1);
      return printExponent(out, printDigits(out, at, 0, precision, flags), digits.exponent, style);
    case "fortran":
      digits.significant(size, Math.max(1, precision));
      return printExponent(out, printDigits(out, at, -1, precision, flags), size ? digits.exponent + 1 : 0, style);
    case "general":
      digits.significant(size, Math.max(1, precision));
      break;
    case "shortest":
      digits.shortest(size);
      break;
    case "shortest32":
      digits.shortest32(Math.min(Math.fround(size), 3.4028234663852886e38));
  }
  digits.dropZeros();
  const { exponent } = digits, count = flags & Flag.keepZeros ? precision : digits.count;
  if (exponent < -style.below || exponent >= style.above) {
    return printExponent(out, printDigits(out, at, 0, count - 1, flags), exponent, style);
  }
  return printDigits(out, at, exponent, Math.max(count - 1 - exponent, flags & Flag.pointZero ? 1 : 0), flags);
}

/** Prints the digits so that the first stands for 10^exponent, with `places` places after the point. */
function printDigits(out: Uint8Array, at: number, exponent: number, places: number, flags: number): number {
  const { text, count } = digits;
  if (exponent >= 0 && count > 0) { for (let i = 0; i <= exponent; i++) out[at++] = i < count ? text[i] : ZERO; }
  else if (places <= 0 || !(flags & Flag.noZero)) out[at++] = ZERO;
  if (places > 0 || flags & Flag.point) out[at++] = POINT;
  for (let i = exponent + 1; i <= exponent + places; i++) out[at++] = i >= 0 && i < count ? text[i] : ZERO;
  return at;
}

function printExponent(out: Uint8Array, at: number, exponent: number, style: TextStyle): number {
  if (style.letter) out[at++] = style.letter;
  if (exponent < 0) out[at++] = MINUS;
  else if (!(style.flags & Flag.noExponentPlus)) out[at++] = PLUS;
  return printWhole(out, at, Math.abs(exponent), Math.min(style.exponentDigits, 9));
}

/** Prints a whole number below 2^31, with at least `least` digits. */
function printWhole(out: Uint8Array, at: number, whole: number, least: number): number {
  let count = 1;
  for (let power = 10; power <= whole; power *= 10) count++;
  const end = at + Math.max(count, least);
  for (let i = end - 1; i >= at; i--) {
    const tenth = whole / 10 | 0;
    out[i] = ZERO + whole - 10 * tenth;
    whole = tenth;
  }
  return end;
}

function printHex(out: Uint8Array, at: number, size: number, ten: number): number {
  const whole = size >>> 0;
  for (let shift = 31 - Math.clz32(whole | 1) & ~3; shift >= 0; shift -= 4) {
    const digit = whole >>> shift & 15;
    out[at++] = digit < 10 ? ZERO + digit : ten + digit - 10;
  }
  return at;
}
