// Works out how a column of numbers was printed.

import { Flag, MAX_PRECISION, type TextStyle } from "../../recipe/language.ts";
import { MAX_PRINTED, print } from "../../recipe/print.ts";
import { latin1 } from "./tokens.ts";

/** A number in the text. */
export interface Sample {
  /** Where its row, its spaces and its first character start, and where it ends. */
  rowStart: number;
  fieldStart: number;
  start: number;
  end: number;
  /** What will be printed. */
  value: number;
}

const scratch = new Uint8Array(MAX_PRINTED);
export const PLAIN: TextStyle = {
  notation: "fixed",
  precision: 0,
  flags: 0,
  letter: 0,
  exponentDigits: 0,
  below: 0,
  above: 0,
  gap: 0,
  width: 0,
  tab: 0,
};

/** Whether printing the value gives the bytes from `start` to `end`, `column` characters into a row. */
export function prints(
  bytes: Uint8Array,
  start: number,
  end: number,
  column: number,
  value: number,
  style: TextStyle,
): boolean {
  if (!Number.isFinite(value) || print(scratch, 0, -column, value, style) !== end - start) return false;
  for (let at = start; at < end; at++) if (scratch[at - start] !== bytes[at]) return false;
  return true;
}

/** The style that gives back the most samples, and their share. */
export function findStyle(
  bytes: Uint8Array,
  samples: readonly Sample[],
  isHex: boolean,
): { style: TextStyle; share: number } {
  const texts = samples.map(({ start, end }) => latin1(bytes, start, end));
  const letter = texts.some((text) => /[A-F]/.test(text)) ? 65 : 97;
  const bare = best<TextStyle>(
    isHex ? [{ ...PLAIN, notation: "hex", letter }] : notationsFor(texts),
    samples,
    (style, { start, end, value }) => prints(bytes, start, end, 0, value, style),
  );
  const style = { ...bare.choice, ...paddingOf(samples) };
  return { style, share: bare.count / samples.length };
}

/** The first of the choices that fit the most samples. */
function best<T>(
  choices: Iterable<T>,
  samples: readonly Sample[],
  fits: (choice: T, sample: Sample) => boolean,
): { choice: T; count: number } {
  let leader: T | undefined, least = Infinity;
  for (const choice of choices) {
    let misses = 0;
    for (let i = 0; i < samples.length && misses < least; i++) if (!fits(choice, samples[i])) misses++;
    if (misses < least) [leader, least] = [choice, misses];
    if (least === 0) break;
  }
  return { choice: leader!, count: samples.length - least };
}

function paddingOf(samples: readonly Sample[]): Pick<TextStyle, "gap" | "width" | "tab"> {
  const least = (measure: (sample: Sample) => number): number => Math.min(255, ...samples.map(measure));
  const gap = least(({ fieldStart, start }) => start - fieldStart), middle = samples[samples.length >> 1];
  const width = least(({ fieldStart, end }) => end - fieldStart),
    tab = least(({ rowStart, start }) => start - rowStart);
  const plain = { gap, width: 0, tab: 0 }, right = { gap: Math.min(gap, 1), width, tab: 0 };
  const usual = { ...plain, gap: Math.min(255, middle.start - middle.fieldStart) };
  // While the numbers are of one length, a wide gap is more likely the room for longer ones.
  const choices = [...gap > 1 ? [right, plain] : [plain, right], { gap: 0, width: 0, tab }, usual];
  return best(choices, samples, ({ gap, width, tab }, { rowStart, fieldStart, start, end }) => {
    return start === Math.max(fieldStart + gap, rowStart + tab, fieldStart + width - (end - start));
  }).choice;
}

/** The ways to print that the texts suggest, the likeliest first. */
function* notationsFor(texts: readonly string[]): Generator<TextStyle> {
  const parts = texts.map((text) => {
    const [, sign, whole, point, fraction, letter, powerSign, power = ""] =
      /^([+-]?)(\d*)(\.?)(\d*)([de]?)([+-]?)(\d*)/i.exec(text)!;
    return { sign, whole, point, fraction, letter, powerSign, power };
  });
  const scaled = parts.filter(({ power }) => power), some = parts.some.bind(parts);
  const flags = (some(({ sign }) => sign === "+") ? Flag.plus : 0) | (some(({ whole }) => !whole) ? Flag.noZero : 0) |
    (some(({ point, fraction }) => point && !fraction) ? Flag.point : 0) |
    (scaled.some(({ powerSign }) => !powerSign) ? Flag.noExponentPlus : 0);
  const places = Math.min(
    MAX_PRECISION,
    parts.map(({ fraction }) => fraction.length).sort((a, b) => a - b)[parts.length >> 1],
  );
  if (scaled.length === 0) yield { ...PLAIN, precision: places, flags };

  const exponentDigits = scaled.length > 0 ? Math.min(...scaled.map(({ power }) => power.length)) : 2;
  const base = { ...PLAIN, flags, letter: (scaled[0]?.letter ?? "e").charCodeAt(0), exponentDigits };
  if (scaled.length > 0) {
    for (const notation of ["exponent", "fortran"] as const) yield { ...base, notation, precision: places };
  }
  const most = Math.max(...parts.map(({ whole, fraction }) => (whole + fraction).replace(/^0+/, "").length));
  const precision = Math.min(MAX_PRECISION, Math.max(most, 1));
  const hasZero = some(({ fraction, power }) => fraction === "0" && !power);
  for (const extra of hasZero ? [Flag.pointZero, 0] : [0]) {
    const trimmed = { ...base, flags: flags | extra };
    // C's limits come first, then those of Python, of JavaScript, and of programs that never write an exponent.
    for (const [below, above] of [[4, 0], [4, 16], [6, 21], [3, 7], [255, 255]]) {
      const general = (precision: number): TextStyle => {
        return { ...trimmed, notation: "general", precision, below, above: above || precision };
      };
      if (precision <= 6) yield general(6);
      if (precision <= 15) yield { ...trimmed, notation: "shortest", below, above: above || Math.max(precision, 6) };
      yield general(precision);
      for (const notation of ["shortest", "shortest32"] as const) {
        yield { ...trimmed, notation, below, above: above || 17 };
      }
    }
  }
  yield { ...base, notation: "general", precision, flags: flags | Flag.keepZeros, below: 4, above: precision };
  yield { ...base, notation: "general", precision, flags: flags | Flag.keepZeros, below: 1, above: precision };
}
