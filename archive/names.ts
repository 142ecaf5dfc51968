// Keeps the names of an archive such that one folder can hold them all, or `unpack` would refuse it.

import type { FileInfo } from "../core/bytes/file_entry.ts";
import { MeshError, quote } from "../core/errors.ts";

export class Names {
  readonly #kinds = new Map<string, FileInfo["kind"]>();
  /** For each folder that the names imply, a member in it. */
  readonly #inside = new Map<string, string>();
  readonly #added = new Set<string>();

  /** A new member may take the place of an `existing` one. */
  constructor(existing: Iterable<FileInfo>) {
    for (const member of existing) this.#note(member);
  }

  add(member: FileInfo): void {
    const { name, kind } = member;
    if (this.#added.has(name)) throw new MeshError(`two of the files would have the name ${quote(name)}`);
    if (kind !== "folder" && this.#inside.has(name)) throw clash(this.#inside.get(name)!, name, kind);
    for (const folder of foldersOf(name)) {
      const kind = this.#kinds.get(folder) ?? "folder";
      if (kind !== "folder") throw clash(name, folder, kind);
    }
    this.#added.add(name);
    this.#note(member);
  }

  #note({ name, kind }: FileInfo): void {
    this.#kinds.set(name, kind);
    for (const folder of foldersOf(name)) this.#inside.set(folder, name);
  }
}

function* foldersOf(name: string): Generator<string> {
  for (let at = name.indexOf("/"); at >= 0; at = name.indexOf("/", at + 1)) yield name.slice(0, at);
}

function clash(inner: string, outer: string, kind: string): MeshError {
  return new MeshError(
    `${quote(inner)} would lie in ${quote(outer)}, which is a ${kind}, and could not be unpacked; pack them apart`,
  );
}
