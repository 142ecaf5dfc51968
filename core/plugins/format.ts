import { MeshError, plural, type Reporter } from "../errors.ts";
import type { Runner } from "./jobs.ts";
import type { Limits } from "../limits.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Chunks, Source } from "../bytes/source.ts";
import type { MeshSummary } from "../mesh/summary.ts";

/** A file format: a plugin that reads meshes, writes them, or both. */
export interface Format {
  /** The name that `--from` and `--to` take, in lower case. */
  name: string;
  /** One line for `meshpack plugins`. */
  description: string;
  /** File name endings with the dot, matched in any letter case. The first is given to new files. */
  extensions: readonly string[];
  /**
   * Present if its data is a folder: a folder that has one of these folders in it has this format. So does that of a
   * file with its extension, which may be empty.
   */
  folders?: readonly string[];
  /** Options of its own, which become flags of the CLI. */
  options?: readonly FormatOption[];
  /** The names in its `extras` that matter to a solver, such as a type of element. `verify` compares these. */
  dataExtras?: readonly string[];
  /** The kinds of attachment that `write` keeps, or `"all"`. The user is warned of the others. */
  attachments?: readonly string[] | "all";
  /** True if `write` keeps a structured grid as one. Else the user is told that its structure is lost. */
  grids?: boolean;
  /**
   * Prepares a mesh that has one of this format's `attachments` for a format that does not keep it, where the arrays
   * alone would mislead: a scene puts its parts in their places. Tells `context.lose` of what it removes.
   */
  flatten?(mesh: Mesh, context: FormatContext): Mesh | Promise<Mesh>;
  /** Adds to the summary of a mesh that has one of this format's `attachments`, or corrects it: a scene's bounds. */
  describe?(mesh: Mesh, context: FormatContext): Partial<MeshSummary> | Promise<Partial<MeshSummary>>;
  /** Whether a file that starts this way has this format. A `"maybe"` counts unless the extension is another's. */
  detect?(head: Head): boolean | "maybe";
  /** Reads a mesh, which the caller then validates. Bad input throws a MeshError. */
  read?(source: Source, context: ReadContext): Mesh | Promise<Mesh>;
  /** Opens a file that can hold several time steps. Such a format needs no `read`. */
  readSeries?(source: Source, context: ReadContext): Series | Promise<Series>;
  /** Describes a file without reading all of it. Without this, a step is read and described. */
  summarize?(source: Source, context: ReadContext): MeshSummary;
  /** Writes a valid mesh, and tells `context.lose` of everything that the file cannot hold. */
  write?(mesh: Mesh, context: WriteContext): Chunks;
  /** Writes time steps, holding only a few at once. Such a format needs no `write`. */
  writeSeries?(steps: AsyncIterable<Mesh>, context: WriteContext): Chunks;
}

/** A format that is recognised only so that its files can be refused by its name. */
export interface UnreadFormat {
  /** What people call it. */
  name: string;
  /** File name endings, in lower case with the dot. They count only if no format has them. */
  extensions: readonly string[];
  /** Whether a file that starts this way, and has this name in lower case, has this format. */
  detect?(head: Head, name: string): boolean;
}

/** An option of one format. `indexBase` in a script is `--index-base` in the CLI. */
export interface FormatOption {
  /** Its name, in camel case. Formats that share a name give it the same meaning. */
  name: string;
  /** What its value is called in the help, such as `N`. An option without one is a switch. */
  value?: string;
  /** One line for the help. */
  description: string;
}

/** The start of a file, after any gzip is undone. */
export interface Head {
  /** Up to 4 kB. */
  bytes: Uint8Array;
  /** The same as text, without a byte-order mark, and with every line ending a line feed. */
  text: string;
  /** The size of the whole file. */
  size: number;
}

/** Time steps that are decoded on demand. */
export interface Series {
  /** The number of steps. */
  length: number;
  /** Reads one step, counted from 0. */
  step(index: number): Promise<Mesh>;
}

/** Throws a MeshError unless a series of `length` steps has this one. */
export function checkStep(index: number, length: number): void {
  if (Number.isInteger(index) && index >= 0 && index < length) return;
  throw new MeshError(`there is no step ${index}; the file has ${plural(length, "step")}, counted from 0`);
}

/** What a reader and a writer are both given. */
export interface FormatContext extends Limits, Reporter {
  /** The file's name without its folder and without `.gz`, if it has one. */
  name?: string;
  /** The caller's options. The CLI passes values as strings, and switches as `true`. */
  options: Readonly<Record<string, unknown>>;
  /** Runs codecs, on workers if the caller asked for them. */
  runner: Runner;
}

/** What a reader is given. */
export interface ReadContext extends FormatContext {
  /**
   * Opens a file that this one refers to. Throws a MeshError if it is missing, if it lies outside this file's folder
   * or on the network, or if the input has no folder.
   */
  open(path: string): Source;
  /**
   * The names in a folder, under the same rules as `open`; `""` is this file's own. The name of a folder ends in a
   * slash, and a folder that is missing has none. Absent if the input's folder cannot be listed.
   */
  list?(path: string): string[];
  /** Reads a mesh, in any format, from a file that this one refers to, under the same rules as `open`. */
  read(path: string): Promise<Mesh>;
}

/** What a writer is given. */
export interface WriteContext extends FormatContext {
  /** True if the user asked for text, in a format that has both text and binary. */
  ascii: boolean;
  /**
   * Writes another file in the output's folder or below it; it appears when the main file does.
   * Throws a MeshError for a path that leads elsewhere. Absent when the output is a stream.
   * With `ifMissing`, a file that is there stays as it is.
   */
  writeBeside?(path: string, chunks: Chunks, options?: { ifMissing?: boolean }): Promise<void>;
}
