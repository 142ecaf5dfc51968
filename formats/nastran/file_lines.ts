import { bytesSource, decodeText, MAX_NAME_BYTES, MeshError, plainText, Scanner, type Source } from "../../plugin.ts";

const [LF, CR] = [10, 13];

/** The lines of one file. They are decoded a block at a time, which is several times as fast as one by one. */
export class FileLines {
  /** The number of the line that was given last. */
  line = 0;
  readonly #source: Source;
  #offset = 0;
  #block: string[] = [];
  #at = 0;

  constructor(source: Source) {
    this.#source = plainText(source);
  }

  next(): string | undefined {
    if (this.#at === this.#block.length) {
      if (this.#offset === this.#source.size) return undefined;
      this.#block = linesOf(this.#nextBytes());
      this.#at = 0;
    }
    this.line++;
    return this.#block[this.#at++];
  }

  /** As many whole lines as fit in the room of the longest. */
  #nextBytes(): Uint8Array {
    const bytes = this.#source.read(this.#offset, MAX_NAME_BYTES + 2);
    let end = bytes.length;
    if (this.#offset + end < this.#source.size) {
      // A CR in the last place may be half of a CRLF.
      end = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR, -2)) + 1;
      const reason = `a line is longer than the limit of ${MAX_NAME_BYTES} bytes`;
      if (end === 0) throw new MeshError(reason, { line: this.line + 1 });
    }
    this.#offset += end;
    return bytes.subarray(0, end);
  }
}

function linesOf(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  if (!/[\x80-\uffff]/.test(text)) {
    const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    if (lines.at(-1) === "") lines.pop();
    return lines;
  }
  // Decks are pasted together from many sources, so each line has a code page of its own.
  const scanner = new Scanner(bytesSource(bytes), { binary: true }), lines: string[] = [];
  while (scanner.remaining > 0) lines.push(scanner.restOfLine(Infinity));
  return lines;
}
