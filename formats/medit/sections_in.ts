import { decodeText, encodeText, type MeshError, quote, type Reporter, Scanner, type Source } from "../../plugin.ts";
import { type Binary, type Input, openInput } from "../shared/input.ts";
import { Output } from "../shared/output.ts";
import { type Layout, layoutOf, LAYOUTS, solutionSize } from "./layouts.ts";

/** The bytes of a string in a binary file. */
const STRING_BYTES = 256;

const QUOTE = 34;

/** How a binary file of this version stores its numbers. */
export function binaryOf(version: number, littleEndian: boolean): Binary {
  return { littleEndian, sizeWidth: version === 4 ? 8 : 4, realWidth: version === 1 ? 4 : 8 };
}

/** Walks the sections of a mesh or a solution, in text or in binary. */
export class SectionsIn {
  /** The numbers of the current section. */
  readonly input: Input;
  /** The version of a binary file. */
  readonly version?: number;
  dimension = 3;
  readonly #scanner: Scanner;
  readonly #context: Reporter;
  /** In a binary file, where the next section starts, or 0 after the last. */
  #next = 8;

  /** Starts before the first section. */
  constructor(source: Source, context: Reporter) {
    const head = source.read(0, 8), isBinary = ["1,0,0,0", "0,0,0,1"].includes(head.subarray(0, 4).join());
    const scanner = this.#scanner = new Scanner(source, { comment: "#", binary: isBinary });
    this.#context = context;
    if (isBinary) {
      this.version = scanner.binary("int32", 2, head[0] === 1)[1];
      if (this.version < 1 || this.version > 4) throw scanner.error(`version ${this.version} is not supported`);
    }
    this.input = openInput(scanner, this.version ? binaryOf(this.version, head[0] === 1) : undefined, false);
  }

  /** Goes to the next section that is not part of the header, and gives its keyword. Undefined at the end. */
  next(): string | undefined {
    for (;;) {
      const keyword = this.version ? this.#nextCode() : this.#nextWord();
      if (keyword?.toLowerCase() === "meshversionformatted") this.input.size();
      else if (keyword === "Dimension") {
        this.dimension = this.input.int();
        if (this.dimension < 1 || this.dimension > 3) throw this.error("the Dimension must be 1, 2 or 3");
      } else if (keyword === "FloatingPointPrecision" && this.version) {
        if (this.input.long() !== (this.version === 1 ? 32 : 64)) {
          throw this.error("a FloatingPointPrecision other than the version's own is not supported");
        }
      } else return keyword;
    }
  }

  /** An error at the current place. */
  error(reason: string): MeshError {
    return this.input.error(reason);
  }

  /** Reads a vertex's or an element's label. */
  label(): number {
    const label = this.input.long();
    if (label !== (label | 0)) throw this.error(`the label ${label} does not fit the type int32`);
    return label;
  }

  /** The words in each of the `count` rows that follow, if they are lines of more than `usual`. Else `usual`. */
  widthOfRows(count: number, usual: number): number {
    const scanner = this.#scanner;
    if (this.version || count === 0 || scanner.atEnd()) return usual;
    const start = scanner.mark();
    let width = 0, total = 0;
    for (; !scanner.atLineEnd() && !this.#atKeyword(); width++) scanner.word();
    if (width > usual) { for (total = width; !scanner.atEnd() && !this.#atKeyword(); total++) scanner.word(); }
    scanner.reset(start);
    return total === count * width ? width : usual;
  }

  /** Reads the rest of a section as text. */
  text(keyword: string): Uint8Array {
    const scanner = this.#scanner, layout = layoutOf(keyword), out = new Output(undefined, this.#context);
    if (layout && (this.version || layout.row.includes("c"))) this.copy(layout, out);
    else {
      while (!scanner.atEnd() && !this.#atKeyword()) {
        if (scanner.peek() === QUOTE) out.line(scanner.restOfLine().trimEnd());
        else out.text(scanner.word()).text(scanner.atLineEnd() || this.#atKeyword() ? "\n" : " ");
      }
    }
    return out.take();
  }

  /** Reads the types of a solution's fields. */
  solutionTypes(): number[] {
    const { input } = this, length = input.int();
    input.need(length, 1, "types of solution");
    return Array.from({ length }, () => {
      const type = input.int();
      if (solutionSize(type, this.dimension)) return type;
      throw this.error(`a solution has the type ${type}; expected 1, 2, 3 or 4`);
    });
  }

  /** Copies the rest of a section to text or to binary. */
  copy({ isCounted, row }: Layout, out: Output): void {
    const { input, dimension } = this, count = isCounted ? input.size() : 1, real = new Float64Array(1);
    if (isCounted) out.size(count).row();
    let reals = dimension;
    if (row === "s" || row === "h") {
      const types = this.solutionTypes(), degreeAndNodes = row === "h" ? [input.int(), input.int()] : [];
      for (const number of [types.length, ...types, ...degreeAndNodes]) out.int(number);
      out.row();
      reals = types.reduce((sum, type) => sum + solutionSize(type, dimension)!, 0) * (degreeAndNodes[1] ?? 1);
      if (reals <= 0) return;
    }
    input.need(count, 1, "rows");
    for (let left = count; left > 0; left--) {
      [...row].forEach((item, place) => {
        if (item === "c") return this.#copyString(out, place === 0, place === row.length - 1);
        const isInteger = item === "i" || item === "n";
        let times = item === "i" || item === "r" ? 1 : reals;
        if (item === "n") out.size(times = input.size());
        for (; times > 0; times--) {
          if (!isInteger) input.reals(real, 0, 1);
          isInteger ? out.size(this.#integerFor(out)) : out.reals(real);
        }
      });
      out.row();
    }
  }

  #integerFor({ binary }: Output): number {
    return binary?.sizeWidth === 4 ? this.label() : this.input.long();
  }

  #copyString(out: Output, isFirst: boolean, isLast: boolean): void {
    const scanner = this.#scanner;
    this.input.finish();
    // A string that starts its row is a line of its own, which may be empty.
    if (!this.version && isFirst && !this.#startsLine()) scanner.nextLine();
    if (scanner.remaining === 0) throw scanner.expected("a string");
    const text = this.version ? decodeText(scanner.bytes(STRING_BYTES)).split("\0")[0] : scanner.restOfLine();
    const line = text.replace(/[\r\n]/g, " ").trim(), bytes = encodeText(line);
    if (!out.binary) isLast ? out.separate().text(line) : out.text(line).row();
    else if (bytes.length < STRING_BYTES) out.bytes(bytes).bytes(new Uint8Array(STRING_BYTES - bytes.length));
    else throw scanner.error(`a string is longer than ${STRING_BYTES - 1} bytes`);
  }

  #startsLine(): boolean {
    const scanner = this.#scanner;
    return /[\r\n]/.test(String.fromCharCode(scanner.source.read(scanner.offset - 1, 1)[0])) || !scanner.atLineEnd();
  }

  /** Most programs write no End, so nothing is said of a file without one. */
  #nextWord(): string | undefined {
    const scanner = this.#scanner;
    if (scanner.acceptKeyword("end")) {
      while (scanner.acceptKeyword("end"));
      if (!scanner.atEnd()) this.#context.lose(`what follows End is left out, from ${quote(scanner.word())} on`);
      return undefined;
    }
    if (scanner.atEnd()) return undefined;
    if (!this.#atKeyword()) throw scanner.expected("a keyword, since the count of the last one is used up");
    const word = scanner.word();
    return layoutOf(word)?.name ?? word;
  }

  /** Each section starts with its code and the place of the next. */
  #nextCode(): string | undefined {
    const scanner = this.#scanner, little = scanner.source.read(0, 1)[0] === 1;
    for (this.input.finish();;) {
      // A place has only its low 32 bits in the early versions, and is 0 in the last section.
      if (this.#next !== 0 && this.#next !== (this.version! < 3 ? scanner.offset >>> 0 : scanner.offset)) {
        if (this.#next < scanner.offset) throw scanner.error(`a section runs past its end at byte ${this.#next}`);
        this.#skip(this.#next - scanner.offset, "bytes at the end of a section");
      }
      if (scanner.remaining === 0) return undefined;
      const [code] = scanner.binary("int32", 1, little), name = LAYOUTS.find((layout) => layout.code === code)?.name;
      if (name === "End") {
        scanner.bytes(Math.min(scanner.remaining, this.version! < 3 ? 4 : 8));
        if (scanner.remaining > 0) this.#skip(scanner.remaining, "bytes after End");
        return undefined;
      }
      this.#next = Number(scanner.binary(this.version! < 3 ? "uint32" : "uint64", 1, little)[0]);
      if (name) return name;
      this.#skip((this.#next || scanner.source.size) - scanner.offset, `bytes under the unknown keyword ${code}`);
    }
  }

  #skip(length: number, what: string): void {
    this.#scanner.bytes(length, what);
    this.#context.lose(`${length} ${what} are left out`);
  }

  #atKeyword(): boolean {
    const scanner = this.#scanner, letter = scanner.peek() | 32;
    if (letter < 97 || letter > 122) return false;
    const mark = scanner.mark(), isNumber = /^(nan|inf|infinity)$/.test(scanner.keyword());
    scanner.reset(mark);
    return !isNumber;
  }
}
