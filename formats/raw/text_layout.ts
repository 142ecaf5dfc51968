// How a table of text is laid out, which only its first lines can tell.

import { type FormatContext, MeshError, quote } from "../../plugin.ts";
import { countLeadingAxes, looksLikeIds, namesX, type SampledColumn } from "./text_axes.ts";
import { hasDecimalComma, isMissing, isNumber, isPlainNumber } from "./text_cells.ts";

/** What the first lines of a table show. */
export interface TextLayout {
  /** What stands between two cells: "," or ";" or a tab, or "" for any blanks. */
  separator: string;
  hasDecimalCommas: boolean;
  /** The columns, and whether each holds numbers and not text. */
  columns: (SampledColumn & { isNumeric: boolean })[];
  /** The place of the first row of data among the lines. */
  firstRow: number;
  /** The number of rows, if a line above them gives it. */
  count?: number;
  /** The lines above the header that are not comments. */
  titles: string[];
  isComment(line: string): boolean;
}

/** How a comment starts. A spreadsheet's `#N/A` or `#REF!` is a bad cell, and no comment. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/|%)+/;
const COUNT = /^\s*(\d{1,15})[\s,;]*$/;

/** Finds the layout from the first lines, or returns undefined if no line is a row of numbers or a header of axes. */
export function findLayout(lines: readonly string[], context: FormatContext): TextLayout | undefined {
  // The last row is the model, since a title or a header may hold numbers too.
  const isRow = (line: string): boolean => countNumbers(split(line, separatorOf(line))) >= 2;
  const model = lines.findLast((line) => !COMMENT.test(line) && isRow(line)) ??
    lines.findLast((line) => /^#\w/.test(line) && isRow(line)) ??
    lines.findLast((line) => /^(\W*|.*[,;\t]"?)x\W+y(\W|$)/i.test(line))?.replace(COMMENT, "");
  if (model === undefined) return undefined;
  const separator = separatorOf(model), cells = splitRow(model, separator);
  // Text may stand wherever the model has no number, so also in last columns that it leaves empty, and where most
  // rows have text.
  const alike = lines.filter((line) => !COMMENT.test(line)).map((line) => splitRow(line, separator)).filter((row) =>
    row.length === cells.length && countNumbers(row) >= 2 && !row.some(namesX)
  );
  const holdsNumbers = cells.map((cell, k) =>
    isNumber(cell) && 2 * alike.filter((row) => isNumberOrGap(row[k])).length >= alike.length
  );
  const isClean = (row: string[]): boolean =>
    countNumbers(row) >= 2 && row.every((cell, k) => isNumberOrGap(cell) || !holdsNumbers[k]);
  // Where rows start with a label, that may be "#1".
  const isComment = (line: string): boolean =>
    COMMENT.test(line) && (holdsNumbers[0] || /^\s*[#%/]+\s/.test(line) || !isClean(splitRow(line, separator)));
  const rows = lines.map((line) => isComment(line) ? [] : splitRow(line, separator));
  // A first row with a bad cell must be refused as a row, and not pass for a header or a title.
  const isSpoilt = (row: string[]): boolean =>
    row.length === cells.length && !row.some(namesX) &&
    (countNumbers(row) >= Math.min(3, countNumbers(cells) / 2) || row.every(isNumberOrGap));
  const header = rows.findIndex((row) => row.length >= cells.length && row.some(namesX));
  const isData = (row: string[]): boolean =>
    isSpoilt(row) ||
    (!row.some(namesX) && (isClean(row) || (header >= 0 && rows.indexOf(row) > header && countNumbers(row) >= 2)));
  let firstRow = rows.findIndex((row, at) => isData(row) || (isClean(row) && !rows.slice(at).some(isData)));
  if (firstRow < 0) firstRow = lines.length;
  else if (separator !== "" && numbersTheColumns(rows[firstRow], rows.slice(firstRow + 1))) firstRow++;
  const data = rows.slice(firstRow).filter(isClean);

  const filled = lines.slice(0, firstRow).filter((line) => /[^\s,;"]/.test(line) && !/^"?sep=."?[\s,;]*$/i.test(line));
  const count = filled.map((line) => COUNT.exec(line)?.[1]).findLast(Boolean);
  const above = filled.filter((line) => !COUNT.test(line));
  const width = Math.max((data[0] ?? cells).length, ...separator === "" ? [] : [cells.length]);
  const { names, place } = findHeader(above, separator, width, data, context);
  const columns = Array.from({ length: Math.max(width, names?.length ?? 0) }, (_, k) => {
    const cells = data.map((row) => row[k] ?? "").filter(Boolean);
    // Without any number beside them, these are as likely to be words.
    const isNumeric = cells.every(isNumberOrGap) && !(cells[0] && cells.every((cell) => /^(na|none|\W)$/i.test(cell)));
    return { name: names && (names[k] ?? ""), cells, isNumeric };
  });
  const numbers = columns.flatMap(({ isNumeric, cells }) => isNumeric ? cells : []);
  return {
    separator,
    hasDecimalCommas: usesDecimalCommas(numbers, separator, rows),
    columns,
    firstRow,
    count: count === undefined ? undefined : Number(count),
    titles: above.filter((line, i) => i !== place && !COMMENT.test(line)).map((line) =>
      line.replace(/[,;]+/g, " ").trim()
    ),
    isComment,
  };
}

/** Whether a row is the header that pandas gives to columns without names: `,0,1,2`, or `0,1,2` above fractions. */
function numbersTheColumns(row: string[], below: string[][]): boolean {
  const hasIndex = row[0] === "";
  return row.slice(+hasIndex).every((cell, k) => cell === String(k)) &&
    (hasIndex || (below.length > 0 && below.flat().every((cell) => /[.,]/.test(cell))));
}

/** The names of the columns, and the place of their line among those above the data. */
function findHeader(
  above: string[],
  separator: string,
  width: number,
  data: string[][],
  context: FormatContext,
): { names?: string[]; place: number } {
  const headers = above.map((line) => headerIn(line, separator, width));
  // A row of units may follow the names.
  const named = headers.findLastIndex((names) => names && (names.some(namesX) || countLeadingAxes(names) > 0));
  if (named >= 0) return { names: headers[named], place: named };
  const place = above.length - 1;
  if (place < 0) return { place };
  const line = above[place], isComment = COMMENT.test(line);
  if (headers[place] && !isComment) return { names: headers[place], place };
  const names = split(line.replace(COMMENT, ""), separator), first = data.map((row) => row[0]);
  const axes = countLeadingAxes(names);
  if (names.length > width && axes > 0 && axes <= width) {
    context.warn(`the header has more words than the ${width} columns, so only the coordinates take their names`);
    // The whole line stays, as a title or a comment.
    return { names: names.slice(0, axes), place: -1 };
  }
  if (isComment || names.length < 2 || names.length > width || !names.some(namesX)) return { place: -1 };
  // R gives no heading to the names of its rows. A header that ends in a separator lacks its last.
  const isShifted = names.length === width - 1 && !(separator && line.endsWith(separator)) &&
    (looksLikeIds(first) || !first.some(isNumber));
  const guess = `the ${isShifted ? "first column is" : "last columns are"} guessed to have none`;
  if (context.options.columns === undefined) {
    context.warn(
      `the header has ${names.length} names for ${width} columns, and ${guess}; --columns chooses x, y and z`,
    );
  }
  return { names: isShifted ? ["", ...names] : names, place };
}

/** Whether the commas in numbers are decimal marks. A table that leaves this open is refused. */
function usesDecimalCommas(numbers: string[], separator: string, rows: string[][]): boolean {
  const withComma = numbers.filter(hasDecimalComma);
  if (withComma.length === 0) return false;
  const mayGroup = separator !== ";" && withComma.every((cell) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell));
  if (!mayGroup && !numbers.some((cell) => isPlainNumber(cell) && /\.\d/.test(cell))) return true;
  const reason = `${
    quote(withComma[0])
  } has a decimal comma or groups its digits, and the other numbers do not settle which`;
  throw new MeshError(`${reason}; write all with a point, and no comma`, {
    line: rows.findIndex((row) => row.includes(withComma[0])) + 1,
  });
}

function isNumberOrGap(cell: string): boolean {
  return cell === "" || isNumber(cell) || isMissing(cell);
}

function countNumbers(cells: string[]): number {
  return cells.filter(isNumber).length;
}

function separatorOf(line: string): string {
  const bare = line.replace(/"[^"]*"/g, "q").trim(), words = bare.split(/\s+/);
  const cells = bare.split("\t").map((cell) => cell.trim());
  // A comma before every tab parts cells, and is no decimal comma.
  if (cells.length > 1 && cells.slice(0, -1).every((cell) => cell.endsWith(","))) return ",";
  // Between tabs, a cell of text may hold blanks and any other separator.
  const isTabbed = countNumbers(cells) >= 2 && cells.every((cell) => countNumbers(cell.split(" ")) < 2);
  if (isTabbed && !words.every((word) => isNumber(word) && !word.endsWith(","))) return "\t";
  if (bare.includes(";")) return ";";
  if (bare.includes("|")) return "|";
  // Commas that only ever stand between digits, in words that blanks part, are decimal commas.
  const hasDecimalCommas = words.length > 1 &&
    words.every((word) => !word.includes(",") || (hasDecimalComma(word) && !word.endsWith(",")));
  return bare.includes(",") && !hasDecimalCommas ? "," : "";
}

/** The cells of a row of data. Beside numbers without quotes, a quoted cell is text, even `"007"` or `""`. */
function splitRow(line: string, separator: string): string[] {
  const cells = split(
    line.replace(/"((?:[^"]|"")*)"/g, (cell, text) => hasDecimalComma(text) ? cell : "text"),
    separator,
  );
  return cells.some(isPlainNumber) ? cells : split(line, separator);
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
  const comment = cells.findIndex((cell, k) => k > 0 && separator === "" && startsRemark(cell));
  return cells.slice(0, comment > 0 ? comment : cells.findLastIndex(Boolean) + 1);
}

/** Whether a word starts a comment at the end of a row, and is not a colour or a missing number. */
function startsRemark(word: string): boolean {
  return word.startsWith("#") && !isMissing(word) && !/^#[\da-f]{6}$/i.test(word);
}

/** The names in a line, if it has one for each column. Only separators can show that the last columns are empty. */
function headerIn(line: string, separator: string, width: number): string[] | undefined {
  const text = line.replace(COMMENT, "");
  if (separator !== "") return [split(text, separator)].find((names) => names.length >= width);
  // Names with blanks of their own stand further apart, or end in a unit, as COMSOL's `T (K) @ t=0` does.
  const apart = text.trim().split(/\s{2,}/), withUnits = text.trim().split(/(?<![@\s])\s+(?![\s([@\])])(?<![[(]\s+)/);
  return [...["", "\t", ","].map((other) => split(text, other)), apart, withUnits].find(({ length }) =>
    length === width
  );
}
