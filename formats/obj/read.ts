import {
  CellBuilder,
  CellType,
  MAX_NAME_BYTES,
  type Mesh,
  MeshError,
  polygonType,
  quote,
  type ReadContext,
  Scanner,
  type Source,
} from "../../plugin.ts";
import { readMaterials } from "./materials.ts";
import { SetCollector } from "./read_sets.ts";
import { STATES, withoutComment } from "./states.ts";
import { CornerValues, Positions } from "./vertex_lists.ts";

const [SPACE, SLASH, F, V] = [32, 47, 102, 118];
const BYTE_ORDER_MARK = /^\ufeff/;

/** With more kinds of unknown statement than OBJ has statements, a file is something else. */
const MAX_UNKNOWN = 40;

/** Reads an OBJ file, and the material files and images that it names. */
export function readObj(source: Source, context: ReadContext): Mesh {
  return new ObjReader(source, context).read();
}

class ObjReader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  readonly #positions = new Positions();
  readonly #texcoords = new CornerValues("texcoord");
  readonly #normals = new CornerValues("normal");
  readonly #cells = new CellBuilder();
  readonly #sets: Map<string, SetCollector>;
  readonly #libraries = new Set<string>();
  /** The first line of each kind of statement that is not read. */
  readonly #unknown = new Map<string, number>();

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source, { comment: "#", delimiters: "/", lines: true, continuation: true });
    this.#context = context;
    this.#sets = new Map(STATES.map((state) => [state.keyword, new SetCollector(state, context)]));
  }

  read(): Mesh {
    const scanner = this.#scanner;
    while (!scanner.atEnd()) {
      // The two commonest statements are known by two bytes.
      const letter = scanner.peek(1) === SPACE ? scanner.peek() : 0;
      if (letter === V && scanner.accept(V)) this.#positions.read(scanner);
      else if (letter === F && scanner.accept(F)) this.#cells.close(polygonType(this.#corners()));
      else if (scanner.acceptKeyword("vt")) this.#texcoords.read(scanner);
      else if (scanner.acceptKeyword("vn")) this.#normals.read(scanner);
      else this.#statement(scanner.keyword().replace(BYTE_ORDER_MARK, ""));
    }
    return this.#finish();
  }

  #statement(keyword: string): void {
    const cells = this.#cells, sets = this.#sets.get(keyword);
    if (keyword === "v") this.#positions.read(this.#scanner);
    else if (keyword === "f" || keyword === "fo") cells.close(polygonType(this.#corners()));
    else if (keyword === "l") cells.close(this.#corners() === 2 ? CellType.line : CellType.polyLine);
    else if (keyword === "p") cells.close(this.#corners() === 1 ? CellType.vertex : CellType.polyVertex);
    else if (keyword === "mtllib") this.#libraries.add(this.#text());
    else if (sets) sets.change(this.#text(), cells.count);
    else if (keyword !== "" || !this.#scanner.atLineEnd()) this.#skip(keyword);
  }

  /** Reads the corners of a cell, and returns how many there are. */
  #corners(): number {
    const scanner = this.#scanner, cells = this.#cells, first = cells.corners;
    do {
      const point = this.#positions.reference(scanner);
      if (scanner.accept(SLASH)) {
        if (startsNumber(scanner.peek())) this.#texcoords.readCorner(scanner, cells.corners);
        if (scanner.accept(SLASH) && startsNumber(scanner.peek())) this.#normals.readCorner(scanner, cells.corners);
      }
      cells.node(point);
    } while (!scanner.atLineEnd());
    return cells.corners - first;
  }

  /** The rest of a statement, over any joined lines. */
  #text(): string {
    let text = this.#scanner.restOfLine().trimEnd();
    while (text.endsWith("\\") && withoutComment(text).endsWith("\\")) {
      text = `${text.slice(0, -1).trimEnd()} ${this.#scanner.restOfLine().trim()}`;
      if (text.length > MAX_NAME_BYTES) throw this.#scanner.error(`a statement is over ${MAX_NAME_BYTES} bytes long`);
    }
    return withoutComment(text);
  }

  #skip(keyword: string): void {
    const scanner = this.#scanner;
    // A line of numbers is the rest of a broken statement, and control characters are no text.
    if (/^[-+.]?\d|\p{Cc}|^$/u.test(keyword) || this.#unknown.size > MAX_UNKNOWN) {
      throw scanner.error(`expected an OBJ statement such as v or f, found ${quote(keyword || "/")}`);
    }
    if (!this.#unknown.has(keyword)) this.#unknown.set(keyword, scanner.line);
    while (!scanner.atLineEnd()) if (!scanner.accept(SLASH)) scanner.word();
  }

  #finish(): Mesh {
    const context = this.#context, cells = this.#cells.finish(), { points, fields } = this.#positions.finish(context);
    for (const [keyword, line] of this.#unknown) {
      if (points.length === 0) throw new MeshError(`found ${quote(keyword)} and no vertices; is this OBJ?`, { line });
      context.lose(`the ${quote(keyword)} statements are not read; the first is on line ${line}`);
    }
    for (const list of [this.#texcoords, this.#normals]) fields.push(...list.finish(cells.indices.length, context));
    const sets = [...this.#sets.values()].flatMap((collector) => collector.finish(cells.types.length));
    this.#libraries.delete("");
    const mtllib = [...this.#libraries], attachments = readMaterials(mtllib, context);
    return { points, cells, fields, sets, attachments, extras: mtllib.length > 0 ? { obj: { mtllib } } : {} };
  }
}

function startsNumber(byte: number): boolean {
  return byte > SPACE && byte !== SLASH;
}
