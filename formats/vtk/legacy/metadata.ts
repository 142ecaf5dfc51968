// The METADATA block that may follow an array. It is text even in a binary file, and ends at a blank line.

import { type Scanner, type TextWriter, unescapeName } from "../../../plugin.ts";
import type { DataArray, InformationKey } from "../data_array.ts";
import { decodeName, encodeName, encodeString } from "./syntax.ts";

type Metadata = Pick<DataArray, "componentNames" | "information">;

/** Reads the block, if one comes next. */
export function readMetadata(scanner: Scanner, components: number): Metadata {
  const metadata: Metadata = {};
  if (!acceptLine(scanner, "metadata")) return metadata;
  if (acceptLine(scanner, "component_names")) {
    scanner.need(components, 1, "component names");
    metadata.componentNames = Array.from({ length: components }, () => unescapeName(scanner.restOfLine().trim()));
  }
  const before = scanner.mark();
  if (scanner.acceptKeyword("information")) {
    const count = scanner.count();
    scanner.need(count, 20, "information keys");
    // A FIELD's next array may be named "information" too.
    if (scanner.atLineEnd()) metadata.information = Array.from({ length: count }, () => readKey(scanner));
    else scanner.reset(before);
  }
  return metadata;
}

/** Writes the block, if the array has anything to put in it. */
export function writeMetadata(out: TextWriter, { components, componentNames, information }: DataArray): void {
  if (!componentNames?.length && !information?.length) return;
  out.line("METADATA");
  if (componentNames?.length) {
    out.line("COMPONENT_NAMES");
    for (let i = 0; i < components; i++) out.line(encodeString(componentNames[i] ?? ""));
  }
  if (information?.length) {
    out.line(`INFORMATION ${information.length}`);
    for (const { name, location, value } of information) {
      out.line(`NAME ${encodeName(name)} LOCATION ${encodeName(location)}`).text("DATA ");
      if (typeof value === "string") out.line(encodeString(value));
      else {
        const areNumbers = value.every((item) => /^[-+.\d][-+.\de]*$/i.test(item));
        out.line([value.length, ...value.map(encodeName)].join(areNumbers ? " " : "\n"));
      }
    }
  }
  out.line();
}

/** Takes a line that holds only `keyword`. */
function acceptLine(scanner: Scanner, keyword: string): boolean {
  const before = scanner.mark(), found = scanner.acceptKeyword(keyword) && scanner.atLineEnd();
  if (found) scanner.nextLine();
  else scanner.reset(before);
  return found;
}

/** The file does not give a key's type. A list of numbers follows its count on the line, and one of strings below it. */
function readKey(scanner: Scanner): InformationKey {
  const after = (keyword: string): Scanner => {
    if (!scanner.acceptKeyword(keyword)) throw scanner.expected(keyword.toUpperCase());
    return scanner;
  };
  const name = decodeName(after("name").word()), location = decodeName(after("location").word());
  const [first, ...rest] = after("data").restOfLine().trim().split(/\s+/);
  while (/^\d+$/.test(first) && rest.length < Number(first) && !scanner.atLineEnd()) {
    const before = scanner.mark(), line = scanner.restOfLine().trim();
    if (/\s/.test(line)) {
      scanner.reset(before);
      break;
    }
    rest.push(line);
  }
  return { name, location, value: rest.length > 0 ? rest.map(decodeName) : unescapeName(first) };
}
