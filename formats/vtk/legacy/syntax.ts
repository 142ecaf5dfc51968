// The words of a legacy file, after "Simple Legacy Formats" in the VTK documentation.

import { encodeText, escapeName, type NumberType, quote, type Reporter, unescapeName } from "../../../plugin.ts";
import type { Kind } from "../dataset.ts";

/** What VTK calls a FIELD that has no name of its own. */
export const DEFAULT_GROUP = "FieldData";

/** The word after DATASET. */
export const DATASETS: Readonly<Record<Kind, string>> = {
  unstructured: "UNSTRUCTURED_GRID",
  polydata: "POLYDATA",
  curvilinear: "STRUCTURED_GRID",
  rectilinear: "RECTILINEAR_GRID",
  image: "STRUCTURED_POINTS",
};

/** The keywords of a rectilinear grid's axes. */
export const AXES = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];

/** The attributes whose header is a keyword, a name and a type. */
export const PLAIN_ATTRIBUTES: readonly { keyword: string; attribute: string; components: number }[] = [
  { keyword: "VECTORS", attribute: "Vectors", components: 3 },
  { keyword: "NORMALS", attribute: "Normals", components: 3 },
  { keyword: "TENSORS", attribute: "Tensors", components: 9 },
  { keyword: "TENSORS6", attribute: "Tensors", components: 6 },
  { keyword: "GLOBAL_IDS", attribute: "GlobalIds", components: 1 },
  { keyword: "PEDIGREE_IDS", attribute: "PedigreeIds", components: 1 },
  { keyword: "EDGE_FLAGS", attribute: "EdgeFlag", components: 1 },
];

/** The number types by name, in lower case. The first name of each is the one that is written. */
export const TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["char", "int8"],
  ["unsigned_char", "uint8"],
  ["short", "int16"],
  ["unsigned_short", "uint16"],
  ["int", "int32"],
  ["unsigned_int", "uint32"],
  ["vtktypeint64", "int64"],
  ["vtktypeuint64", "uint64"],
  ["float", "float32"],
  ["double", "float64"],
  ["signed_char", "int8"],
  ["long", "int64"],
  ["unsigned_long", "uint64"],
  ["vtkidtype", "int32"],
  ["vtktypeint8", "int8"],
  ["vtktypeuint8", "uint8"],
  ["vtktypeint16", "int16"],
  ["vtktypeuint16", "uint16"],
  ["vtktypeint32", "int32"],
  ["vtktypeuint32", "uint32"],
  ["vtktypefloat32", "float32"],
  ["vtktypefloat64", "float64"],
]);

/** Text with blanks, quotes and all that is not printable ASCII percent-encoded. */
export function encodeString(text: string): string {
  return escapeName(text, /[^!#-~]/);
}

/** VTK reads this many bytes of a word, and takes the rest for the next word. */
const MAX_WORD_BYTES = 255;

/** The room that a name which is cut leaves for a number that tells it from another. */
const SUFFIX_BYTES = 8;

/** A name as one word that is no keyword. The empty name is a lone NUL, which is how it ends in C. */
export function encodeName(name: string): string {
  if (/^(metadata|null_array)/i.test(name)) return escapeName(name[0], /./) + encodeName(name.slice(1));
  const word = encodeString(name) || "%00";
  // Letters beyond ASCII take a third of the bytes without their escapes.
  return word.length <= MAX_WORD_BYTES ? word : escapeName(name, /[\s\p{Cc}"]/u);
}

/** The name, or as much of it as makes a word that VTK reads. */
export function fitName(name: string, context: Reporter): string {
  const bytesOf = (text: string): number => encodeText(encodeName(text)).length;
  const limit = `VTK reads ${MAX_WORD_BYTES} bytes of a name in a legacy file`;
  if (bytesOf(name) <= MAX_WORD_BYTES) {
    if (encodeString(name).length > MAX_WORD_BYTES) context.warn(`${limit}, so ${quote(name)} is written as UTF-8`);
    return name;
  }
  context.lose(`${limit}, so ${quote(name)} is cut short`);
  const letters = [...name].slice(0, MAX_WORD_BYTES);
  while (bytesOf(letters.join("") + "0".repeat(SUFFIX_BYTES)) > MAX_WORD_BYTES) letters.pop();
  return letters.join("");
}

/** Undoes {@linkcode encodeName}. */
export function decodeName(word: string): string {
  return word === "%00" ? "" : unescapeName(word);
}
