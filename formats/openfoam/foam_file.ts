// The syntax of every file in a case: a header, then a list or the entries of a dictionary. In a binary file, lists of
// numbers are bytes between their brackets, and all else is text.

import {
  checkSize,
  decodeText,
  List,
  MAX_NESTING,
  newArray,
  type PlainArray,
  quote,
  type ReadContext,
  Scanner,
  type Source,
  viewAs,
} from "../../plugin.ts";

/** A word, a string or a number as it is spelled; a list; or a dictionary. */
export type Item = string | PlainArray | Item[] | Dictionary;

/** What follows a keyword, and the same as text. */
export interface Entry {
  items: Item[];
  text(): string;
}

export type Dictionary = Map<string, Entry>;

/** How many numbers a value of each type has. */
export const COMPONENTS = new Map([["scalar", 1], ["vector", 3], ["sphericalTensor", 1], ["symmTensor", 6], [
  "tensor",
  9,
]]);

const [QUOTE, HASH, OPEN, CLOSE, STAR, SLASH, SEMICOLON, BEGIN, END] = [...'"#()*/;{}'].map((c) => c.charCodeAt(0));

/** The first item of an entry, if it is a word. */
export function wordOf(dictionary: Dictionary, key: string): string | undefined {
  const item = dictionary.get(key)?.items[0];
  return typeof item === "string" ? item : undefined;
}

/** The header of a file that is written. */
export function headerOf(name: string, type: string, isText: boolean): string {
  const format = isText ? "format ascii" : 'format binary;\n    arch "LSB;label=32;scalar=64"';
  return `FoamFile\n{\n    version 2.0;\n    ${format};\n    class ${type};\n    object ${name};\n}\n\n`;
}

export class FoamFile {
  /** The `class` in its header, or "" if it has no header. */
  readonly type: string;
  readonly scanner: Scanner;
  readonly #context: ReadContext;
  readonly #arch: string = "";
  readonly #isBinary: boolean = false;
  /** What the lists that give one value for all their rows have taken. */
  #bytes = 0;

  constructor(source: Source, context: ReadContext) {
    this.scanner = new Scanner(source, { delimiters: '(){};"/' });
    this.#context = context;
    const hasHeader = !this.#atEnd() && this.scanner.acceptKeyword("foamfile") && this.#accept(BEGIN);
    const header: Dictionary = hasHeader ? this.entries(undefined, 1) : new Map();
    this.type = wordOf(header, "class") ?? "";
    this.#arch = wordOf(header, "arch") ?? "";
    this.#isBinary = wordOf(header, "format") === "binary";
  }

  /** Reads entries up to the end of the file, or of the dictionary. `include` gives those of another file. */
  entries(include?: (path: string) => Dictionary, depth = 0): Dictionary {
    const { scanner } = this, entries: Dictionary = new Map();
    while (depth > 0 ? !this.#accept(END) : !this.#atEnd()) {
      if (this.#accept(SEMICOLON)) continue;
      const key = this.#word(), start = (this.#atEnd(), scanner.offset), items: Item[] = [];
      if (key[0] === "#") {
        if (key.startsWith("#if")) this.#context.lose(`${quote(key)} is not run, so its last branch is read`);
        if (include && /^#(s?include|includeIfPresent)$/.test(key)) {
          for (const entry of include(this.#word())) entries.set(...entry);
        } else scanner.nextLine();
        continue;
      }
      let end = start;
      while (!(items.at(-1) instanceof Map) && !this.#accept(SEMICOLON) && scanner.peek() !== END) {
        items.push(this.#item(depth, include));
        end = scanner.offset;
      }
      entries.set(key, { items, text: () => decodeText(scanner.source.read(start, end - start)) });
    }
    return entries;
  }

  /** Reads a list of names, each with a dictionary. */
  namedList(): [string, Dictionary][] {
    const list: [string, Dictionary][] = [], count = this.#count();
    if (!this.#open(count)) return list;
    while (!this.#accept(CLOSE)) {
      const name = this.#word();
      this.#expect(BEGIN);
      list.push([name, this.entries(undefined, 1)]);
    }
    return list;
  }

  /** Reads a list of the numbers of points, faces or cells. A -1 becomes NO_INDEX. */
  labels(): Uint32Array {
    const { scanner } = this, isWide = this.#arch.includes("label=64");
    const values = this.#list("int32", 1, (values, at) => scanner.into(values, at), (count) => {
      if (!isWide) return scanner.binary("int32", count, this.#isLittleEndian);
      return Int32Array.from(scanner.binary("int64", count, this.#isLittleEndian), (label) => {
        if (BigInt.asIntN(32, label) === label) return Number(label);
        throw scanner.error(`${label} is more than a mesh can count`);
      });
    });
    return viewAs("uint32", values);
  }

  /** Reads a list of scalars, or of values of several `components` in brackets. */
  values(components: number, isBare = false): Float32Array | Float64Array {
    const { scanner } = this, type = this.#isBinary && this.#arch.includes("scalar=32") ? "float32" : "float64";
    const readRow = (values: PlainArray, at: number): void => {
      if (!isBare) this.#expect(OPEN);
      for (let k = 0; k < components; k++) values[at + k] = scanner.number();
      if (!isBare) this.#expect(CLOSE);
    };
    const readBytes = (count: number): PlainArray => scanner.binary(type, count, this.#isLittleEndian);
    return this.#list(type, components, readRow, readBytes) as Float32Array | Float64Array;
  }

  /** Reads the points of each face, in either of their forms. */
  faces(): { offsets: Uint32Array; indices: Uint32Array } {
    if (this.type.includes("Compact")) {
      const offsets = this.labels();
      return { offsets: offsets.length > 0 ? offsets : Uint32Array.of(0), indices: this.labels() };
    }
    const offsets = new List("uint32"), indices = new List("uint32"), count = this.#count();
    offsets.push(0);
    const isOpen = this.#open(count);
    for (; isOpen && !this.#accept(CLOSE); offsets.push(indices.length)) {
      if (this.#isBinary) { for (const point of this.labels()) indices.push(point); }
      else {
        const size = this.#count(), start = indices.length;
        for (this.#expect(OPEN); !this.#accept(CLOSE);) indices.push(Math.min(this.scanner.count(), 0x7fffffff));
        this.#checkCount(size, indices.length - start);
      }
    }
    this.#checkCount(count, offsets.length - 1);
    return { offsets: offsets.finish(), indices: indices.finish() };
  }

  get #isLittleEndian(): boolean {
    return !this.#arch.includes("MSB");
  }

  /** A list is `3(a b c)`, `(a b c)`, or `3{a}` for one value three times. */
  #list(
    type: "int32" | "uint8" | "float32" | "float64",
    width: number,
    readRow: (values: PlainArray, at: number) => void,
    readBytes: (count: number) => PlainArray,
  ): PlainArray {
    const count = this.#count();
    if (count !== undefined && this.#accept(BEGIN)) {
      checkSize(this.#bytes += 8 * width * count, "the lists", this.#context);
      const values = newArray(type, Math.max(count, 1) * width);
      readRow(values, 0);
      for (let at = width; at < values.length; at++) values[at] = values[at - width];
      this.#expect(END);
      return values.subarray(0, count * width);
    }
    if (!this.#open(count)) return newArray(type, 0);
    if (this.#isBinary && count !== undefined) {
      const values = readBytes(count * width);
      this.#expect(CLOSE);
      return values;
    }
    this.scanner.need(count ?? 0, 2 * width, "values");
    const list = new List(type, (count ?? 0) * width);
    for (; !this.#accept(CLOSE); list.length += width) {
      list.reserve(width);
      readRow(list.values, list.length);
    }
    this.#checkCount(count, list.length / width);
    return list.finish();
  }

  #checkCount(count: number | undefined, found: number): void {
    if ((count ?? found) !== found) throw this.scanner.error(`the list claims ${count} entries, but has ${found}`);
  }

  #count(): number | undefined {
    return !this.#atEnd() && this.scanner.peek() === OPEN ? undefined : this.scanner.count();
  }

  /** An empty list in a binary file may have no brackets. */
  #open(count: number | undefined): boolean {
    return count === 0 ? this.#accept(OPEN) : (this.#expect(OPEN), true);
  }

  #item(depth: number, include?: (path: string) => Dictionary): Item {
    const { scanner } = this;
    if (depth >= MAX_NESTING) throw scanner.error(`brackets are nested more than ${MAX_NESTING} deep`);
    if (this.#accept(BEGIN)) return this.entries(include, depth + 1);
    if (this.#accept(OPEN)) {
      const items: Item[] = [];
      while (!this.#accept(CLOSE)) if (!this.#accept(SEMICOLON)) items.push(this.#item(depth + 1));
      return items;
    }
    const word = this.#word(), type = /^List<(\w+)>$/.exec(word)?.[1] ?? "";
    if (word[0] === "#" && scanner.accept(BEGIN)) this.#skipPast(...word === "#" ? [HASH, END] : [END]);
    if (type === "label") return this.labels();
    if (COMPONENTS.has(type)) return this.values(COMPONENTS.get(type)!, type === "scalar");
    if (type !== "bool") return word;
    const readRow = (values: PlainArray, at: number): number => values[at] = Number(isTrue(this.#word()));
    return this.#list("uint8", 1, readRow, (count) => scanner.binary("uint8", count, true));
  }

  /** A word, or a string without its quotes. */
  #word(): string {
    const { scanner } = this;
    if (this.#accept(QUOTE)) {
      const start = scanner.offset;
      this.#skipPast(QUOTE);
      return decodeText(scanner.source.read(start, scanner.offset - start - 1));
    }
    const word = scanner.accept(SLASH) ? "/" : scanner.word();
    if (word === "") throw scanner.expected("a word or a value");
    return word;
  }

  #accept(byte: number): boolean {
    return this.scanner.accept(byte) || (!this.#atEnd() && this.scanner.accept(byte));
  }

  #expect(byte: number): void {
    if (!this.#accept(byte)) throw this.scanner.expected(quote(String.fromCharCode(byte)));
  }

  /** Skips blanks and comments. */
  #atEnd(): boolean {
    const { scanner } = this;
    while (!scanner.atEnd()) {
      if (scanner.peek() !== SLASH) return false;
      if (scanner.peek(1) === SLASH) scanner.nextLine();
      else if (scanner.peek(1) === STAR) this.#skipPast(STAR, SLASH);
      else return false;
    }
    return true;
  }

  #skipPast(...mark: number[]): void {
    const { scanner } = this, start = scanner.mark();
    while (!mark.every((byte, i) => scanner.peek(i) === byte)) {
      const byte = scanner.peek();
      if (byte < 0) throw (scanner.reset(start), scanner.error(`no ${String.fromCharCode(...mark)} closes this`));
      if (byte === 10 || byte === 13) scanner.nextLine();
      else if (scanner.accept(byte) && byte === 92) scanner.accept(QUOTE);
    }
    for (const byte of mark) scanner.accept(byte);
  }
}

/** Whether a word is one of those for true. */
export function isTrue(word: Item): boolean {
  return typeof word === "string" && /^(1|true|on|yes|y|t)$/.test(word);
}
