import { type Column, decodeText, List, MAX_NAME_BYTES, type Scanner } from "../../plugin.ts";
import { COMMENT, type TextLayout } from "./text_layout.ts";

const [TAB, LF, CR, SPACE, QUOTE, HASH, PERCENT, SLASH] = [9, 10, 13, 32, 34, 35, 37, 47];

/** Reads the rows of a table of text. An empty cell of numbers is NaN, unless its column is among `required`. */
export function readRows(scanner: Scanner, layout: TextLayout, required: readonly number[]): Column["values"][] {
  const separator = layout.separator === "" ? -1 : layout.separator.charCodeAt(0);
  const columns = layout.isNumeric.map((isNumeric) => isNumeric ? new List("float64") : [] as string[]);
  const mayBeEmpty = columns.map((_, k) => separator >= 0 && !required.includes(k)), text = new List("uint8");
  while (!scanner.atEnd()) {
    if (skipsComment(scanner)) continue;
    if ((scanner.peek() === separator || scanner.peek() === QUOTE) && skipsEmptyRow(scanner, separator)) continue;
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      if (Array.isArray(column)) column.push(readString(scanner, separator, text));
      else column.push(readNumber(scanner, separator, mayBeEmpty[k]));
      if (!scanner.atLineEnd() && separator >= 0 && !scanner.accept(separator)) {
        throw scanner.expected(JSON.stringify(layout.separator));
      }
    }
    while (!scanner.atLineEnd() && !skipsComment(scanner)) {
      if (!scanner.accept(separator)) {
        throw scanner.expected(`the row to end after ${columns.length} columns, as the first does`);
      }
    }
  }
  return columns.map((column) => Array.isArray(column) ? column : column.finish());
}

function skipsComment(scanner: Scanner): boolean {
  const byte = scanner.peek();
  if (byte !== HASH && byte !== PERCENT && byte !== SLASH) return false;
  const start = scanner.mark(), isComment = COMMENT.test(scanner.restOfLine());
  if (!isComment) scanner.reset(start);
  return isComment;
}

/** A spreadsheet saves an empty row as separators alone. */
function skipsEmptyRow(scanner: Scanner, separator: number): boolean {
  const start = scanner.mark();
  while (!scanner.atLineEnd() && (scanner.accept(separator) || scanner.accept(QUOTE)));
  if (scanner.atLineEnd()) return true;
  scanner.reset(start);
  return false;
}

function readNumber(scanner: Scanner, separator: number, mayBeEmpty: boolean): number {
  const isLast = scanner.atLineEnd(), isQuoted = scanner.accept(QUOTE);
  const isEmpty = isLast || scanner.peek() === (isQuoted ? QUOTE : separator);
  const value = isEmpty && mayBeEmpty ? NaN : scanner.number();
  if (isQuoted && (scanner.atLineEnd() || !scanner.accept(QUOTE))) throw scanner.expected("a closing quote");
  return value;
}

function readString(scanner: Scanner, separator: number, text: List<"uint8">): string {
  scanner.atLineEnd();
  const isQuoted = scanner.accept(QUOTE);
  for (text.length = 0; text.length <= MAX_NAME_BYTES;) {
    const byte = scanner.peek();
    if (isQuoted && byte < 0) throw scanner.expected("a closing quote");
    const ends = isQuoted
      ? scanner.accept(QUOTE) && scanner.peek() !== QUOTE
      : byte < 0 || byte === LF || byte === CR || (separator < 0 ? byte === SPACE || byte === TAB : byte === separator);
    if (ends) {
      const cell = decodeText(text.values.subarray(0, text.length));
      return isQuoted ? cell : cell.trimEnd();
    }
    if (byte === LF) scanner.line++;
    scanner.accept(byte);
    text.push(byte);
  }
  throw scanner.error(`a cell is longer than the limit of ${MAX_NAME_BYTES} bytes`);
}
