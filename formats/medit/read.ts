import {
  type Attachment,
  type Cells,
  concat,
  type ElementType,
  joinCells,
  labelFields,
  type Mark,
  type Mesh,
  MeshError,
  type MeshSet,
  plural,
  quote,
  type ReadContext,
  Scanner,
  sequence,
  type Source,
  TextWriter,
  uniformCells,
} from "../../plugin.ts";
import { ALIASES, ELEMENTS, type Listing, LISTINGS } from "./keywords.ts";
import { SECTION } from "./kinds.ts";
import { vectorsToFields } from "./vectors.ts";

/** Reads a Medit mesh. Coordinates are float64 in every version, since files of version 1 carry 17 digits too. */
export function readMedit(source: Source, context: ReadContext): Mesh {
  return new MeditReader(source, context).read();
}

class MeditReader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  #dimension = 3;
  #vertices?: { points: Float64Array; labels: Int32Array };
  readonly #blocks: { cells: Cells; labels: Int32Array }[] = [];
  readonly #lists: (Listing & Mark & { numbers: Uint32Array })[] = [];
  readonly #attachments: Attachment[] = [];

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source, { comment: "#" });
    this.#context = context;
  }

  read(): Mesh {
    const scanner = this.#scanner;
    while (!scanner.acceptKeyword("end")) {
      if (scanner.atEnd()) {
        this.#context.warn("the file has no End keyword, and may be cut short");
        break;
      }
      if (!this.#atKeyword()) throw scanner.expected("a keyword, since the count of the last one is used up");
      this.#section(scanner.word());
    }
    if (!this.#vertices) throw scanner.error("the file has no Vertices");
    const { points, labels } = this.#vertices, cells = joinCells(this.#blocks.map((block) => block.cells));
    const cellLabels = concat("int32", this.#blocks.map((block) => block.labels));
    return vectorsToFields({
      points,
      cells,
      fields: [...labelFields("point", labels), ...labelFields("cell", cellLabels)],
      sets: this.#sets(cells, labels.length),
      attachments: this.#attachments,
      extras: this.#dimension === 2 ? { medit: { dimension: 2 } } : {},
    });
  }

  #section(word: string): void {
    const scanner = this.#scanner, keyword = ALIASES.get(word.toLowerCase()) ?? word.toLowerCase();
    const element = ELEMENTS.find(({ code }) => code.toLowerCase() === keyword);
    const listing = LISTINGS.find(({ name }) => name.toLowerCase() === keyword);
    if (element) this.#readElements(element);
    else if (listing) {
      this.#lists.push({ ...listing, ...scanner.mark(), numbers: scanner.numbers("uint32", scanner.count()) });
    } else if (keyword === "vertices") this.#readVertices();
    else if (keyword === "meshversionformatted") scanner.count();
    else if (keyword === "dimension") {
      this.#dimension = scanner.count();
      if (this.#dimension !== 2 && this.#dimension !== 3) throw scanner.error("the Dimension must be 2 or 3");
    } else {
      if (/[pq]\d$/.test(keyword)) this.#context.warn(`${quote(word)} is kept as text; its elements are not cells`);
      this.#attachments.push({ kind: SECTION, name: word, data: this.#readText(), positional: true });
    }
  }

  #readVertices(): void {
    const scanner = this.#scanner, count = scanner.count(), dimension = this.#dimension;
    if (this.#vertices) throw scanner.error("the file has Vertices twice");
    scanner.need(count, 2 * (dimension + 1), "vertices");
    const { points, labels } = this.#vertices = { points: new Float64Array(3 * count), labels: new Int32Array(count) };
    for (let point = 0; point < count; point++) {
      for (let axis = 0; axis < dimension; axis++) points[3 * point + axis] = scanner.number();
      scanner.into(labels, point);
    }
  }

  #readElements({ code, type, toVtk: { length: size } }: ElementType<string>): void {
    const scanner = this.#scanner, count = scanner.count();
    // Elements may come before the vertices. They are then checked with the whole mesh.
    const last = this.#vertices?.labels.length ?? 0xffffffff;
    scanner.need(count, 2 * (size + 1), code);
    const indices = new Uint32Array(size * count), labels = new Int32Array(count);
    for (let cell = 0, at = 0; cell < count; cell++) {
      for (let k = 0; k < size; k++) {
        const vertex = scanner.integer();
        if (vertex < 1 || vertex > last) {
          const cause = vertex < 1 ? "they are counted from 1" : `the file has ${plural(last, "vertex", "vertices")}`;
          throw scanner.error(`entry ${cell + 1} of ${code} uses vertex ${vertex}, but ${cause}`);
        }
        indices[at++] = vertex - 1;
      }
      scanner.into(labels, cell);
    }
    this.#blocks.push({ cells: uniformCells(type, indices), labels });
  }

  /** The words up to the next keyword, in their lines. */
  #readText(): Uint8Array {
    const scanner = this.#scanner, out = new TextWriter(this.#context);
    while (!scanner.atEnd() && !this.#atKeyword()) {
      if (scanner.peek() === 34) out.line(scanner.restOfLine().trimEnd());
      else out.text(scanner.word()).text(scanner.atLineEnd() ? "\n" : " ");
    }
    return out.take();
  }

  #atKeyword(): boolean {
    const scanner = this.#scanner, letter = scanner.peek() | 32;
    if (letter < 97 || letter > 122) return false;
    const mark = scanner.mark(), isNumber = /^(nan|inf|infinity)$/.test(scanner.keyword());
    scanner.reset(mark);
    return !isNumber;
  }

  #sets({ types }: Cells, points: number): MeshSet[] {
    const known = new Map<number | undefined, Uint32Array>();
    return this.#lists.map(({ name, type, numbers, line }) => {
      const all = known.get(type) ??
        (type === undefined ? sequence(points) : sequence(types.length).filter((cell) => types[cell] === type));
      known.set(type, all);
      const members = numbers.map((number) => {
        if (number >= 1 && number <= all.length) return all[number - 1];
        throw new MeshError(`${name} lists number ${number}, but the file has ${all.length} of that kind`, { line });
      });
      return { name, kind: type === undefined ? "point" : "cell", members };
    });
  }
}
