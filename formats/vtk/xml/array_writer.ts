// Writes the elements and arrays of an XML file.

import { concat, encodeText, type NumberArray, quote, TextWriter, typeOf, type WriteContext } from "../../../plugin.ts";
import { type DataArray, holdsBits, type InformationKey } from "../data_array.ts";
import { namesOfTypes, packBits } from "../numbers.ts";
import { encodeBase64 } from "./base64.ts";
import { type Attributes, escapeXml, openTag } from "../../shared/xml_element.ts";
import { type Layout, writePayload } from "./payload.ts";
import { TYPES } from "./syntax.ts";

const TYPE_NAMES = namesOfTypes(TYPES);

/** Writes markup into `out`, and yields the data of the arrays between it. */
export class ArrayWriter {
  readonly out: TextWriter;
  readonly #open: string[] = [];
  readonly #appended: Uint8Array[] = [];
  #appendedSize = 0;

  constructor(
    readonly context: WriteContext,
    readonly format: "ascii" | "binary" | "appended",
    readonly layout: Layout,
  ) {
    this.out = new TextWriter(context).line('<?xml version="1.0"?>');
  }

  /** Starts an element. */
  open(name: string, attributes: Attributes = {}): void {
    this.#line(openTag(name, attributes, this.context) + ">");
    this.#open.push(name);
  }

  /** Ends the innermost element. */
  close(): void {
    this.#line(`</${this.#open.pop()}>`);
  }

  /** An element that holds only arrays. */
  *group(name: string, arrays: DataArray[]): Generator<Uint8Array> {
    this.open(name);
    for (const array of arrays) yield* this.array(array);
    this.close();
  }

  /** An array, with any further attributes. */
  *array(array: DataArray, attributes: Attributes = {}): Generator<Uint8Array> {
    const { name, components, values, componentNames = [] } = array, { out, format } = this;
    const isStrings = Array.isArray(values), isBits = holdsBits(array);
    this.open(isStrings ? "Array" : "DataArray", {
      type: isStrings ? "String" : isBits ? "Bit" : TYPE_NAMES[typeOf(values)],
      IdType: array.type === "vtkidtype" && values instanceof BigInt64Array ? 1 : undefined,
      Name: name,
      NumberOfComponents: components > 1 ? components : undefined,
      ...Object.fromEntries(componentNames.map((name, i) => [`ComponentName${i}`, name])),
      ...attributes,
      format,
      offset: format === "appended" ? this.#appendedSize : undefined,
    });
    const numbers = isStrings ? this.#joinStrings(values, name) : values;
    if (format === "ascii") yield* out.rows(numbers, components > 1 ? components : 8);
    else yield* this.#binary(isBits ? packBits(array.values) : numbers);
    // VTK takes the data to start right after the tag, so the keys come last.
    for (const key of array.information ?? []) this.#key(key);
    this.close();
  }

  /** Ends the outermost element, after the appended data. */
  *finish(): Generator<Uint8Array> {
    if (this.format === "appended") {
      this.open("AppendedData", { encoding: "raw" });
      yield this.out.text("_").take();
      yield* this.#appended;
      this.out.line();
      this.close();
    }
    this.close();
    yield this.out.take();
  }

  *#binary(values: NumberArray): Generator<Uint8Array> {
    const chunks = writePayload(values, this.layout);
    if (this.format === "appended") {
      for (const chunk of chunks) {
        this.#appended.push(chunk);
        this.#appendedSize += chunk.length;
      }
      return;
    }
    yield this.out.take();
    // VTK encodes the header of compressed data on its own, and that of plain data with the data.
    if (this.layout.compressor) yield* encodeBase64(chunks.splice(0, 1));
    yield* encodeBase64(chunks);
    this.out.line();
  }

  /** Each string with a NUL after it, in signed bytes, as VTK's text has them. */
  #joinStrings(strings: string[], name: string): Int8Array {
    if (strings.some((text) => text.includes("\0"))) this.context.lose(`the strings of ${quote(name)} lose their NULs`);
    return concat("int8", strings.map((text) => encodeText(text.replaceAll("\0", "") + "\0")));
  }

  #key({ name, location, value }: InformationKey): void {
    const leaf = (tag: string, attributes: Attributes, text: string): void =>
      this.#line(`${openTag(tag, attributes, this.context)}>${escapeXml(text, this.context)}</${tag}>`);
    if (typeof value === "string") return leaf("InformationKey", { name, location }, value);
    this.open("InformationKey", { name, location, length: value.length });
    value.forEach((item, index) => leaf("Value", { index }, item));
    this.close();
  }

  #line(text: string): void {
    this.out.line("  ".repeat(this.#open.length) + text);
  }
}
