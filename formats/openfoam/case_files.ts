// The files of a case, any of which may be gzipped.

import { checkSize, gunzip, inFile, isGzip, MeshError, type ReadContext } from "../../plugin.ts";
import { tryOpen } from "../shared/side_files.ts";
import { FoamFile } from "./foam_file.ts";

export class CaseFiles {
  readonly context: ReadContext;
  readonly #listings = new Map<string, ReadonlySet<string>>();

  constructor(context: ReadContext) {
    this.context = context;
  }

  /** The names in a folder. Those of folders end in a slash. */
  list(folder: string): ReadonlySet<string> {
    if (!this.#listings.has(folder)) this.#listings.set(folder, new Set(this.context.list?.(folder)));
    return this.#listings.get(folder)!;
  }

  has(path: string): boolean {
    return this.#find(path) !== undefined;
  }

  /** Gives a file to `read`, and names it in an error. */
  read<T>(path: string, read: (file: FoamFile) => T): T {
    const name = this.#find(path) ?? path, source = this.context.open(name);
    try {
      checkSize(source.size, "the file", this.context);
      return read(new FoamFile(isGzip(source) ? gunzip(source, this.context) : source, this.context));
    } catch (error) {
      throw inFile(error, name);
    }
  }

  #find(path: string): string | undefined {
    const cut = path.lastIndexOf("/") + 1;
    return [path, path + ".gz"].find((name) =>
      this.context.list
        ? this.list(path.slice(0, cut)).has(name.slice(cut))
        : !(tryOpen(name, this.context) instanceof MeshError)
    );
  }
}
