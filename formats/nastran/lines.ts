import { inFile, MeshError, type ReadContext, type Source } from "../../plugin.ts";
import { Includes, type Line } from "../shared/includes.ts";
import { FileLines } from "./file_lines.ts";

/** A line with its place. */
export interface TextLine extends Line {
  text: string;
}

/** The lines of a deck, with those of the files that it includes. */
export class Lines {
  /** False once the solver would read no further. */
  followsIncludes = true;
  readonly #includes: Includes;
  readonly #open: { lines: FileLines; file?: string }[];
  readonly #returned: TextLine[] = [];

  constructor(source: Source, context: ReadContext) {
    this.#includes = new Includes(context);
    this.#open = [{ lines: new FileLines(source) }];
  }

  /** Puts lines back, to be read again. */
  unread(lines: readonly TextLine[]): void {
    for (let i = lines.length - 1; i >= 0; i--) this.#returned.push(lines[i]);
  }

  next(): TextLine | undefined {
    if (this.#returned.length > 0) return this.#returned.pop();
    while (this.#open.length > 0) {
      const { lines, file } = this.#open[this.#open.length - 1];
      try {
        const text = lines.next(), { line } = lines;
        if (text === undefined) {
          this.#open.pop();
          continue;
        }
        if (!this.followsIncludes || !/^\s*include[\s'"]/i.test(text)) return { text, file, line };
        const included = this.#includes.open(pathOf(text, lines), { file, line }, this.#open.length);
        this.#open.push({ lines: new FileLines(included.source), file: included.file });
      } catch (error) {
        throw inFile(error, file);
      }
    }
    return undefined;
  }
}

/** A path in quotes may run over several lines. */
function pathOf(statement: string, lines: FileLines): string {
  const text = statement.replace(/^\s*include\s*/i, ""), mark = text[0], { line } = lines;
  if (mark !== "'" && mark !== '"') return text.split("$")[0].trim();
  const parts = [text.slice(1).trimEnd()];
  while (!parts.at(-1)!.includes(mark)) {
    const next = lines.next();
    if (next === undefined) throw new MeshError("the path after INCLUDE lacks its closing quote", { line });
    parts.push(next.trim());
  }
  return parts.join("").split(mark)[0];
}
