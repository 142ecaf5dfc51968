import {
  type Attachment,
  CellBuilder,
  type ElementType,
  Ids,
  List,
  type Mesh,
  type MeshSet,
  plural,
  quote,
  type ReadContext,
  readName,
  Scanner,
  shapeOf,
  type Source,
} from "../../plugin.ts";
import { undefinedId } from "../shared/numbered.ts";
import { RecordColumns } from "../shared/record_columns.ts";
import { DATASET } from "./kinds.ts";
import {
  dimensionOf,
  ELEMENT,
  ELEMENT_COLUMNS,
  ELEMENTS,
  isBeam,
  NODE,
  NODE_COLUMNS,
  RARE_ELEMENTS,
  UNSAFE,
} from "./syntax.ts";

/** The datasets of groups, by the count of numbers that each member has. */
const GROUPS: Record<number, number> = {
  2467: 4,
  2477: 4,
  2452: 4,
  2435: 4,
  2432: 2,
  2430: 2,
  2429: 2,
  2417: 2,
  752: 2,
};

/** The datasets that name no node or element: the header, the units and the coordinate systems. */
const UNNUMBERED = [151, 164, 2420];

const MINUS = 45;

/** Reads a universal file. */
export function readUnv(source: Source, context: ReadContext): Mesh {
  return new UnvReader(source, context).read();
}

class UnvReader {
  readonly #scanner: Scanner;
  readonly #context: ReadContext;
  readonly #points = new List("float64");
  readonly #cells = new CellBuilder();
  readonly #nodes = new Ids();
  readonly #elements = new Ids();
  readonly #nodeColumns = new RecordColumns(Object.keys(NODE_COLUMNS));
  readonly #elementColumns = new RecordColumns(Object.keys(ELEMENT_COLUMNS));
  readonly #sets: MeshSet[] = [];
  readonly #attachments: Attachment[] = [];
  #groups = 0;

  constructor(source: Source, context: ReadContext) {
    this.#scanner = new Scanner(source);
    this.#context = context;
  }

  read(): Mesh {
    const scanner = this.#scanner;
    while (!scanner.atEnd()) {
      if (!scanner.acceptKeyword("-1")) throw scanner.expected("the -1 that begins a dataset");
      // Some writers end the file with one more.
      if (scanner.atEnd()) break;
      const mark = scanner.mark(), name = scanner.word(), dataset = Number(name);
      if (!/^\d+b?$/.test(name)) throw scanner.error(`expected the number of a dataset, found ${quote(name)}`);
      if (dataset === 2411 || dataset === 781 || dataset === 15) this.#readNodes();
      else if (dataset === 2412 || dataset === 780 || dataset === 71) this.#readElements(dataset);
      else if (GROUPS[dataset]) { while (this.#hasMore()) this.#readGroup(dataset); }
      else this.#keep(name, mark.offset);
    }
    const cells = this.#cells.finish(),
      nodes = this.#nodeColumns.finish(),
      elements = this.#elementColumns.finish(cells.types);
    return {
      points: this.#points.finish(),
      cells,
      fields: [...this.#nodes.fields("point"), ...this.#elements.fields("cell"), ...nodes.fields, ...elements.fields],
      sets: this.#sets,
      attachments: this.#attachments,
      extras: { unv: { nodes: nodes.spelling, elements: elements.spelling } },
    };
  }

  /** Whether the dataset has another record. If not, its end is taken. */
  #hasMore(): boolean {
    const scanner = this.#scanner;
    if (scanner.atEnd()) throw scanner.expected("the -1 that ends the dataset");
    return scanner.peek() !== MINUS || !scanner.acceptKeyword("-1");
  }

  /** The coordinates are in the part's system, whichever system a node names for export. */
  #readNodes(): void {
    const scanner = this.#scanner;
    while (this.#hasMore()) {
      const id = scanner.count();
      if (!this.#nodes.add(id)) throw scanner.error(`node ${id} is defined twice`);
      for (let k = 0; k < 3; k++) this.#nodeColumns.push(scanner.integer());
      for (let axis = 0; axis < 3; axis++) this.#points.push(scanner.number());
    }
  }

  #readElements(dataset: number): void {
    const scanner = this.#scanner, columns = this.#elementColumns, cells = this.#cells, places: number[] = [];
    // The older datasets have a code for the shape, or the bin of each table, among these numbers.
    const skipIn = (older: 71 | 780): void => {
      if (dataset === older && scanner.integer() !== 0) {
        this.#context.lose(`the ${older === 71 ? "graphic codes" : "table bins"} of dataset ${older} are not read`);
      }
    };
    for (let element = ELEMENTS[0], last = -1; this.#hasMore();) {
      const id = scanner.count();
      if (!this.#elements.add(id)) throw scanner.error(`element ${id} is defined twice`);
      skipIn(71);
      const descriptor = scanner.count();
      columns.push(descriptor);
      for (let k = 0; k < 2; k++) {
        skipIn(780);
        columns.push(scanner.integer());
      }
      columns.push(scanner.integer());
      const size = scanner.count(), hasRecord = isBeam(descriptor) && dataset !== 71;
      if (descriptor !== last || size !== element.toVtk.length) element = this.#elementOf(id, last = descriptor, size);
      for (let k = 0; k < 3; k++) {
        if (hasRecord && k > 0) skipIn(780);
        columns.push(hasRecord ? scanner.integer() : 0);
      }
      for (let k = 0; k < size; k++) {
        const node = scanner.integer();
        places[k] = this.#nodes.placeOf(node);
        if (places[k] < 0) throw scanner.error(`element ${id} uses ${undefinedId(node, "node", this.#nodes)}`);
      }
      for (let k = 0; k < size; k++) cells.node(places[element.toVtk[k]]);
      cells.close(element.type);
    }
  }

  #elementOf(id: number, descriptor: number, size: number): ElementType {
    const found = [...ELEMENTS, ...RARE_ELEMENTS].find(({ type, toVtk }) =>
      toVtk.length === size && shapeOf(type)!.dimension === dimensionOf(descriptor)
    );
    if (found) return found;
    throw this.#scanner.error(
      `element ${id} has the descriptor ${descriptor} and ${plural(size, "node")}, which is not supported`,
    );
  }

  /** A group gives a set of its elements, of its nodes, or one of each. */
  #readGroup(dataset: number): void {
    const scanner = this.#scanner, code = scanner.integer();
    // The numbers of the group's active restraints, loads and the like come before its count.
    let count = scanner.integer();
    for (; !scanner.atLineEnd(); count = scanner.integer()) {
      if (count !== 0) this.#context.lose("the active restraints and loads of groups are not read");
    }
    scanner.nextLine();
    const name = readName(scanner.restOfLine().trim(), UNSAFE), points = new List("uint32"), cells = new List("uint32");
    for (let row = 0; row < count; row++) {
      const kind = scanner.count(), id = scanner.integer();
      for (let k = 2; k < GROUPS[dataset]; k++) {
        if (scanner.integer() !== 0) this.#context.lose("the leaf and component ids in groups are not read");
      }
      if (kind !== NODE && kind !== ELEMENT) {
        this.#context.lose(`the members of group ${quote(name)} that are neither nodes nor elements are not read`);
        continue;
      }
      const ids = kind === NODE ? this.#nodes : this.#elements, place = ids.placeOf(id);
      if (place < 0) {
        throw scanner.error(`group ${quote(name)} holds ${undefinedId(id, kind === NODE ? "node" : "element", ids)}`);
      }
      (kind === NODE ? points : cells).push(place);
    }
    // A group's number is a code only where it says more than the group's place in the file.
    const own = code === ++this.#groups || code === 0 ? {} : { code };
    if (cells.length > 0 || points.length === 0) {
      this.#sets.push({ name, kind: "cell", members: cells.finish(), ...own });
    }
    if (points.length > 0) this.#sets.push({ name, kind: "point", members: points.finish(), ...own });
  }

  /** Keeps a dataset from its number on. A -1 among its data stands further right than the one that ends it. */
  #keep(name: string, start: number): void {
    const scanner = this.#scanner;
    let end: number;
    do {
      scanner.nextLine();
      end = scanner.offset;
      if (scanner.remaining === 0) throw scanner.expected(`the -1 that ends dataset ${name}`);
    } while (scanner.atLineEnd() || scanner.offset - end > 4 || !scanner.acceptKeyword("-1") || !scanner.atLineEnd());
    const data = scanner.source.read(start, end - start).slice();
    this.#attachments.push({
      kind: DATASET,
      name,
      data,
      ...!UNNUMBERED.includes(Number(name)) && { positional: true },
    });
  }
}
