import {
  distinctNames,
  type FormatContext,
  NUMBER_TYPES,
  type NumberType,
  oneLine,
  quote,
  readName,
  type Scanner,
  spellName,
  TextWriter,
  typeOf,
} from "../../plugin.ts";
import { countTypeOf, type Element } from "./elements.ts";

const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;

/** How the data after the header is written. */
export type Encoding = typeof ENCODINGS[number];

/** What the header says of a property. */
export interface PropertyDeclaration {
  name: string;
  type: NumberType;
  /** For a list: the type of the length that starts each row. */
  countType?: NumberType;
}

/** What the header says of an element. */
export interface ElementDeclaration {
  name: string;
  count: number;
  properties: PropertyDeclaration[];
}

/** The header. */
export interface Header {
  encoding: Encoding;
  /** The `comment` and `obj_info` lines, whole. They name textures and give the size of range scans. */
  notes: string[];
  elements: ElementDeclaration[];
}

/** The original names of the types. Each is also known by its size, as `float32` is. */
const TYPE_NAMES: Partial<Record<NumberType, string>> = {
  int8: "char",
  uint8: "uchar",
  int16: "short",
  uint16: "ushort",
  int32: "int",
  uint32: "uint",
  float32: "float",
  float64: "double",
};
const FRAGILE = /[\s\p{Cc}]/u;
const NOTE = /^(comment|obj_info)(\s|$)/i;

/** Reads the header, and exactly one line ending after it. */
export function readHeader(scanner: Scanner): Header {
  if (!scanner.acceptKeyword("ply")) throw scanner.expected('"ply"');
  const notes: string[] = [], elements: ElementDeclaration[] = [];
  let encoding: Encoding | undefined;
  while (!scanner.acceptKeyword("end_header")) {
    const start = scanner.mark(), keyword = scanner.keyword();
    if (keyword === "format") encoding = readEncoding(scanner);
    else if (keyword === "element") elements.push({ name: nameOf(scanner), count: scanner.count(), properties: [] });
    else if (keyword === "property" && elements.length > 0) elements.at(-1)!.properties.push(readProperty(scanner));
    else if (NOTE.test(keyword)) notes.push(keyword + scanner.restOfLine().trimEnd());
    else {
      scanner.reset(start);
      throw scanner.expected("format, element, property, comment or end_header");
    }
  }
  if (!encoding) throw scanner.error("the header has no format line");
  scanner.nextLine();
  return { encoding, notes, elements };
}

/** The header of these elements. A note without a keyword is a comment. */
export function writeHeader(
  encoding: Encoding,
  notes: string[],
  elements: Element[],
  context: FormatContext,
): Uint8Array {
  const out = new TextWriter(context);
  const nameOfType = (type: NumberType): string => TYPE_NAMES[type] ?? type;
  out.line("ply").line(`format ${encoding} 1.0`);
  for (const note of notes) out.line(oneLine(NOTE.test(note) ? note : `comment ${note}`));
  for (const { name, count, properties } of elements) {
    const unique = distinctNames("PLY", context);
    out.line(`element ${spellName(name || "unnamed", FRAGILE)} ${count}`);
    for (const { name, values, offsets } of properties) {
      const list = offsets ? `list ${nameOfType(countTypeOf(offsets))} ` : "";
      out.line(`property ${list}${nameOfType(typeOf(values))} ${spellName(unique(name || "unnamed"), FRAGILE)}`);
    }
  }
  return out.line("end_header").take();
}

function readEncoding(scanner: Scanner): Encoding {
  const encoding = ENCODINGS.find((name) => scanner.acceptKeyword(name));
  if (!encoding) throw scanner.expected(ENCODINGS.join(" or "));
  scanner.nextLine();
  return encoding;
}

function readProperty(scanner: Scanner): PropertyDeclaration {
  const countType = scanner.acceptKeyword("list") ? readType(scanner) : undefined;
  if (countType && !/int(8|16|32)/.test(countType)) throw scanner.error(`the length of a list cannot be ${countType}`);
  return { countType, type: readType(scanner), name: nameOf(scanner) };
}

function readType(scanner: Scanner): NumberType {
  const word = scanner.keyword(), type = NUMBER_TYPES.find((type) => type === word || TYPE_NAMES[type] === word);
  if (!type) throw scanner.error(`expected a type such as float or uchar, found ${quote(word)}`);
  return type;
}

function nameOf(scanner: Scanner): string {
  if (scanner.atLineEnd()) throw scanner.expected("a name");
  return readName(scanner.word(), FRAGILE);
}
