// Files that a deck includes in the middle of its text.

import { checkSize, MAX_NESTING, MeshError, plainText, quote, type ReadContext, type Source } from "../../plugin.ts";

/** A line of a deck. The main file has no name here, since the caller adds that. */
export interface Line {
  file?: string;
  line: number;
}

/** An included file, by its path from the main file's folder. */
export interface Included {
  file: string;
  source: Source;
}

/** What opening a file is charged, so that the limit also ends a great many small ones. */
const MIN_BYTES = 1 << 16;

/** Opens the files of one deck, and holds them together to the limit on size. */
export class Includes {
  readonly #context: ReadContext;
  #bytes = 0;

  constructor(context: ReadContext) {
    this.#context = context;
  }

  /** Opens the file that a line names, `depth` files below the main one. Solvers look beside the main file first. */
  open(path: string, place: Line, depth: number): Included {
    if (depth >= MAX_NESTING) throw new MeshError(`files include each other in a loop, through ${quote(path)}`, place);
    const given = path.replaceAll("\\", "/"), folder = place.file?.replace(/[^/]*$/, "") ?? "";
    let fault: MeshError | undefined;
    for (const file of new Set([given, folder + given])) {
      try {
        const source = this.#context.open(file);
        checkSize(this.#bytes += Math.max(source.size, MIN_BYTES), "the included files", this.#context);
        return { file, source: plainText(source) };
      } catch (error) {
        if (!(error instanceof MeshError)) throw error;
        fault ??= error;
      }
    }
    throw new MeshError(`cannot include ${quote(path)}: ${fault!.reason}`, place);
  }
}
