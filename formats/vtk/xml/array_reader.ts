// The arrays of an XML file: as words, as base64, or appended after the markup.

import {
  type ArrayOf,
  checkSize,
  chunksOf,
  decodeText,
  type FormatContext,
  MeshError,
  newArray,
  type NumberType,
  plural,
  quote,
  Scanner,
  sliceSource,
  type Source,
  swapBytes,
  viewAs,
  widthOf,
} from "../../../plugin.ts";
import type { DataArray, InformationKey } from "../data_array.ts";
import { asIndices, scanIndices, scanNumbers, unpackBits } from "../numbers.ts";
import { Base64Reader } from "./base64.ts";
import { COMPRESSORS } from "./compressors.ts";
import type { Element } from "../../shared/xml_element.ts";
import { type ByteFeed, type Layout, rawFeed, readPayload } from "./payload.ts";
import { TYPES } from "./syntax.ts";

const TYPE_NAMES = [...TYPES.keys(), "Bit", "String"];
/** An array may claim any number of components, so no more than these are given an empty name. */
const MAX_UNNAMED_COMPONENTS = 1024;

/** Reads the arrays of one file. */
export class ArrayReader {
  /** Appended arrays may all name the same bytes, so the limit is on their sum. */
  #decoded = 0;

  constructor(readonly root: Element, readonly context: FormatContext) {}

  /** The arrays in an element. Where a file has one for each of several times, only the first time counts. */
  arraysIn(parent: Element): Element[] {
    const all = parent.all("DataArray", "Array"), first = all.filter((array) => array.count("TimeStep", 0) === 0);
    if (first.length === all.length) return first;
    for (const array of all) array.skip("InformationKey");
    const times = this.root.children.find((child) => child.get("TimeValues"))?.get("TimeValues")?.trim().split(/\s+/);
    this.context.lose(`the arrays are given for ${times?.length ?? "several"} times; only the first is read`);
    return first;
  }

  /** An array of any type. Without `rows`, it has as many as it says or holds. */
  async array(element: Element, rows?: number): Promise<DataArray> {
    const type = element.word("type", TYPE_NAMES), components = element.count("NumberOfComponents", 1);
    if (components === 0) throw element.error("has no components");
    if (element.get("NumberOfTuples")) rows ??= element.count("NumberOfTuples");
    const values = await this.#values(element, type, rows === undefined ? rows : rows * components);
    return {
      name: element.get("Name") ?? "",
      components,
      values,
      type: type === "Bit" ? "bit" : element.get("IdType") === "1" ? "vtkidtype" : undefined,
      componentNames: componentNamesOf(element, components),
      information: element.all("InformationKey").flatMap((key) => this.#key(key)),
    };
  }

  /** Point numbers, offsets or cell types, as {@linkcode asIndices} gives them. */
  async indices(element: Element, count?: number): Promise<Uint32Array> {
    if (isText(element)) return scan(element, count, (scanner, count) => scanIndices(scanner, count, "indices"));
    return asIndices(await this.#numbers(element, TYPES.get(element.word("type", [...TYPES.keys()]))!, count));
  }

  async #values(element: Element, type: string, count?: number): Promise<DataArray["values"]> {
    if (type === "String") {
      // A byte of text is signed or not, as the writer's `char` is.
      const strings = splitStrings(new Uint8Array(await this.#numbers(element, isText(element) ? "int16" : "uint8")));
      if (strings.length === (count ?? strings.length)) return strings;
      throw element.error(`holds ${plural(strings.length, "string")}, but should hold ${count}`);
    }
    if (type === "Float32" && isText(element)) {
      const what = `values in ${element.label}`;
      return scan(element, count, (scanner, count) => scanNumbers(scanner, "float32", count, what, this.context));
    }
    if (type !== "Bit" || isText(element)) return this.#numbers(element, TYPES.get(type) ?? "uint8", count);
    const packed = await this.#numbers(element, "uint8", count && Math.ceil(count / 8));
    return unpackBits(packed, count ?? 8 * packed.length);
  }

  async #numbers<T extends NumberType>(element: Element, type: T, count?: number): Promise<ArrayOf[T]> {
    if (isText(element)) return scan(element, count, (scanner, count) => scanner.numbers(type, count));
    const layout = this.#layout(), feed = this.#feed(element), width = widthOf(type);
    // Some programs write nothing at all for an empty array.
    if (count === 0) return newArray(type, 0);
    try {
      const bytes = await readPayload(feed, layout, (size) => {
        if (count === undefined ? size % width : size !== count * width) {
          throw new MeshError(`it has ${size} bytes, which is not ${count ?? "a whole number of"} ${type} values`);
        }
        checkSize(this.#decoded += size, "the arrays", this.context);
      });
      return layout.littleEndian ? viewAs(type, bytes) : swapBytes(viewAs(type, bytes));
    } catch (error) {
      throw error instanceof MeshError ? element.error(`cannot be read: ${error.reason}`) : error;
    }
  }

  #layout(): Layout {
    const { root } = this;
    return {
      header: root.word("header_type", ["UInt32", "UInt64"], "UInt32") === "UInt32" ? "uint32" : "uint64",
      littleEndian: root.word("byte_order", ["LittleEndian", "BigEndian"], "LittleEndian") === "LittleEndian",
      compressor: root.get("compressor") ? COMPRESSORS[root.word("compressor", Object.keys(COMPRESSORS))] : undefined,
    };
  }

  #feed(element: Element): ByteFeed {
    if (formatOf(element) === "binary") return new Base64Reader(element.content());
    const { source, appended } = element.markup;
    if (!appended) throw element.error("is appended, but the file has no <AppendedData>");
    const data = sliceSource(source, appended.start + element.count("offset"));
    return appended.element.word("encoding", ["base64", "raw"]) === "raw" ? rawFeed(data) : new Base64Reader(data);
  }

  #key(key: Element): InformationKey[] {
    const name = key.need("name"), location = key.need("location"), items = key.all("Value");
    if (items.length === key.children.length) {
      return [{ name, location, value: key.get("length") ? items.map((item) => item.text()) : key.text() }];
    }
    key.skip(...key.children.map((child) => child.name));
    this.context.lose(`the information key ${quote(name)} is left out`);
    return [];
  }
}

function formatOf(element: Element): string {
  return element.word("format", ["ascii", "binary", "appended"], element.get("offset") ? "appended" : "ascii");
}

function isText(element: Element): boolean {
  return formatOf(element) === "ascii";
}

/** Reads the words of an array, which must be `expected` in number if that is given. */
function scan<T>(element: Element, expected: number | undefined, read: (scanner: Scanner, count: number) => T): T {
  const content = element.content(), scanner = new Scanner(content), count = expected ?? countWords(content);
  try {
    const values = read(scanner, count);
    if (scanner.atEnd()) return values;
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    if (countWords(content) === count) {
      const line = element.markup.lineAt(element.spans[0][0]) + scanner.line - 1;
      throw new MeshError(`in ${element.label}, ${error.reason}`, { line });
    }
  }
  throw element.error(`holds ${plural(countWords(content), "value")}, but should hold ${count}`);
}

function countWords(text: Source): number {
  let count = 0, previous = 0;
  for (const chunk of chunksOf(text)) {
    for (let i = 0; i < chunk.length; previous = chunk[i++]) if (chunk[i] > 32 && previous <= 32) count++;
  }
  return count;
}

/** Each string ends with a NUL. */
function splitStrings(bytes: Uint8Array): string[] {
  const strings: string[] = [];
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(0, start);
    if (end < 0) end = bytes.length;
    strings.push(decodeText(bytes.subarray(start, end)));
  }
  return strings;
}

function componentNamesOf(element: Element, components: number): string[] | undefined {
  if (![...element.attributes.keys()].some((key) => key.startsWith("componentname"))) return undefined;
  const length = Math.min(components, element.attributes.size + MAX_UNNAMED_COMPONENTS);
  return Array.from({ length }, (_, i) => element.get(`ComponentName${i}`) ?? "");
}
