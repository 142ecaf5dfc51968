// The files that one command line has read: its inputs, and those that they refer to.

import { fstatSync, type Stats, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Source } from "../core/bytes/source.ts";
import type { Access } from "../files/access.ts";
import { type InputFile, openInput } from "../files/input.ts";
import type { Args } from "./args.ts";
import { say } from "./terminal.ts";

const readings = new WeakMap<Args, Reading>();

export function readingOf(args: Args): Reading {
  return readings.get(args) ?? readings.set(args, new Reading()).get(args)!;
}

/** An input may be read twice, to put steps in order. It is opened, counted and warned of once. */
export class Reading {
  /** The bytes of all the files. */
  size = 0;
  /** The names by which the inputs have asked for other files, found or not. Those of folders end in a slash. */
  readonly references = new Set<string>();
  readonly #inputs = new Map<string, InputFile>();
  readonly #counted = new Set<string>();
  readonly #access = new Map<string, Access>();
  readonly #warnings = new Set<string>();
  #standardInput: Source | undefined;

  /** The different permissions that the files have. */
  access = (): Iterable<Access> => this.#access.values();

  async open(path: string, opened?: InputFile): Promise<InputFile> {
    if (!this.#inputs.has(path)) this.#inputs.set(path, opened ?? await openInput(path));
    const { source, folder, options } = this.#inputs.get(path)!;
    const open = (reference: string): Source => {
      this.references.add(reference);
      return this.#count(resolve(folder, reference.replaceAll("\\", "/")), options.open(reference) as Source);
    };
    const list = (reference: string): string[] => {
      this.references.add(reference.replace(/\/?$/, "/").replace(/^\/$/, "./"));
      return options.list(reference);
    };
    return { source: this.#count(resolve(path), source), folder, options: { ...options, open, list } };
  }

  standardInput(read: () => Source): Source {
    return this.#count("-", this.#standardInput ??= read(), () => fstatSync(0));
  }

  warn(message: string): void {
    if (!this.#warnings.has(message)) say(`meshpack: warning: ${message}`);
    this.#warnings.add(message);
  }

  #count(path: string, source: Source, stat = (): Stats => statSync(path)): Source {
    if (this.#counted.has(path)) return source;
    const stats = stat(), { mode, gid } = stats;
    this.#counted.add(path);
    this.size += source.size;
    if (stats.isFile()) this.#access.set(`${mode} ${gid}`, { mode, gid });
    return source;
  }
}
