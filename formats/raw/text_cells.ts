// What the text in one cell of a table means.

const NUMBER = /^[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|nan(\(\w*\))?|inf(inity)?|1\.#(inf|ind|qnan)0*)$/i;
const DECIMAL_COMMA = /^[+-]?((\d*|[1-9]\d{0,2}(\.\d{3})+),\d+|\d+,)(e[+-]?\d+)?$/i;
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;

/** A cell without the typography of a number: the true minus sign, and no-break spaces between groups of digits. */
export function plainDigits(cell: string): string {
  return cell.replace(/^\u2212/, "-").replace(/(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))/g, "");
}

/** Whether a cell is a number with a decimal point, or a whole one. */
export function isPlainNumber(cell: string): boolean {
  return NUMBER.test(plainDigits(cell));
}

/** Whether a cell is a number such as `0,5` or `1.234,5`, or as Ansys prints them, `2,` and `5,e-003`. */
export function hasDecimalComma(cell: string): boolean {
  return DECIMAL_COMMA.test(plainDigits(cell));
}

export function isNumber(cell: string): boolean {
  return isPlainNumber(cell) || hasDecimalComma(cell);
}

/** Whether a cell is what a program prints for a number that it could not compute, or that overflowed its field. */
export function isFailed(cell: string): boolean {
  return /^(\*{2,}|#{3,}|#(DIV\/0!|VALUE!|NUM!|REF!|NULL!|NAME\?))$/.test(cell);
}

/** Whether a cell stands in the place of a number. */
export function isMissing(cell: string): boolean {
  return /^(null|#?n\/a|na|<na>|none|missing|-+|\?)$/i.test(cell) || isFailed(cell);
}

/** Text with the apostrophe that keeps a spreadsheet from running it as a formula, or taking it for a number. */
export function guard(text: string): string {
  const bare = text.replace(/^'+/, "");
  return FORMULA.test(bare) || hasDecimalComma(bare) ? `'${text}` : text;
}

/** Undoes {@linkcode guard}. Any other apostrophe stays. */
export function unguard(cell: string): string {
  return cell[0] === "'" && guard(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
