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
  let card: Card | undefined, comments = "";
  for (let line: TextLine | undefined; (line = lines.next());) {
    const { text } = line, dollar = text.indexOf("$"), data = (dollar < 0 ? text : text.slice(0, dollar)).trimEnd();
    if (data === "" || data === "\x1a" || data[0] === "#" || data.startsWith("//")) {
      if (text.trim() && data !== "\x1a") comments += text + "\n";
      continue;
    }
    const isFree = data.includes(","), columns = data.includes("\t") ? expandTabs(data) : data;
    const head = (isFree ? data.slice(0, data.indexOf(",")) : columns.slice(0, 8)).trim();
    const continues = head === "" || head[0] === "+" || head[0] === "*",
      isLarge = head[0] === "*" || head.endsWith("*");
    if (continues && !card) throw new MeshError("the line continues a card, but none comes before it", line);
    if (!continues) {
      if (card) yield card;
      if (/^\s*(ENDDATA|BEGIN\b)/i.test(data)) return lines.unread([line]);
      card = { name: (isLarge ? head.slice(0, -1).trim() : head).toUpperCase(), fields: [], text: "", place: line };
    }
    const { fields } = card!, perLine = isLarge ? 4 : 8;
    while (fields.length % perLine > 0) fields.push("");
    const end = fields.length + perLine;
    if (isFree) addFreeFields(data, perLine, fields);
    else {for (let at = 8; at < 72 && at < columns.length; at += 64 / perLine) {
        fields.push(columns.slice(at, at + 64 / perLine).trim());
      }}
    while (fields.length < end) fields.push("");
    card!.text += comments + text + "\n";
    comments = "";
  }
  if (card) yield card;
}

function expandTabs(text: string): string {
  return text.split("\t").reduce((line, part) => line.padEnd(line.length + 8 - line.length % 8) + part);
}

function addFreeFields(data: string, perLine: number, fields: string[]): void {
  const parts = data.split(",").slice(1).map((part) => part.trim());
  while (parts.at(-1) === "") parts.pop();
  // The mark that joins the next line has the tenth field, or ends a short line. A number with a sign is none.
  if ((parts.length === perLine + 1 ? /^[+*][^.]*$/ : /^[+*]($|[a-z])/i).test(parts.at(-1) ?? "")) parts.pop();
  for (const part of parts) fields.push(part);
}

/** A field as a whole number. A blank one is `blank`, or an error without it. */
export function integerAt(card: Card, index: number, blank?: number): number {
  const text = card.fields[index] ?? "", value = text === "" ? blank : Number(text);
  if (!Number.isSafeInteger(value)) throw fieldError(card, index, "a whole number");
  return value!;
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
