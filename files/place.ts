// Puts the members of an archive into a folder. Their names and links are not trusted: nothing is written outside the
// folder, and nothing through a symbolic link, whether the archive made it or it was there before.

import type { Stats } from "node:fs";
import { type FileInfo, isMemberName, KEY_INTERVAL } from "../core/bytes/file_entry.ts";
import { iterate } from "../core/bytes/streams.ts";
import { MeshError, quote } from "../core/errors.ts";
import { loadSystem, type System, systemError, toPath, withTurns } from "./system.ts";

/** What is needed of a member. */
export interface Placeable extends FileInfo {
  /** Equal for the names of one file. */
  windows: readonly { sha256: string }[];
  /** Its place in a run. Files that follow each other in one are decoded one after another. */
  step?: number;
  /** The bytes of a file. */
  stream(): ReadableStream<Uint8Array>;
}

/** How to write the members of an archive. */
export interface PlaceOptions {
  /** Whether files and links that exist may be replaced. False by default. A folder is never replaced. */
  overwrite?: boolean;
  /** How many files may be decoded at a time. 1 by default. */
  concurrency?: number;
  /** Is told of each member that cannot be decoded, which is then left out. By default that is an error. */
  onLost?(name: string, error: MeshError): void;
  /** Is given a function that removes the unfinished file, for a signal handler to call. */
  onUndo?(undo: () => void): void;
}

/** Writes members into a folder, with their permissions and times. Each file appears whole or not at all. */
export async function placeFiles(
  folder: string | URL,
  members: readonly Placeable[],
  options: PlaceOptions = {},
): Promise<void> {
  await new Placer(await loadSystem(), toPath(folder), options).place(members);
}

class Placer {
  readonly #system: System;
  readonly #root: string;
  readonly #options: PlaceOptions;
  /** The folders that are known to be no links, and whether they were made here. */
  readonly #folders = new Map<string, boolean>();
  /** Where the files with several names were put, by their first name and their hashes. */
  readonly #linked = new Map<string, string>();
  /** The unfinished files, by the names that they will have. */
  readonly #temporaries = new Map<string, string>();

  constructor(system: System, root: string, options: PlaceOptions) {
    this.#system = system;
    this.#root = root;
    this.#options = options;
  }

  async place(members: readonly Placeable[]): Promise<void> {
    const { fs } = this.#system, { overwrite, onUndo, concurrency = 1 } = this.#options;
    const ofKind = (kind: FileInfo["kind"]): Placeable[] => members.filter((member) => member.kind === kind);
    const each = async (some: Placeable[], step: (member: Placeable, path: string) => unknown): Promise<void> => {
      for (const member of some) {
        const path = this.#pathOf(member.name);
        try {
          await step(member, path);
        } catch (error) {
          throw systemError(error, "write", path);
        } finally {
          this.#removeTemporary(path);
        }
      }
    };
    const others = new Set(members.filter(({ kind }) => kind !== "folder").map(({ name }) => name));
    await each([...members], (member, path) => this.#check(member, path, others));
    onUndo?.(() => this.#temporaries.forEach((_, path) => this.#removeTemporary(path)));
    await each(ofKind("folder"), ({ name }) => this.#makeFolder(name));
    const write = (files: Placeable[]): Promise<void> => each(files, (member, path) => this.#writeFile(member, path));
    const files = ofKind("file"), isTwin = ({ name, target = name }: Placeable): boolean => target !== name;
    await together(stretchesOf(files.filter((file) => !isTwin(file))), concurrency, write);
    await write(files.filter(isTwin));
    // Links come last, so that even where two names are one file, as without case, none is written through.
    await each(ofKind("link"), ({ name, target, modified }, path) => {
      this.#makeFolder(parentOf(name));
      if (overwrite) fs.rmSync(path, { force: true });
      fs.symlinkSync(target ?? "", path);
      fs.lutimesSync(path, secondsOf(modified), secondsOf(modified));
    });
    // A folder is closed after what is in it, since it may forbid writing, and its time changes with each entry.
    await each(ofKind("folder").sort((a, b) => b.name.length - a.name.length), ({ name, mode, modified }, path) => {
      if (!this.#folders.get(name) && !overwrite) return;
      fs.utimesSync(path, secondsOf(modified), secondsOf(modified));
      fs.chmodSync(path, mode);
    });
  }

  #pathOf(name: string): string {
    const { path } = this.#system;
    // On Windows a backslash parts folders too, and a colon names a drive or a stream.
    if (isMemberName(name) && (path.sep === "/" || !/[\\:]|[. ](\/|$)/.test(name))) return path.join(this.#root, name);
    throw new MeshError(`the member ${quote(name)} would lie outside the folder, so nothing is unpacked`);
  }

  #stat(path: string): Stats | undefined {
    return this.#system.fs.lstatSync(path, { throwIfNoEntry: false });
  }

  /** Finds what stands in a member's way, before anything is written. `others` are the names that are no folders. */
  #check({ name, kind }: Placeable, path: string, others: ReadonlySet<string>): void {
    const parts = name.split("/").slice(0, kind === "folder" ? undefined : -1);
    for (let depth = 1; depth <= parts.length; depth++) {
      const folder = parts.slice(0, depth).join("/");
      if (!others.has(folder) && this.#stat(this.#pathOf(folder))?.isDirectory() !== false) continue;
      throw new MeshError(`it would be written through ${quote(folder)}, which is a link or a file`, { file: path });
    }
    const existing = kind === "folder" ? undefined : this.#stat(path);
    if (existing?.isDirectory()) throw { code: "EISDIR" };
    if (existing && !this.#options.overwrite) throw { code: "EEXIST" };
  }

  #makeFolder(name: string): void {
    if (this.#folders.has(name)) return;
    const { fs } = this.#system;
    if (name) this.#makeFolder(parentOf(name));
    const path = name ? this.#pathOf(name) : this.#root, existing = name ? this.#stat(path) : undefined;
    if (existing && !existing.isDirectory()) throw { code: "ENOTDIR" };
    if (!existing) fs.mkdirSync(path, { recursive: true });
    this.#folders.set(name, !existing);
  }

  async #writeFile(member: Placeable, path: string): Promise<void> {
    const { fs, path: { dirname, join } } = this.#system, { name, target, windows } = member;
    const key = target && JSON.stringify([target, windows]), twin = key && this.#linked.get(key);
    this.#makeFolder(parentOf(name));
    const temporary = join(dirname(path), `.meshpack-${crypto.randomUUID()}.tmp`);
    this.#temporaries.set(path, temporary);
    try {
      if (!twin || !succeeds(() => fs.linkSync(twin, temporary))) await this.#pour(member, temporary);
    } catch (error) {
      if (!(error instanceof MeshError) || !this.#options.onLost) throw error;
      return this.#options.onLost(name, error);
    }
    // A link fails if the name was taken meanwhile, where a rename would replace it. Some file systems have no links.
    if (this.#options.overwrite || !succeeds(() => fs.linkSync(temporary, path))) {
      if (!this.#options.overwrite && this.#stat(path)) throw { code: "EEXIST" };
      fs.renameSync(temporary, path);
    }
    if (key) this.#linked.set(key, path);
  }

  async #pour({ stream, mode, modified }: Placeable, path: string): Promise<void> {
    const { fs } = this.#system, descriptor = fs.openSync(path, "wx", 0o600);
    try {
      for await (const chunk of withTurns(iterate(stream()))) {
        for (let at = 0; at < chunk.length;) {
          at += fs.writeSync(descriptor, chunk, at, Math.min(chunk.length - at, 1 << 30));
        }
      }
    } finally {
      fs.closeSync(descriptor);
    }
    fs.utimesSync(path, secondsOf(modified), secondsOf(modified));
    // A file from an archive must not run with the rights of whoever unpacked it.
    fs.chmodSync(path, mode & 0o1777);
  }

  #removeTemporary(path: string): void {
    const temporary = this.#temporaries.get(path);
    if (temporary && this.#stat(temporary)) this.#system.fs.unlinkSync(temporary);
    this.#temporaries.delete(path);
  }
}

/** The files in groups that depend little on each other. A run is cut at its key steps. */
function stretchesOf(files: readonly Placeable[]): Placeable[][] {
  const stretches: Placeable[][] = [];
  for (const file of files) {
    if (stretches.length === 0 || (file.step ?? 0) % KEY_INTERVAL === 0) stretches.push([]);
    stretches.at(-1)!.push(file);
  }
  return stretches;
}

/** Works on several tasks at a time. After a failure none is started, and those under way are waited for. */
async function together<T>(tasks: readonly T[], count: number, work: (task: T) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  await Promise.all(Array.from({ length: Math.max(1, count) }, async () => {
    while (next < tasks.length && failures.length === 0) {
      await work(tasks[next++]).catch((error) => failures.push(error));
    }
  }));
  if (failures.length > 0) throw failures[0];
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf("/")));
}

/** A little is added, since the runtimes cut a time off rather than round it. Only a Date can be before 1970. */
function secondsOf(milliseconds: number): number | Date {
  return milliseconds < 0 ? new Date(milliseconds) : milliseconds / 1000 + 5e-7;
}

function succeeds(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}
