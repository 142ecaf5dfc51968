// An XML element: looked into when reading, and spelled out when writing.

import {
  bytesSource,
  chunkSource,
  decodeText,
  encodeText,
  type FormatContext,
  MAX_NAME_BYTES,
  type MeshError,
  quote,
  Scanner,
  sliceSource,
  type Source,
} from "../../plugin.ts";

/** A parsed file, as its elements know it. */
export interface Markup {
  /** The file, after any byte-order mark or UTF-16 is undone. */
  readonly source: Source;
  /** The AppendedData element, and the byte after its `_`. Parsing stops there. */
  appended?: { element: Element; start: number };
  /** The byte from which the file goes on after its document has ended, if it does. */
  trailing?: number;
  /** The line of a byte. Lines are counted only for an error. */
  lineAt(offset: number): number;
  /** An error at a byte, for the caller to throw. */
  error(offset: number, reason: string): MeshError;
}

/** An element of a file. The names of elements and attributes match in any letter case. */
export class Element {
  /** The values by name, in lower case. */
  readonly attributes = new Map<string, string>();
  readonly children: Element[] = [];
  /** Where each stretch of its own text starts and ends in the file. */
  readonly spans: [number, number][] = [];
  /** The byte after its closing tag. */
  end = 0;
  /** True once the reader has asked its parent for it. */
  isTaken = false;

  constructor(readonly markup: Markup, readonly name: string, readonly offset: number) {}

  /** What a message calls it. */
  get label(): string {
    const name = this.get("Name");
    return name === undefined ? `<${quote(this.name).slice(1, -1)}>` : `array ${quote(name)}`;
  }

  /** An error that says of this element what is wrong, for the caller to throw. */
  error(predicate: string): MeshError {
    return this.markup.error(this.offset, `${this.label} ${predicate}`);
  }

  is(name: string): boolean {
    return this.name.toLowerCase() === name.toLowerCase();
  }

  /** Takes the children that have one of the names. */
  all(...names: string[]): Element[] {
    const found = this.children.filter((child) => names.some((name) => child.is(name)));
    for (const child of found) child.isTaken = true;
    return found;
  }

  /** Takes children that are known to hold nothing of use, with all that is in them. */
  skip(...names: string[]): void {
    const take = (element: Element): void => {
      element.isTaken = true;
      element.children.forEach(take);
    };
    this.all(...names).forEach(take);
  }

  /** The child that must be there. */
  child(name: string): Element {
    const [child, another] = this.all(name);
    if (!child || another) throw this.error(`needs one <${name}>, but has ${child ? "several" : "none"}`);
    return child;
  }

  get(attribute: string): string | undefined {
    return this.attributes.get(attribute.toLowerCase());
  }

  /** The attribute that must be there. */
  need(attribute: string): string {
    const value = this.get(attribute);
    if (value === undefined) throw this.error(`needs the attribute ${attribute}`);
    return value;
  }

  /** The one of `words` that an attribute is, in any case. */
  word<T extends string>(attribute: string, words: readonly T[], fallback?: T): T {
    const value = this.get(attribute)?.trim() || (fallback ?? this.need(attribute));
    const word = words.find((word) => word.toLowerCase() === value.toLowerCase());
    if (word === undefined) throw this.error(`has ${attribute}=${quote(value)}; expected one of ${words.join(", ")}`);
    return word;
  }

  /** An attribute that holds `count` numbers. */
  numbers(attribute: string, count: number, type: "int32" | "float64" = "float64"): number[] {
    const value = this.need(attribute), scanner = new Scanner(bytesSource(encodeText(value)));
    try {
      const numbers = [...scanner.numbers(type, count)];
      if (scanner.atEnd()) return numbers;
    } catch { /* The message below says more than the scanner's. */ }
    const hint = /\d,\d/.test(value) ? "; a decimal comma must be written as a point" : "";
    throw this.error(
      `has ${attribute}=${quote(value)}; expected ${count > 1 ? count + " numbers" : "a number"}${hint}`,
    );
  }

  /** An attribute that is a whole number from 0. */
  count(attribute: string, fallback?: number): number {
    if (fallback !== undefined && !this.get(attribute)?.trim()) return fallback;
    const [count] = this.numbers(attribute, 1);
    if (!Number.isSafeInteger(count) || count < 0) {
      throw this.error(`has ${attribute}="${count}", which is not a count`);
    }
    return count;
  }

  /** Its own text, without its children and comments. */
  content(): Source {
    const { source } = this.markup, [start, end] = this.spans[0] ?? [0, 0];
    const rest = this.spans.slice(1).map(([start, end]) => source.read(start, end - start));
    // Data comes first as a rule, and is then left in the file.
    if (rest.every((bytes) => bytes.every((byte) => byte <= 32))) return sliceSource(source, start, end);
    return chunkSource([source.read(start, end - start), ...rest]);
  }

  /** The same as a string, where it is short. */
  text(): string {
    const content = this.content();
    if (content.size > MAX_NAME_BYTES) throw this.error(`is longer than the limit of ${MAX_NAME_BYTES} bytes`);
    return unescapeXml(decodeText(content.read(0, content.size)).trim());
  }
}

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** Replaces XML's own entities and character references. Any other `&` stays. */
export function unescapeXml(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name?: string, digits?: string) => {
    const code = Number("0" + digits);
    return name ? ENTITIES[name] : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Text that stays the same inside an attribute or an element. */
export function escapeXml(text: string, context: Pick<FormatContext, "lose">): string {
  const legal = text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
  if (legal !== text) context.lose(`XML cannot hold the control characters in ${quote(text)}`);
  return legal.replace(/[<>&"\t\n\r]|^ | $/g, (c) => `&#${c.charCodeAt(0)};`);
}

/** The attributes of a tag that is to be written. Those that are undefined are left out. */
export type Attributes = Record<string, string | number | undefined>;

/** A tag without its closing `>` or `/>`. */
export function openTag(name: string, attributes: Attributes, context: Pick<FormatContext, "lose">): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `<${name}` + given.map(([key, value]) => ` ${key}="${escapeXml(String(value), context)}"`).join("");
}
