// The XML of a VTK or XDMF file. An XML library will not do: nearly all of a file is the text of its arrays, which is only
// located here and never made a string, and raw appended data is not XML at all.

import {
  chunksOf,
  decodeText,
  MAX_NAME_BYTES,
  MAX_NESTING,
  MeshError,
  plainText,
  quote,
  sliceSource,
  type Source,
} from "../../plugin.ts";
import { Element, type Markup, unescapeXml } from "./xml_element.ts";

const WINDOW = 1 << 20;
const [LF, CR, QUOTE, APOSTROPHE, GREATER] = [10, 13, 34, 39, 62];
const END_OF_DATA = "</AppendedData>";
const ATTRIBUTE = /\s*([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;

class Parser implements Markup {
  readonly source: Source;
  readonly root: Element;
  appended?: Markup["appended"];
  trailing?: number;
  #window: Uint8Array = new Uint8Array(0);
  #base = 0;

  constructor(source: Source) {
    this.source = plainText(source);
    this.root = this.#parse();
  }

  lineAt(offset: number): number {
    let line = 1, previous = 0;
    for (const chunk of chunksOf(sliceSource(this.source, 0, offset))) {
      for (let i = 0; i < chunk.length; previous = chunk[i++]) {
        if (chunk[i] === CR || (chunk[i] === LF && previous !== CR)) line++;
      }
    }
    return line;
  }

  error(offset: number, reason: string): MeshError {
    return new MeshError(reason, { line: this.lineAt(offset) });
  }

  #parse(): Element {
    const top = new Element(this, "", 0), open = [top];
    let at = 0, lastOffset = 0;
    while (open.length > 1 || top.children.length === 0) {
      const parent = open.at(-1)!, start = this.#find("<", at, parent);
      if (start > at) parent.spans.push([at, start]);
      if (this.#startsWith("<!--", start)) at = this.#find("-->", start + 4, parent) + 3;
      else if (this.#startsWith("<![CDATA[", start)) {
        at = this.#find("]]>", start, parent) + 3;
        parent.spans.push([start + 9, at - 3]);
      } else {
        at = this.#tagEnd(start);
        const tag = decodeText(this.#bytes(start, at - start).subarray(1, at - start - 1));
        if (tag[0] === "?" || tag[0] === "!") continue;
        if (tag[0] === "/") {
          if (parent !== top && parent.is(tag.slice(1).trim())) open.pop()!.end = at;
          else throw this.error(start, `expected the end of ${parent.label}, found ${quote(`<${tag}>`)}`);
          continue;
        }
        const isEmpty = tag.endsWith("/"), element = this.#element(isEmpty ? tag.slice(0, -1) : tag, start);
        if (element.is("AppendedData") && parent !== top) {
          if (isEmpty) continue;
          this.appended = { element, start: this.#find("_", at, element) + 1 };
          // The data may hold anything, so its end is sought only from its last array on. It need not be closed.
          const end = this.#search(END_OF_DATA, this.appended.start + lastOffset);
          at = end < 0 ? this.source.size : end + END_OF_DATA.length;
          break;
        }
        lastOffset = Math.max(lastOffset, Math.floor(Number(element.get("offset"))) || 0);
        element.end = at;
        parent.children.push(element);
        if (!isEmpty && open.push(element) > MAX_NESTING) throw element.error(`lies over ${MAX_NESTING} elements deep`);
      }
    }
    this.trailing = this.#nextContent(at);
    return top.children[0];
  }

  /** The first byte from `at` on that is no blank, padding, comment or closing tag of the document. */
  #nextContent(at: number): number | undefined {
    while (at < this.source.size) {
      const bytes = this.#bytes(at, 1), blanks = bytes.findIndex((byte) => byte > 32);
      if (blanks !== 0) at += blanks < 0 ? bytes.length : blanks;
      else if (this.#startsWith("</VTKFile>", at)) at += "</VTKFile>".length;
      else {
        const end = this.#startsWith("<!--", at) ? this.#search("-->", at + 4) : -1;
        if (end < 0) return at;
        at = end + 3;
      }
    }
    return undefined;
  }

  #element(tag: string, offset: number): Element {
    const element = new Element(this, /^\S*/.exec(tag)![0], offset);
    let end = ATTRIBUTE.lastIndex = element.name.length;
    for (let match; (match = ATTRIBUTE.exec(tag)); end = ATTRIBUTE.lastIndex) {
      element.attributes.set(
        match[1].toLowerCase(),
        unescapeXml((match[2] ?? match[3]).replace(/\r\n|[\t\r\n]/g, " ")),
      );
    }
    const rest = tag.slice(end).trim();
    if (rest) throw element.error(`has ${quote(rest)} where name="value" is expected`);
    return element;
  }

  /** The bytes from `offset` to the end of the window: at least `length`, if the file has them. */
  #bytes(offset: number, length: number): Uint8Array {
    if (offset < this.#base || Math.min(offset + length, this.source.size) > this.#base + this.#window.length) {
      this.#window = this.source.read(this.#base = offset, WINDOW);
    }
    return this.#window.subarray(offset - this.#base);
  }

  #startsWith(text: string, offset: number): boolean {
    const bytes = this.#bytes(offset, text.length);
    for (let i = 0; i < text.length; i++) if (bytes[i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** Where the text next stands, or -1. */
  #search(text: string, from: number): number {
    for (let at = from; at < this.source.size;) {
      const bytes = this.#bytes(at, 1), found = indexOfByte(bytes, text.charCodeAt(0));
      if (found >= 0 && this.#startsWith(text, at + found)) return at + found;
      at += found >= 0 ? found + 1 : bytes.length;
    }
    return -1;
  }

  #find(text: string, from: number, inside: Element): number {
    const found = this.#search(text, from);
    if (found >= 0) return found;
    const reason = inside.name
      ? `the file ends inside ${inside.label}; it is cut short`
      : "the file has no XML element";
    throw this.error(this.source.size, reason);
  }

  /** The byte after the tag that opens at `start`. */
  #tagEnd(start: number): number {
    const bytes = this.#bytes(start, MAX_NAME_BYTES), length = Math.min(bytes.length, MAX_NAME_BYTES);
    for (let i = 1, closer = 0; i < length; i++) {
      if (closer) closer = bytes[i] === closer ? 0 : closer;
      else if (bytes[i] === QUOTE || bytes[i] === APOSTROPHE) closer = bytes[i];
      else if (bytes[i] === GREATER) return start + i + 1;
    }
    const cause = length < MAX_NAME_BYTES ? "before the file ends" : `within the limit of ${MAX_NAME_BYTES} bytes`;
    throw this.error(start, `a tag is not closed ${cause}`);
  }
}

/** As `indexOf`, but passes over four bytes at a step, since all the text of the arrays comes through here. */
function indexOfByte(bytes: Uint8Array, byte: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length), pattern = Math.imul(byte, 0x01010101);
  let at = 0;
  for (const end = bytes.length - 3; at < end; at += 4) {
    const word = view.getInt32(at, true) ^ pattern;
    // Only a zero byte borrows into a top bit that was clear.
    if ((word - 0x01010101 | 0) & ~word & 0x80808080) break;
  }
  return bytes.indexOf(byte, at);
}

/** The outermost element of some XML. */
export function parseXml(source: Source): Element {
  return new Parser(source).root;
}

/** The outermost element of a file, which must have this name. */
export function parseFile(source: Source, name = "VTKFile"): Element {
  const root = parseXml(source);
  if (!root.is(name)) throw root.error(`stands where <${name}> is expected`);
  return root;
}
