// A card is a name and a row of fields, over one line or several. Each line has fields of 8 columns, of 16, or of any
// width between commas.

import { MeshError, quote } from "../../plugin.ts";
import type { Line } from "../shared/includes.ts";
import type { Lines, TextLine } from "./lines.ts";

export interface Card {
  /** In upper case, without the star of large fields. */
  name: string;
  /** The fields after the name, without blanks around them and without the marks that join lines. */
  fields: string[];
  /** The card's lines as they stood, after the comments that precede it. */
  text: string;
  place: Line;
}

/** The cards up to ENDDATA or the next BEGIN, which is left to be read. */
export function* readCards(lines: Lines): Generator<Card> {
  // Cards come in long runs of one name, which is then worked out once.
  let card: Card | undefined, comments = "", lastHead = "", name = "";
  for (let line: TextLine | undefined; (line = lines.next());) {
    const { text } = line, dollar = text.indexOf("$"), data = (dollar < 0 ? text : text.slice(0, dollar)).trimEnd();
    if (data === "" || data === "\x1a" || data[0] === "#" || data.startsWith("//")) {
      if (text.trim() && data !== "\x1a") comments += text + "\n";
      continue;
    }
    const comma = data.indexOf(","), columns = data.includes("\t") ? expandTabs(data) : data;
    const head = comma < 0 ? trimmed(columns, 0, 8) : trimmed(data, 0, comma);
    const continues = head === "" || head[0] === "+" || head[0] === "*";
    const isLarge = head[0] === "*" || head.endsWith("*");
    if (continues && !card) throw new MeshError("the line continues a card, but none comes before it", line);
    if (!continues) {
      if (card) yield card;
      if (head !== lastHead) {
        if (/^\s*(ENDDATA|BEGIN\b)/i.test(data)) return lines.unread([line]);
        name = (isLarge ? head.slice(0, -1).trim() : head).toUpperCase();
        lastHead = head;
      }
      card = { name, fields: [], text: "", place: line };
    }
    const { fields } = card!, perLine = isLarge ? 4 : 8;
    while (fields.length % perLine > 0) fields.push("");
    const end = fields.length + perLine;
    if (comma < 0) addFixedFields(columns, perLine, fields);
    else addFreeFields(data, perLine, fields);
    while (fields.length < end) fields.push("");
    card!.text += comments + text + "\n";
    comments = "";
  }
  if (card) yield card;
}

/** A part of a line without the blanks around it. It is `slice` and `trim` without the string between them. */
function trimmed(text: string, start: number, end: number): string {
  if (end > text.length) end = text.length;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (start < end && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function isBlank(code: number): boolean {
  return code <= 32 || (code > 127 && /\s/.test(String.fromCharCode(code)));
}

function expandTabs(text: string): string {
  return text.split("\t").reduce((line, part) => line.padEnd(line.length + 8 - line.length % 8) + part);
}

function addFixedFields(columns: string, perLine: number, fields: string[]): void {
  const width = 64 / perLine;
  for (let at = 8; at < 72 && at < columns.length; at += width) fields.push(trimmed(columns, at, at + width));
}

function addFreeFields(data: string, perLine: number, fields: string[]): void {
  const first = fields.length;
  for (let at = data.indexOf(","); at >= 0;) {
    const start = at + 1;
    at = data.indexOf(",", start);
    fields.push(trimmed(data, start, at < 0 ? data.length : at));
  }
  while (fields.length > first && fields[fields.length - 1] === "") fields.pop();
  // The mark that joins the next line has the tenth field, or ends a short line. A number with a sign is none.
  const count = fields.length - first, last = count > 0 ? fields[fields.length - 1] : "";
  if (last[0] !== "+" && last[0] !== "*") return;
  if ((count === perLine + 1 ? /^.[^.]*$/ : /^.($|[a-z])/i).test(last)) fields.pop();
}

/** A field as a whole number. A blank one is `blank`, or an error without it. */
export function integerAt(card: Card, index: number, blank?: number): number {
  const text = card.fields[index] ?? "", value = text === "" ? blank : digitsOf(text) ?? Number(text);
  if (!Number.isSafeInteger(value)) throw fieldError(card, index, "a whole number");
  return value!;
}

/** The value of up to nine digits, which most fields are, sooner than `Number` finds it. */
function digitsOf(text: string): number | undefined {
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >>> 0 > 9 || at === 9) return undefined;
    value = 10 * value + digit;
  }
  return value;
}

/** A field as a real number, whose exponent may lack its letter: `1.5-3`. A blank one is 0. */
export function realAt(card: Card, index: number): number {
  const text = card.fields[index] ?? "", plain = Number(text);
  if (plain === plain) return plain;
  const [, mantissa, exponent] = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:d|(?=[+-]))([+-]?\d+)$/i.exec(text) ?? [];
  if (mantissa) return Number(`${mantissa}e${exponent}`);
  if (/^-?(inf|nan)$/i.test(text)) return /nan/i.test(text) ? NaN : text[0] === "-" ? -Infinity : Infinity;
  throw fieldError(card, index, "a number");
}

function fieldError({ name, fields, place }: Card, index: number, what: string): MeshError {
  const text = fields[index], hint = text?.includes(" ") ? "; the fields must keep to their columns" : "";
  return new MeshError(
    `expected ${what} in field ${index + 2} of ${name}, found ${text ? quote(text) : "a blank"}${hint}`,
    place,
  );
}
