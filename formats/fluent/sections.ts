// A Fluent file is a list of sections: `(index (header) (body))`. Whole numbers are hexadecimal, but for the index and
// the zones' names. An index above 2000 has a binary body, with float32, and one above 3000 with float64.

import {
  bytesSource,
  type Cells,
  CellType,
  decodeText,
  encodeText,
  fromBytes,
  List,
  type MeshError,
  type ReadContext,
  Scanner,
  shapeOf,
  type Source,
  toIndices,
  uniformCells,
} from "../../plugin.ts";

const [QUOTE, HASH, OPEN, CLOSE, BACKSLASH] = [34, 35, 40, 41, 92];
const END_OF_BINARY = encodeText("End of Binary Section");
const { triangle, tetra, quad, hexahedron, pyramid, wedge } = CellType;
const ELEMENTS = [triangle, tetra, quad, hexahedron, pyramid, wedge];

/** A run of nodes, cells or faces. */
export interface Zone {
  id: number;
  /** The number of its first member, from 0. */
  first: number;
  count: number;
  /** For cells, whether they are in use. For faces, the kind of boundary. */
  type: number;
  /** Makes an error at its header. */
  error(reason: string): MeshError;
}

export interface NodeZone extends Zone {
  coordinates: Float32Array | Float64Array;
  dimension: number;
}

/** Nodes and cells count from 1 here, and the cell 0 is none. */
export interface FaceZone extends Zone {
  sizes: Uint32Array;
  nodes: Uint32Array;
  /** The two cells of each face. */
  cells: Uint32Array;
}

/** What the sections of a file say. */
export class Sections {
  dimension?: number;
  readonly nodes: NodeZone[] = [];
  readonly cells: Zone[] = [];
  readonly faces: FaceZone[] = [];
  /** The cells of a file from meshio, which lists their nodes and no faces. */
  readonly elements: Cells[] = [];
  /** How many of each the file says that it has. */
  readonly declared = new Map<Zone[], Zone>();
  readonly names = new Map<number, { type: string; name: string }>();
  /** Pairs of a face that was refined and one of its parts, from 0. */
  readonly splits = new List("uint32");
  /** The sections that are not mesh. */
  readonly others: { index: number; bytes: Uint8Array }[] = [];
  readonly scanner: Scanner;
  readonly #context: ReadContext;
  #isLittleEndian = true;
  #isBinary = false;
  #isMeshio = false;
  /** The whole numbers of a binary body that were read ahead, and how many of them are used. */
  #ahead: Uint32Array = new Uint32Array(0);
  #used = 0;

  constructor(source: Source, context: ReadContext) {
    const scanner = this.scanner = new Scanner(source, { delimiters: '()"' });
    this.#context = context;
    while (!scanner.atEnd()) {
      // Some programs close a section once too often.
      if (!scanner.accept(CLOSE)) this.#readSection();
    }
  }

  #readSection(): void {
    const scanner = this.scanner, start = scanner.offset;
    this.#expect(OPEN, "a section");
    const index = scanner.count(), kind = index % 1000;
    this.#isBinary = index >= 2000;
    let isOther = false;
    if (index >= 4000) throw scanner.error(`section ${index} has a binary form that is not known`);
    if (index === 1) this.#isMeshio = /^\s*"meshio /.test(decodeText(scanner.source.read(scanner.offset, 16)));
    else if (index === 2) this.dimension = scanner.count();
    else if (index === 4) this.#isLittleEndian = this.#header()[0] === 0x60;
    else if (kind === 10) this.#readNodes(index > 3000 ? "float64" : "float32");
    else if (kind === 12 && this.#isMeshio) this.#readElements(index > 3000 ? "int64" : "int32");
    else if (kind === 12) this.#readCells();
    else if (kind === 13) this.#readFaces();
    else if (kind === 59) this.#readFaceTree();
    else if (kind === 18) this.#context.lose("the pairs of periodic faces are left out");
    else if (index === 39 || index === 45) isOther = this.#readName();
    else isOther = index > 1 && ![58, 61, 62].includes(kind);
    if (this.#isBinary) this.#skipBinary();
    else this.#skipText(index > 1);
    if (isOther) this.others.push({ index, bytes: scanner.source.read(start, scanner.offset - start) });
  }

  #expect(byte: number, what: string): void {
    if (this.scanner.atEnd() || !this.scanner.accept(byte)) throw this.scanner.expected(what);
  }

  #header(): number[] {
    const scanner = this.scanner, numbers: number[] = [];
    this.#expect(OPEN, "( and the section's header");
    while (scanner.atEnd() || !scanner.accept(CLOSE)) numbers.push(scanner.hexadecimal());
    return numbers;
  }

  /** Reads a header, and returns the zone and the header's last number, unless it only declares a total. */
  #zone(all: Zone[]): [zone?: Zone, form?: number] {
    const scanner = this.scanner, [id, first, last, type = 1, form] = this.#header(), mark = scanner.mark();
    const error = (reason: string): MeshError => (scanner.reset(mark), scanner.error(reason));
    if (last === undefined) throw error("the header needs a zone, and the numbers of its first and last member");
    const zone = { id, first: first - 1, count: last - first + 1, type, error };
    if (id === 0 && !this.#hasBody()) this.declared.set(all, { ...zone, count: last });
    else if (zone.count < 0 || (first < 1 && last > 0)) throw error(`zone ${id} runs from ${first} to ${last}`);
    else if (zone.count > 0 && last > 0) return [zone, form];
    return [];
  }

  #hasBody(): boolean {
    const scanner = this.scanner;
    if (scanner.atEnd() || scanner.peek() !== OPEN) return false;
    const mark = scanner.mark(), isEmpty = scanner.accept(OPEN) && !scanner.atEnd() && scanner.peek() === CLOSE;
    scanner.reset(mark);
    return this.#isBinary || !isEmpty;
  }

  #readBody(what: string, read: () => void): void {
    this.#expect(OPEN, `( and the ${what}`);
    if (this.#isMeshio) this.scanner.nextLine();
    read();
    const unused = this.#ahead.length - this.#used;
    this.scanner.reset({ offset: this.scanner.offset - 4 * unused, line: this.scanner.line });
    this.#used = this.#ahead.length;
    this.#expect(CLOSE, `) after as many ${what} as the header counts`);
  }

  #integer(): number {
    if (!this.#isBinary) return this.scanner.hexadecimal();
    if (this.#used === this.#ahead.length) {
      const length = Math.max(1, Math.min(1024, Math.floor(this.scanner.remaining / 4)));
      this.#ahead = fromBytes("uint32", this.scanner.bytes(4 * length), this.#isLittleEndian);
      this.#used = 0;
    }
    return this.#ahead[this.#used++];
  }

  #readNodes(type: "float32" | "float64"): void {
    const scanner = this.scanner, [zone, dimension = this.dimension ?? 3] = this.#zone(this.nodes);
    if (!zone) return;
    if (dimension !== 2 && dimension !== 3) throw zone.error(`a node has 2 or 3 coordinates, not ${dimension}`);
    this.#readBody("nodes", () => {
      const coordinates = this.#isBinary
        ? scanner.binary(type, zone.count * dimension, this.#isLittleEndian, "coordinates")
        : scanner.numbers("float64", zone.count * dimension, "coordinates");
      this.nodes.push({ ...zone, coordinates, dimension });
    });
  }

  /** The body gives the type of each cell, which its faces tell too. */
  #readCells(): void {
    const [zone] = this.#zone(this.cells);
    if (zone) this.cells.push(zone);
  }

  #readElements(type: "int32" | "int64"): void {
    const scanner = this.scanner, [id, first, last, , form] = this.#header();
    if (id === 0) return;
    if (!ELEMENTS[form - 1]) throw scanner.error(`${form} is not a type of cell`);
    const count = (last - first + 1) * shapeOf(ELEMENTS[form - 1])!.size;
    scanner.need(count, 2, "nodes of cells");
    this.#readBody("cells", () => {
      const nodes = this.#isBinary
        ? scanner.binary(type, count, true)
        : new Uint32Array(count).map(() => scanner.hexadecimal());
      this.elements.push(uniformCells(ELEMENTS[form - 1], toIndices(nodes, "the nodes of the cells", 1)));
    });
  }

  #readFaces(): void {
    const [zone, form = 0] = this.#zone(this.faces);
    if (!zone) return;
    if (form === 1 || form > 5) throw zone.error(`${form} is not a type of face`);
    this.scanner.need(zone.count, 8, "faces");
    const sizes = new Uint32Array(zone.count), cells = new Uint32Array(2 * zone.count), isMixed = form % 5 === 0;
    const nodes = new List("uint32", zone.count * (isMixed ? 4 : form));
    this.#readBody("faces", () => {
      for (let face = 0; face < zone.count; face++) {
        const size = sizes[face] = isMixed ? this.#integer() : form;
        for (let k = 0; k < size; k++) nodes.push(this.#integer());
        cells[2 * face] = this.#integer();
        cells[2 * face + 1] = this.#integer();
      }
    });
    this.faces.push({ ...zone, sizes, nodes: nodes.finish(), cells });
  }

  #readFaceTree(): void {
    const [first, last] = this.#header();
    this.#readBody("refined faces", () => {
      for (let parent = first; parent <= last; parent++) {
        for (let parts = this.#integer(); parts > 0; parts--) {
          this.splits.push(parent - 1);
          this.splits.push(this.#integer() - 1);
        }
      }
    });
  }

  /** Returns whether conditions follow the name. */
  #readName(): boolean {
    const scanner = this.scanner;
    this.#expect(OPEN, "( and the zone's number");
    const id = scanner.count(), type = scanner.word(), start = scanner.offset;
    this.#skipText(false);
    const rest = new Scanner(bytesSource(scanner.source.read(start, scanner.offset - start - 1)), { delimiters: '"' });
    if (!rest.atEnd()) rest.accept(QUOTE);
    this.names.set(id, { type, name: rest.word() });
    return this.#hasBody();
  }

  /** Goes past the bracket that closes the open one. In Scheme's text, one in a string or after `#\` does not count. */
  #skipText(isScheme: boolean): void {
    const scanner = this.scanner, start = scanner.mark();
    for (let depth = 1, isQuoted = false, before = 0; depth > 0;) {
      const byte = scanner.peek();
      if (byte < 0) throw (scanner.reset(start), scanner.error("the section is not closed; the file is cut short"));
      if (byte === 10 || byte === 13) {
        scanner.nextLine();
        // A comment need not close its quotes.
        isQuoted &&= isScheme;
      } else scanner.accept(byte);
      if (byte === BACKSLASH && isScheme && (isQuoted || before === HASH)) scanner.accept(scanner.peek());
      else if (byte === QUOTE) isQuoted = !isQuoted;
      else if (!isQuoted) depth += byte === OPEN ? 1 : byte === CLOSE ? -1 : 0;
      before = byte;
    }
  }

  /** A binary section ends with a sentence, which some programs leave out where the body's length is known. */
  #skipBinary(): void {
    const scanner = this.scanner, start = scanner.mark();
    if (!scanner.atEnd() && scanner.accept(CLOSE)) return;
    for (let matched = 0; matched < END_OF_BINARY.length;) {
      const byte = scanner.peek();
      if (byte < 0) throw (scanner.reset(start), scanner.error("the binary section has no end; the file is cut short"));
      matched = byte === END_OF_BINARY[matched] ? matched + 1 : Number(byte === END_OF_BINARY[0]);
      scanner.accept(byte);
    }
    scanner.bytes(0);
    this.#skipText(false);
  }
}
