// Finds the mesh of a folder that a format reads as a whole, such as a solver's case. Each of the folder's files is
// still packed by itself, but its tables that have a row for each cell or point are stored as fields of that mesh.

import { groupBy } from "../core/arrays/group_by.ts";
import { type FileEntry, isMemberName } from "../core/bytes/file_entry.ts";
import type { Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import { isVolume } from "../core/mesh/cell_types.ts";
import { createMesh } from "../core/mesh/create_mesh.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { CommonOptions, Settled } from "../core/plugins/options.ts";
import { openSeries } from "../core/plugins/read.ts";
import { sizeOf } from "./windows.ts";

/**
 * The mesh is taken to be in the folders that show the format. Unless the rest has this many times their bytes, its cells
 * take most of the time, and about as many bytes as they save.
 */
const LEAST_RESULTS = 4;

export class Folders {
  readonly #options: Settled<CommonOptions>;
  readonly #contents = new Map<string, Source | Uint8Array>();
  /** The names in each folder. Here a folder's name ends in a slash, and that of the top is empty. */
  readonly #listings = new Map<string, Set<string>>();
  /** The names of the folders that show the format of the one around them. */
  readonly #marks: string[];
  #last: { root: string; mesh: Mesh | undefined } | undefined;

  constructor(entries: readonly FileEntry[], options: Settled<CommonOptions>) {
    this.#options = options;
    this.#marks = options.registry.formats.flatMap(({ folders }) => folders ?? []);
    for (const { name, kind = "file", content } of entries) {
      if (!isMemberName(String(name)) || kind !== "file" || !content || content instanceof ReadableStream) continue;
      this.#contents.set(name, content);
      let folder = "";
      for (const part of String(name).split(/(?<=\/)/)) {
        this.#listings.set(folder, (this.#listings.get(folder) ?? new Set<string>()).add(part));
        folder += part;
      }
    }
  }

  /** The entries in their order, but with those of each such folder together, so that one mesh is held at a time. */
  gathered(entries: readonly FileEntry[]): FileEntry[] {
    return [...groupBy(entries, ({ name }) => this.#rootOf(String(name))).values()].flat();
  }

  /** The mesh of the folder that a file lies in, without fields. A folder that its reader refuses has none. */
  async meshOf(name: string): Promise<Mesh | undefined> {
    const root = this.#rootOf(name);
    if (root === undefined) return undefined;
    if (root !== this.#last?.root) this.#last = { root, mesh: await this.#read(root).catch(() => undefined) };
    return this.#last.mesh;
  }

  /** The innermost folder around a file that has a format. */
  #rootOf(name: string): string | undefined {
    for (let folder = name; folder !== "";) {
      folder = folder.slice(0, folder.slice(0, -1).lastIndexOf("/") + 1);
      if (this.#marks.some((mark) => this.#listings.get(folder)?.has(mark + "/"))) return folder;
    }
  }

  async #read(root: string): Promise<Mesh | undefined> {
    const meshSize = this.#marks.reduce((sum, mark) => sum + this.#sizeOf(`${root}${mark}/`), 0);
    if (this.#sizeOf(root) - meshSize < LEAST_RESULTS * meshSize) return undefined;
    const { registry, maxBytes, signal } = this.#options;
    const open = (path: string): Source | Uint8Array => {
      if (!this.#contents.has(root + path)) throw new MeshError("the file is not at hand");
      return this.#contents.get(root + path)!;
    };
    const list = (path: string): string[] => [...this.#listings.get(root + path) ?? []].sort();
    const options = { registry, maxBytes, signal, onWarning(): void {}, name: root || "./", open, list };
    return bodyOf(await (await openSeries(new Uint8Array(), options)).step(0));
  }

  #sizeOf(path: string): number {
    const names = [...this.#listings.get(path) ?? []];
    return names.reduce((sum, name) => sum + this.#sizeOf(path + name), sizeOf(this.#contents.get(path)));
  }
}

/** Without the cells that follow the volumes: the values on a boundary are in tables of their own. */
function bodyOf({ points, cells }: Mesh): Mesh {
  const count = cells.types.findLastIndex(isVolume) + 1 || cells.types.length;
  const types = cells.types.slice(0, count), offsets = cells.offsets.slice(0, count + 1);
  return createMesh({ points, cells: { ...cells, types, offsets, indices: cells.indices.slice(0, offsets[count]) } });
}
