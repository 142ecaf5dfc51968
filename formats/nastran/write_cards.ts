// Spelling cards in the narrowest fields that hold them.

import { formatNumber, type TextWriter } from "../../plugin.ts";

/** The columns of a large field. */
export const LARGE = 16;

/** Adds a card in small fields if they hold it, else in large ones, else between commas. */
export function writeCard(name: string, fields: readonly string[], out: TextWriter): TextWriter {
  let count = fields.length, longest = 0;
  while (count > 0 && !fields[count - 1]) count--;
  for (let k = 0; k < count; k++) longest = Math.max(longest, fields[k]?.length ?? 0);
  const isFree = longest > LARGE, width = longest > 8 && !isFree ? LARGE : 8, perLine = 64 / width;
  const mark = width === LARGE ? "*" : "+";
  let line = isFree ? name : (width === LARGE ? name + mark : name).padEnd(8);
  for (let k = 0; k < count; k++) {
    if (k > 0 && k % perLine === 0) {
      out.line(line + (isFree ? "," : "") + mark);
      line = isFree ? mark : mark.padEnd(8);
    }
    line += isFree ? "," + (fields[k] ?? "") : (fields[k] ?? "").padStart(width);
  }
  // The lines of large fields come in pairs.
  return width === LARGE && Math.ceil(count / perLine) % 2 ? out.line(line.padEnd(72) + "*").line("*") : out.line(line);
}

/** The shortest spelling that reads back as the same number. A real always has its point. */
export function spellReal(value: number): string {
  if (!Number.isFinite(value)) return formatNumber(value);
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e"), power = Number(exponent);
  const digits = mantissa.replace(".", ""), sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const scientific = `${digits[0]}.${digits.slice(1)}${exponent}`;
  const plain = power < 0
    ? "." + "0".repeat(-power - 1) + digits
    : `${digits.slice(0, power + 1).padEnd(power + 1, "0")}.${digits.slice(power + 1)}`;
  return sign + (plain.length <= Math.max(scientific.length, 7) ? plain : scientific);
}

/** The nearest number that a large field holds. */
export function roundReal(value: number): string {
  for (let digits = LARGE - 1;; digits--) {
    const text = spellReal(Number(value.toPrecision(digits)));
    if (text.length <= LARGE) return text;
  }
}
