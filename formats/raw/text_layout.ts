// How a table of text is laid out, which only its first lines can tell.

import { MeshError, quote } from "../../plugin.ts";

/** What the first lines of a table show. */
export interface TextLayout {
  /** What stands between two cells: "," or ";" or a tab, or "" for any blanks. */
  separator: string;
  /** For each column: whether it holds numbers, and not text. */
  isNumeric: boolean[];
  /** For each column: whether it holds any number, so that it may be an axis. */
  hasNumbers: boolean[];
  /** The place of the first row of data among the lines. */
  firstRow: number;
  /** The cells of the header row, if there is one. */
  names?: string[];
  /** The lines above the header that are not comments. */
  titles: string[];
}

const NUMBER = /^[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|nan|inf(inity)?)$/i;
const DECIMAL_COMMA = /^[+-]?[\d.]*,\d+(e[+-]?\d+)?$/i;
/** How a comment starts. A spreadsheet's `#N/A` or `#REF!` is a bad cell, and no comment. */
export const COMMENT: RegExp = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/|%)+/;

/** Finds the layout from the first lines, or returns undefined if no line is a row of numbers or a header of axes. */
export function findLayout(lines: readonly string[]): TextLayout | undefined {
  // The last row is the model, since a title or a header may hold numbers too.
  const model = lines.findLast((line) => !COMMENT.test(line) && countNumbers(split(line, separatorOf(line))) >= 2) ??
    lines.findLast((line) => /^\W*x\W+y(\W|$)/i.test(line))?.replace(COMMENT, "");
  if (model === undefined) return undefined;
  const separator = separatorOf(model), cells = splitRow(model, separator);
  const rows = lines.map((line) => COMMENT.test(line) ? [] : splitRow(line, separator));
  const isClean = (row: string[]): boolean =>
    countNumbers(row) >= 2 &&
    row.every((cell, k) => cell === "" || isNumber(cell) || (k < cells.length && !isNumber(cells[k])));
  // A first row with a bad cell, such as "n/a", must be refused as a row, and not pass for a header or a title.
  const isSpoilt = (row: string[]): boolean =>
    row.length === cells.length && 2 * countNumbers(row) >= countNumbers(cells) && !row.some(namesX);
  const found = rows.findIndex((row) => isClean(row) || isSpoilt(row)), firstRow = found < 0 ? lines.length : found;
  const data = rows.slice(firstRow).filter(isClean);
  for (const row of data) {
    const value = row.find((cell) => DECIMAL_COMMA.test(cell));
    if (value === undefined) continue;
    const reason = `${quote(value)} has a decimal comma or groups its digits; write it with a point, and no comma`;
    throw new MeshError(reason, { line: rows.indexOf(row) + 1 });
  }

  const above = lines.slice(0, firstRow).filter((line) =>
    /[^\s,;"]/.test(line) && !/^\s*(\d+|"?sep=."?)[\s,;]*$/i.test(line)
  );
  const width = (data[0] ?? cells).length, headers = above.map((line) => headerIn(line, separator, width));
  // A row of units may follow the names.
  const named = headers.findLastIndex((names) => names?.some(namesX));
  const place = named >= 0 ? named : headers.at(-1) && !COMMENT.test(above.at(-1)!) ? above.length - 1 : -1;
  const names = headers[place], length = Math.max(width, names?.length ?? 0);
  const columns = Array.from({ length }, (_, k) => data.map((row) => row[k] ?? "").filter(Boolean));
  return {
    separator,
    isNumeric: columns.map((column) => column.every(isNumber)),
    hasNumbers: columns.map((column) => column.length === 0 || column.some(isNumber)),
    firstRow,
    names,
    titles: above.filter((line, i) => i !== place && !COMMENT.test(line)).map((line) =>
      line.replace(/[,;]+/g, " ").trim()
    ),
  };
}

function isNumber(cell: string): boolean {
  return NUMBER.test(cell) || DECIMAL_COMMA.test(cell);
}

function countNumbers(cells: string[]): number {
  return cells.filter(isNumber).length;
}

function namesX(cell: string): boolean {
  return /^x\b/i.test(cell);
}

function separatorOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, "q").trim(), words = bare.split(/\s+/);
  const cells = bare.split("\t").map((cell) => cell.trim());
  // Between tabs, a cell of text may hold blanks and any other separator.
  const isTabbed = countNumbers(cells) >= 2 && cells.every((cell) => countNumbers(cell.split(" ")) < 2);
  if (isTabbed && !words.every(isNumber)) return "\t";
  if (bare.includes(";")) return ";";
  if (bare.includes("|")) return "|";
  // Commas that only ever stand between digits, in words that blanks part, are decimal commas.
  const hasDecimalCommas = words.length > 1 && words.every((word) => !word.includes(",") || DECIMAL_COMMA.test(word));
  return bare.includes(",") && !hasDecimalCommas ? "," : "";
}

/** The cells of a row of data. Beside numbers without quotes, a quoted cell is text, even `"007"` or `""`. */
function splitRow(line: string, separator: string): string[] {
  const cells = split(
    line.replace(/"((?:[^"]|"")*)"/g, (cell, text) => DECIMAL_COMMA.test(text) ? cell : "text"),
    separator,
  );
  return cells.some((cell) => NUMBER.test(cell)) ? cells : split(line, separator);
}

/** The cells of a line without their quotes, up to the last that is not empty. */
function split(line: string, separator: string): string[] {
  const pattern = separator === "" ? /"((?:[^"]|"")*)"|(\S+)/g : new RegExp(
    `(?:^|[${separator}])(?: *"((?:[^"]|"")*)" *|([^${separator}]*))`,
    "g",
  );
  // A blank before the line keeps an empty first cell from being an empty match, which would pass over a separator.
  const cells = Array.from(
    ` ${line}`.matchAll(pattern),
    ([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain.trim(),
  );
  const comment = cells.findIndex((cell, k) => k > 0 && separator === "" && cell.startsWith("#"));
  return cells.slice(0, comment > 0 ? comment : cells.findLastIndex(Boolean) + 1);
}

/** The names in a line, if it has one for each column. Only separators can show that the last columns are empty. */
function headerIn(line: string, separator: string, width: number): string[] | undefined {
  const text = line.replace(COMMENT, "");
  if (separator !== "") return [split(text, separator)].find((names) => names.length >= width);
  return ["", "\t", ","].map((other) => split(text, other)).find((names) => names.length === width);
}
