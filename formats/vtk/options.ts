import { type FormatContext, type FormatOption, MeshError, quote } from "../../plugin.ts";

/** An option that takes one of a few words. The first is the default. */
export interface Choice extends FormatOption {
  /** The words. */
  choices: readonly string[];
}

/** Describes an option that takes one of a few words. */
export function choice(name: string, what: string, choices: readonly string[]): Choice {
  return { name, value: choices.join("|"), description: `${what} (default ${choices[0]})`, choices };
}

/** The word that the caller chose. */
export function chosen({ name, choices }: Choice, context: FormatContext): string {
  const word = String(context.options[name] ?? choices[0]);
  if (choices.includes(word)) return word;
  throw new MeshError(`the option ${name} must be ${choices.join(" or ")}, not ${quote(word)}`);
}

/** Every program reads 4.2, and its cell lists are half the size. */
export const LEGACY_VERSION: Choice = choice("vtkVersion", "the version of a legacy VTK file", ["4.2", "5.1"]);

// Base64 and version 1.0 are the defaults because every program reads them.
export const ENCODING = choice("vtkEncoding", "binary data in VTK XML: inline, or appended", ["base64", "raw"]);
export const COMPRESSION = choice("vtkCompression", "the compression of binary data in VTK XML", ["zlib", "none"]);
export const HEADER = choice("vtkHeader", "the bits of an array's size in VTK XML", ["64", "32"]);
export const BYTE_ORDER = choice("vtkByteOrder", "the byte order of VTK XML", ["little", "big"]);
export const XML_VERSION = choice("vtkXmlVersion", "the version of VTK XML; 2.3 has the polyhedra of VTK 9.4", [
  "1.0",
  "2.3",
]);

/** The options of every XML writer. */
export const XML_OPTIONS: readonly Choice[] = [ENCODING, COMPRESSION, HEADER, BYTE_ORDER, XML_VERSION];
