// A deck is a row of blocks: a keyword line, then lines of data. This finds them, and reads none of the data.

import { inFile, MeshError, type ReadContext, Scanner, sliceSource, type Source } from "../../plugin.ts";
import { Includes, type Line } from "../shared/includes.ts";

/** Whole lines of one file. */
export interface Span {
  source: Source;
  place: Line;
  isComment: boolean;
}

export interface Block {
  /** In upper case and without blanks: `ENDPART`. What precedes the first keyword has none. */
  keyword: string;
  /** By their names in upper case, without quotes. One that has no value has "". */
  parameters: Map<string, string>;
  /** The keyword line as it stood. */
  line: string;
  place: Line;
  spans: Span[];
}

const STAR = 42;

/** A script may put a whole set on one line. */
const MAX_LINE_BYTES = 1 << 27;

/** The keywords whose data may stand in a file of its own, and are needed here. */
const WITH_INPUT = ["NODE", "ELEMENT"];

/** The blocks of a deck, with those of the files that it includes. */
export function splitBlocks(source: Source, context: ReadContext): Block[] {
  const blocks: Block[] = [{ keyword: "", parameters: new Map(), line: "", place: { line: 1 }, spans: [] }];
  const includes = new Includes(context);
  const split = (input: Source, file: string | undefined, depth: number): void => {
    const scanner = new Scanner(input);
    const atStar = (): boolean => !scanner.atLineEnd() && scanner.peek() === STAR;
    while (scanner.remaining > 0) {
      const start = scanner.offset, place = { file, line: scanner.line }, isStarred = atStar();
      const isComment = isStarred && scanner.peek(1) === STAR;
      if (isStarred && !isComment) {
        const block = readKeyword(scanner, place), path = block.parameters.get("INPUT");
        if (block.keyword !== "INCLUDE") blocks.push(block);
        else if (!path) throw new MeshError("*INCLUDE needs INPUT=", place);
        if (!path || !(block.keyword === "INCLUDE" || WITH_INPUT.includes(block.keyword))) continue;
        block.line = block.line.replace(/,\s*input\s*=\s*("[^"]*"|[^,]*)/i, "");
        const included = includes.open(path, place, depth);
        try {
          split(included.source, included.file, depth + 1);
        } catch (error) {
          throw inFile(error, included.file);
        }
        continue;
      }
      let end: number;
      do {
        scanner.nextLine();
        end = scanner.offset;
      } while (!isComment && scanner.remaining > 0 && !atStar());
      scanner.reset({ offset: end, line: scanner.line });
      blocks.at(-1)!.spans.push({ source: sliceSource(scanner.source, start, end), place, isComment });
    }
  };
  split(source, undefined, 0);
  return blocks;
}

function readKeyword(scanner: Scanner, place: Line): Block {
  let line = scanner.restOfLine().trimEnd();
  // A comma carries the line on, but many a deck has one before its data.
  for (let last = line; last.endsWith(","); line += "\n" + last) {
    const mark = scanner.mark();
    last = scanner.restOfLine(MAX_LINE_BYTES).trimEnd();
    if (/^\s*([a-z][\w ]*=|(generate|unsorted|internal)\s*(,|$))/i.test(last)) continue;
    scanner.reset(mark);
    break;
  }
  const [keyword, ...rest] = fieldsOf(line.slice(1)),
    squeeze = (text: string): string => text.replace(/\s/g, "").toUpperCase();
  const parameters = new Map(rest.map((field) => {
    const [name, ...value] = field.split("=");
    return [squeeze(name), value.join("=").trim().replaceAll('"', "")];
  }));
  return { keyword: squeeze(keyword ?? ""), parameters, line, place, spans: [] };
}

/** The parts between the commas that are outside quotes, without the empty ones at the end. */
function fieldsOf(line: string): string[] {
  const hidden = line.replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(",", "\0"));
  const fields = hidden.split(",").map((field) => (hidden === line ? field : field.replaceAll("\0", ",")).trim());
  while (fields.at(-1) === "") fields.pop();
  return fields;
}

/** Calls `read` at the start of each line of data that is not blank. It must leave the scanner on a later line. */
export function forEachLine(block: Block, read: (scanner: Scanner) => void): void {
  for (const { source, place, isComment } of block.spans) {
    if (isComment) continue;
    const scanner = new Scanner(source, { delimiters: ",", lines: true });
    scanner.line = place.line;
    try {
      while (!scanner.atEnd()) read(scanner);
    } catch (error) {
      throw inFile(error, place.file);
    }
  }
}

/** Calls `read` with the fields of each line of data. A MeshError that it throws gets the line's place. */
export function forEachRow(block: Block, read: (fields: string[]) => void): void {
  forEachLine(block, (scanner) => {
    const { line } = scanner, fields = fieldsOf(scanner.restOfLine(MAX_LINE_BYTES));
    try {
      if (fields.length > 0) read(fields);
    } catch (error) {
      throw error instanceof MeshError ? new MeshError(error.reason, { line }) : error;
    }
  });
}

/** The value of a parameter that a block must have. */
export function required({ keyword, parameters, place }: Block, name: string): string {
  const value = parameters.get(name);
  if (!value) throw new MeshError(`*${keyword} needs ${name}=`, place);
  return value;
}
