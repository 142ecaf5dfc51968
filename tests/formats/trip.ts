import { readdirSync } from "node:fs";
import { concat } from "../../core/arrays/arrays.ts";
import { MeshError, read, registry } from "../../mod.ts";
import { written } from "../io.ts";

/** The names of the formats that can be written, but for those that take only grids or need a description. */
export const WRITABLE = registry.formats.filter((format) => format.write || format.writeSeries)
  .map(({ name }) => name).filter((name) => !["vts", "vtr", "vti", "raw"].includes(name));

/** Writes a mesh in memory. Returns the main file's name, the bytes of every file by name, and the warnings. */
export async function writtenFiles(mesh, format, options = {}) {
  const name = "mesh" + registry.format(format).extensions[0], files = new Map();
  const writeBeside = async (path, chunks) => void files.set(path, concat("uint8", await Array.fromAsync(chunks)));
  const { bytes, warnings } = await written(mesh, { format, name, writeBeside, ...options });
  return { name, files: files.set(name, bytes), warnings };
}

/** The option of a reader that opens files from a map. */
export function opener(files) {
  return (path) => {
    if (!files.has(path)) throw new MeshError(`${path} is missing`);
    return files.get(path);
  };
}

/** Writes a mesh in memory, and reads it again as another format would be given it. */
export async function trip(mesh, format, options = {}) {
  const { name, files, warnings } = await writtenFiles(mesh, format, options);
  const copy = await read(files.get(name), { name, open: opener(files), onWarning() {} });
  return { copy: await registry.format(format).flatten?.(copy, { maxBytes: Infinity, lose() {} }) ?? copy, warnings };
}

/** The option of a reader that lists the folders of such a map. */
export function lister(files) {
  return (folder) => {
    const below = [...files.keys()].filter((path) => path.startsWith(folder));
    return [...new Set(below.map((path) => path.slice(folder.length).replace(/\/.*/, "/")))];
  };
}

/** The files in and below a folder, as such a map. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => Deno.statSync(`${folder}/${path}`).isFile);
  return new Map(paths.sort().map((path) => [path, Deno.readFileSync(`${folder}/${path}`)]));
}
