import type { Stats } from "node:fs";
import { MeshError, quote } from "../core/errors.ts";
import type { ReadOptions } from "../core/plugins/read.ts";
import { bytesSource, type Source } from "../core/bytes/source.ts";
import { confine, loadSystem, type System, systemError, toPath } from "./system.ts";

/** A file to read, and the options that give a reader its name and its neighbours. */
export interface InputFile {
  source: Source;
  options: Required<Pick<ReadOptions, "name" | "open" | "list">>;
  /** The folder that references start from. */
  folder: string;
}

/** Opens a file for reading. There is nothing to close. A folder is an empty file in it, named with a final slash. */
export async function openInput(location: string | URL): Promise<InputFile> {
  const system = await loadSystem(), { fs, path } = system, name = toPath(location);
  const isFolder = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isDirectory();
  const isWhole = isFolder(name), folder = isWhole ? name : path.dirname(name);
  const refer = <T>(reference: string, use: (file: string) => T): T => {
    try {
      return use(confine(system, folder, reference));
    } catch (error) {
      const fault = systemError(error, "read", reference);
      if (!(fault instanceof MeshError) || !fault.place.file) throw fault;
      throw new MeshError(fault.reason.replace("the file", quote(reference)));
    }
  };
  const open = (reference: string): Source => refer(reference, (file) => fileSource(system, file));
  const list = (reference: string): string[] =>
    refer(
      reference,
      (inner) =>
        (isFolder(inner) ? fs.readdirSync(inner) : []).map((entry) =>
          entry + (isFolder(path.join(inner, entry)) ? "/" : "")
        ).sort(),
    );
  const source = isWhole ? bytesSource(new Uint8Array(0)) : fileSource(system, name);
  return { source, folder, options: { name: isWhole ? name.replace(/\/?$/, "/") : name, open, list } };
}

/** Each read opens the file anew. Reads are few and large, and no descriptor outlives a reader that is dropped. */
export function fileSource({ fs }: System, file: string, known?: Stats): Source {
  const attempt = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw systemError(error, "read", file);
    }
  };
  const stats = known ?? attempt(() => fs.statSync(file));
  if (stats.isDirectory()) throw systemError({ code: "EISDIR" }, "read", file);
  if (!stats.isFile()) return bytesSource(attempt(() => fs.readFileSync(file)));
  // A program can put a file's mtime back, as `cp -p` does, but not its ctime, which Deno gives in whole seconds.
  const marks = known ? ["size", "mtimeMs", "ctimeMs"] as const : ["size", "mtimeMs"] as const;
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)));
    const descriptor = fs.openSync(file, "r");
    try {
      let at = 0;
      for (let count = 1; at < bytes.length && count > 0; at += count) {
        count = fs.readSync(descriptor, bytes, at, Math.min(bytes.length - at, 1 << 30), offset + at);
      }
      const now = fs.fstatSync(descriptor);
      if (at < bytes.length || marks.some((mark) => now[mark] !== stats[mark])) {
        throw new MeshError("the file changed while it was being read", { file });
      }
      if (known && offset >= stats.size && fs.readSync(descriptor, new Uint8Array(1), 0, 1, stats.size) > 0) {
        throw new MeshError("the file has more bytes than its size says; pack a copy of it", { file });
      }
      return bytes;
    } finally {
      fs.closeSync(descriptor);
    }
  };
  return { size: stats.size, read: (offset, length) => attempt(() => read(offset, length)) };
}
