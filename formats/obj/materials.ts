// Material files and their images, which travel with the mesh as attachments.

import {
  asList,
  asRecord,
  asText,
  type Attachment,
  checkSize,
  decodeText,
  encodeText,
  type Mesh,
  MeshError,
  oneLine,
  plainText,
  quote,
  type ReadContext,
  type Source,
  type WriteContext,
} from "../../plugin.ts";
import { LIBRARY, TEXTURE } from "../shared/kinds.ts";
import { tryOpen, writeSideFile } from "../shared/side_files.ts";
import { withoutComment } from "./states.ts";

/** Far above any real material file, and far below the longest string. */
const MAX_LIBRARY_BYTES = 1 << 26;
const MAP_STATEMENT = /^[ \t]*(?:map_\w+|bump|disp|decal|refl|norm)[ \t](.*)/gim;
/** An option of a map: one that takes up to three numbers, or one that takes a word. */
const MAP_OPTION = /^(?:-(?:[ost]|mm)(?:\s+[-+.\d][-+.\de]*(?=\s)){1,3}|-[a-z]+\s+\S+)\s+/i;

/** Loads the files of the `mtllib` statements, and their images. One that cannot be opened is a warning. */
export function readMaterials(statements: readonly string[], context: ReadContext): Attachment[] {
  const attachments: Attachment[] = [], seen = new Set<string>();
  let total = 0;
  const load = (path: string, what: string): Source | undefined => {
    if (seen.has(path)) return undefined;
    seen.add(path);
    const found = tryOpen(path, context);
    if (found instanceof MeshError) return void context.warn(`${what} is missing: ${found.reason}`);
    checkSize(total += found.size, "the materials and their images", context);
    return found;
  };
  for (const name of statements.flatMap((statement) => pathsIn(statement, context))) {
    const source = load(name, "a material file");
    if (!source) continue;
    if (source.size > MAX_LIBRARY_BYTES) throw new MeshError(`${quote(name)} is too large for a material file`);
    // Names are written in UTF-8, and must still match those of the material file.
    const plain = plainText(source, context.options.encoding as string | undefined),
      text = decodeText(plain.read(0, plain.size));
    attachments.push({ kind: LIBRARY, name, data: encodeText(text) });
    for (const image of imagesIn(text)) {
      const file = load(folderOf(name) + image, "a texture");
      if (file) attachments.push({ kind: TEXTURE, name: image, data: file.read(0, file.size).slice() });
    }
  }
  return attachments;
}

/** Writes the material files and their images beside the output, and returns what the `mtllib` statements say. */
export async function writeMaterials(mesh: Mesh, context: WriteContext): Promise<string[]> {
  const spelled = asList(asRecord(mesh.extras.obj).mtllib).flatMap((statement) => asText(statement) ?? []);
  const named = new Set(spelled.flatMap((statement) => [statement, ...splitPaths(statement)]));
  let folder = "";
  for (const attachment of mesh.attachments) {
    const { kind, name } = attachment;
    if (kind !== LIBRARY && kind !== TEXTURE) continue;
    if (kind === LIBRARY) {
      folder = folderOf(name);
      if (!named.has(name)) spelled.push(name);
    }
    await writeSideFile(kind === LIBRARY ? name : folder + name, attachment, context);
  }
  return spelled.map(oneLine);
}

/** A statement names one file with blanks in its name, or several files. */
function pathsIn(statement: string, context: ReadContext): string[] {
  return /\s/.test(statement) && !(tryOpen(statement, context) instanceof MeshError)
    ? [statement]
    : splitPaths(statement);
}

function splitPaths(statement: string): string[] {
  return statement.split(/(?<=\.mtl"?)\s+/i).map(unquoted);
}

function imagesIn(library: string): string[] {
  return Array.from(library.matchAll(MAP_STATEMENT), ([, rest]) => {
    let path = withoutComment(rest);
    for (let option; (option = MAP_OPTION.exec(path));) path = path.slice(option[0].length);
    return unquoted(path);
  }).filter(Boolean);
}

function unquoted(path: string): string {
  return path.replace(/^"(.*)"$/, "$1");
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
