import { type Ids, Scanner, type Source } from "../../plugin.ts";
import { FUSED_ID, MAX_ID } from "./syntax.ts";

const ZERO = 48;

/** A scanner that knows Gambit's sections and its columns of ids. */
export class Records extends Scanner {
  /** Starts at the beginning of `source`. */
  constructor(source: Source) {
    super(source, { comment: "/", lines: true });
  }

  /** Goes to the next word, and tells whether the section goes on. Its end is consumed. */
  hasMore(): boolean {
    if (this.atEnd()) throw this.error("the file ends before ENDOFSECTION; it is cut short");
    return this.peek() <= ZERO + 9 || !this.acceptKeyword("endofsection");
  }

  /** The next line that is neither blank nor a comment, with its indentation. */
  text(what: string): string {
    while (this.remaining > 0) {
      const line = this.restOfLine();
      if (line.trim() && !line.startsWith("/")) return line.trimEnd();
    }
    throw this.error(`expected ${what}, but the file ends`);
  }

  /** The next id of a list. Where ids of eight digits touch, a word is cut into eights from the right. */
  id(ids: Ids): number {
    this.atEnd();
    if (ids.max < FUSED_ID || ids.max > MAX_ID) return this.integer();
    let digits = 0, id = 0;
    while (digits < 160 && this.peek(digits) - ZERO >>> 0 <= 9) digits++;
    if (digits <= 8) return this.integer();
    for (let left = digits % 8 || 8; left > 0; left--) {
      id = 10 * id + this.peek() - ZERO;
      this.accept(this.peek());
    }
    return id;
  }
}
