// The arrays of a file: its <DataItem> elements.

import {
  bytesSource,
  checkSize,
  concat,
  encodeText,
  fromBytes,
  gather,
  interleave,
  MAX_NESTING,
  MeshError,
  NUMBER_TYPES,
  type NumberArray,
  type NumberType,
  quote,
  Scanner,
  type Source,
  toIndices,
  typeOf,
  widthOf,
} from "../../plugin.ts";
import type { Hdf5Reader } from "../shared/hdf5/read.ts";
import { inOneType, sizeOf } from "../shared/stored_arrays.ts";
import type { Element } from "../shared/xml_element.ts";
import { type Document, isInclude, shapeIn, typeWord } from "./document.ts";

/** An array, with the length of each axis. */
export interface Item {
  values: NumberArray;
  shape: number[];
}

/** Every `stride`th value along each axis. */
type Slab = Record<"start" | "stride" | "count", number[]>;

/** The stem and the usual width of each of XDMF's number types. */
const NUMBERS: ReadonlyMap<string, [string, number]> = new Map([
  ["float", ["float", 8]],
  ["double", ["float", 8]],
  ["int", ["int", 4]],
  ["uint", ["uint", 4]],
  ["short", ["int", 2]],
  ["ushort", ["uint", 2]],
  ["char", ["int", 1]],
  ["uchar", ["uint", 1]],
]);

/** Reads the arrays of one step, each once. */
export class Items {
  readonly #read = new Map<Element, Item>();
  readonly #files = new Map<string, Hdf5Reader>();
  readonly #ofIndices = new Set<Element>();
  #bytes = 0;

  /** `Reader` is loaded only for a document that needs it. */
  constructor(readonly document: Document, readonly Reader?: typeof Hdf5Reader) {}

  /** The element that one stands for: itself, unless it is a reference. */
  target(element: Element): Element {
    for (let hops = 0; element.get("Reference"); hops++) {
      if (hops > MAX_NESTING) throw element.error("refers to itself");
      const reference = element.need("Reference").trim();
      [element] = this.document.find(element, /^xml$/i.test(reference) ? this.document.text(element) : reference);
    }
    return element;
  }

  /** The arrays in an element, of which there must be `count`. */
  within(parent: Element, count: number, depth = 0): Item[] {
    return this.#children(parent, count).map((child) => this.read(child, depth));
  }

  /** The array of a `<DataItem>`. */
  read(given: Element, depth = 0): Item {
    const element = this.target(given);
    if (depth > MAX_NESTING) throw element.error("refers to itself");
    if (this.#read.has(element)) return this.#read.get(element)!;
    const { values, shape } = this.#evaluate(element, depth + 1), declared = shapeIn(element, "Dimensions") ?? shape;
    if (sizeOf(declared) !== values.length) {
      throw element.error(`has Dimensions="${declared.join(" ")}", but ${values.length} values`);
    }
    checkSize(this.#bytes += values.byteLength, "the arrays", this.document.context);
    return this.#read.set(element, { values, shape: declared }).get(element)!;
  }

  /** The one array of a `<Topology>`. Text is scanned straight into indices, whatever width the file declares. */
  connectivity(topology: Element): Item {
    const element = this.target(this.#children(topology, 1)[0]);
    if (/int$/i.test(element.get("NumberType") ?? element.get("DataType") ?? "")) this.#ofIndices.add(element);
    return this.read(element);
  }

  /** Whole numbers from `base` on as indices. */
  indices(user: Element, { values }: Item, base = 0): Uint32Array {
    try {
      return toIndices(values, "has an array of indices", base);
    } catch (error) {
      throw error instanceof MeshError ? user.error(error.reason) : error;
    }
  }

  #children(parent: Element, count: number): Element[] {
    const found = parent.all("DataItem", "DataStructure");
    if (found.length !== count) throw parent.error(`needs ${count} <DataItem>, but has ${found.length}`);
    return found;
  }

  #evaluate(element: Element, depth: number): Item {
    const type = typeWord(element, "ItemType", "uniform");
    if (type === "hyperslab") return this.#hyperslab(element, depth);
    if (type === "function") return this.#join(element, depth);
    if (/^(coordinates?|collection|tree)$/.test(type)) throw element.error(`is of the type ${type}, which is not read`);
    const format = element.word("Format", ["XML", "HDF", "HDF5", "H5", "Binary"], "XML");
    return format === "XML" ? this.#inline(element) : format === "Binary" ? this.#raw(element) : this.#hdf5(element);
  }

  #inline(element: Element): Item {
    const { document } = this, href = element.children.find(isInclude)?.need("href"), own = element.content();
    const scan = (source: Source): Item => {
      const shape = shapeIn(element, "Dimensions") ?? [countWords(source)], scanner = new Scanner(source);
      const values = scanner.numbers(this.#ofIndices.has(element) ? "uint32" : numberType(element), sizeOf(shape));
      if (!scanner.atEnd()) throw scanner.expected(`the end of the ${values.length} values that Dimensions gives`);
      return { values, shape };
    };
    if (href) return document.using(element, href, (path) => scan(document.context.open(path)));
    const hasEntities = own.size < 4096 && own.read(0, own.size).includes(0x26);
    try {
      return scan(hasEntities ? bytesSource(encodeText(document.text(element))) : own);
    } catch (error) {
      if (!(error instanceof MeshError) || error.place.line === undefined) throw error;
      const first = element.markup.lineAt(element.spans[0]?.[0] ?? element.offset);
      throw new MeshError(error.reason, { line: first + error.place.line - 1 });
    }
  }

  #raw(element: Element): Item {
    const { document } = this, shape = shapeIn(element, "Dimensions"), type = numberType(element, 4);
    if (!shape) throw element.error("needs the attribute Dimensions");
    element.word("Compression", ["Raw"], "Raw");
    const isLittle = element.word("Endian", ["Native", "Little", "Big"], "Native") !== "Big";
    const start = element.count("Seek", 0), length = sizeOf(shape) * widthOf(type);
    checkSize(length, "an array", document.context);
    return document.using(element, document.text(element), (path) => {
      const source = document.context.open(path);
      if (start + length > source.size) throw new MeshError(`it has ${source.size} bytes, not ${start + length}`);
      return { values: fromBytes(type, source.read(start, length), isLittle), shape };
    });
  }

  /** An array in HDF5 has the type of its dataset. Of a slab, only the box around it is read. */
  #hdf5(element: Element, wanted?: Slab): Item {
    const { document } = this, text = document.text(element);
    const [, name, inner, selection] = /^(.+?\.\w+|[^:]+):([^|]+)(?:\|(.*))?$/s.exec(text) ?? [];
    if (!name) throw element.error(`has ${quote(text)}; expected a file, a colon and the path of a dataset`);
    // Version 3 may add the start, the stride and the count.
    const [start, stride, count] = selection?.split(":").map((part) => part.trim().split(/\s+/).map(Number)) ?? [];
    const own = count && { start, stride, count };
    const [item, rest] = document.using(element, name, (path): [Item, Slab?] => {
      if (!this.#files.has(path)) {
        this.#files.set(path, new this.Reader!(document.context.open(path), document.context));
      }
      const file = this.#files.get(path)!, dataset = file.dataset(inner.trim()), slab = own ?? wanted;
      const shape = own ? dataset.shape : shapeIn(element, "Dimensions") ?? dataset.shape;
      if (!slab || String(shape) !== String(dataset.shape) || !fits(slab, shape)) {
        const values = file.numbers(dataset);
        return [{ values, shape: sizeOf(shape) === values.length ? shape : dataset.shape }, slab];
      }
      const box = slab.count.map((length, axis) => length && (length - 1) * slab.stride[axis] + 1);
      const values = file.numbers(dataset, { start: slab.start, count: box });
      return [{ values, shape: box }, { ...slab, start: box.map(() => 0) }];
    });
    const first = rest ? cut(element, item, rest) : item;
    return own && wanted ? cut(element, first, wanted) : first;
  }

  #hyperslab(element: Element, depth: number): Item {
    const [selection, given] = this.#children(element, 2), whole = this.target(given);
    const numbers = Array.from<number | bigint, number>(this.read(selection, depth).values, Number);
    const [start, stride, count] = [0, 1, 2].map((i) =>
      numbers.slice(i * numbers.length / 3, (i + 1) * numbers.length / 3)
    );
    const slab = { start, stride, count };
    return /^\s*(hdf|h5)/i.test(whole.get("Format") ?? "") && whole.children.length === 0
      ? this.#hdf5(whole, slab)
      : cut(element, this.read(whole, depth), slab);
  }

  /** `JOIN($0, $1)` makes rows of columns, and `JOIN($0; $1)` puts one array after another. */
  #join(element: Element, depth: number): Item {
    const text = element.need("Function"),
      [, list] = /^(?:join)?\(?([$\d,;]+)\)?$/i.exec(text.replace(/\s/g, "")) ?? [];
    const children = element.all("DataItem"), isRows = list?.includes(",");
    const chosen = list?.split(isRows ? "," : ";").map((term) => children[Number(/^\$(\d+)$/.exec(term)?.[1])]);
    if (!chosen?.every(Boolean)) throw element.error(`has the function ${quote(text)}; only JOIN of its items is read`);
    const arrays = chosen.map((child) => this.read(child, depth).values), { context } = this.document;
    const size = arrays.reduce((sum, { length }) => sum + length, 0);
    checkSize(8 * size, "an array", context);
    if (isRows && arrays.some(({ length }) => length !== arrays[0].length)) throw element.error("joins unequal arrays");
    const parts = inOneType(arrays, "the joined arrays", context);
    if (isRows) return { values: interleave(parts), shape: [parts[0].length, parts.length] };
    return { values: concat(typeOf(parts[0]), parts), shape: [size] };
  }
}

/** Text without a `Precision` is read as float64, though XDMF says float32, so that no digit is lost. */
function numberType(element: Element, floatWidth = 8): NumberType {
  const name = (element.get("NumberType") ?? element.get("DataType") ?? "Float").trim().toLowerCase();
  const [stem, usual] = NUMBERS.get(name) ?? ["", 0];
  const isFixed = usual < 4,
    width = isFixed ? usual : element.count("Precision", name === "float" ? floatWidth : usual);
  const type = NUMBER_TYPES.find((type) => type === `${stem}${8 * width}`);
  if (!type) throw element.error(`has the type ${quote(name)}${stem && ` of ${width} bytes`}, which is not read`);
  return type;
}

function countWords(source: Source): number {
  let count = 0;
  for (const scanner = new Scanner(source); !scanner.atEnd(); count++) scanner.number();
  return count;
}

function fits({ start, stride, count }: Slab, shape: number[]): boolean {
  return [start, stride, count].every((list) => list.length === shape.length && list.every(Number.isSafeInteger)) &&
    shape.every((length, i) =>
      start[i] >= 0 && stride[i] > 0 && count[i] >= 0 && start[i] + (count[i] - 1) * stride[i] < length
    );
}

function cut(user: Element, { values, shape }: Item, slab: Slab): Item {
  const { start, stride, count } = slab;
  if (!fits(slab, shape)) {
    throw user.error(`selects ${count.join(" x ")} values from [${start.join(", ")}], of ${shape.join(" x ")}`);
  }
  if (sizeOf(count) === values.length) return { values, shape: count };
  let places = new Uint32Array(sizeOf(count) > 0 ? 1 : 0);
  shape.forEach((length, axis) => {
    const outer = places, n = count[axis];
    places = new Uint32Array(outer.length * n).map((_, i) =>
      outer[Math.floor(i / n)] * length + start[axis] + i % n * stride[axis]
    );
  });
  return { values: gather(values, places), shape: count };
}
