import type { Format } from "../core/plugins/format.ts";
import type { Args, Flag } from "./args.ts";

/** A command of the CLI. Its file exports it as `command`, and main.ts lists it. */
export interface Command {
  /** What follows `meshpack`, a line for each form. */
  usage: readonly string[];
  /** What it does, for its help. */
  description: string;
  /** Its flags, beside `--help` and `--plugin`. */
  flags: readonly Flag[];
  /** True if it also takes the options of the formats. */
  takesFormatOptions?: boolean;
  examples: readonly string[];
  /** Does the work, and gives the exit status. Throws a MeshError for bad data, and a UsageError for bad usage. */
  run(args: Args): Promise<number>;
}

/** The flags that several commands share. */
export const Flags = {
  help: { name: "help", short: "h", description: "show this help" },
  plugin: { name: "plugin", value: "MODULE", description: "load the formats and codecs of a module; may be repeated" },
  from: { name: "from", value: "FORMAT", description: "the input's format, where its content and name do not say" },
  encoding: { name: "encoding", value: "NAME", description: "the code page of a text input, such as shift_jis" },
  to: { name: "to", value: "FORMAT", description: "the output's format, where its name does not say" },
  ascii: { name: "ascii", description: "write text, in a format that has both text and binary" },
  step: { name: "step", value: "N", description: "take one step of a time series, counted from 0" },
  member: { name: "member", value: "PATH", description: "take this file of an archive as the input" },
  strict: { name: "strict", description: "fail rather than leave anything behind" },
  force: { name: "force", short: "f", description: "replace an output that exists" },
  quiet: { name: "quiet", short: "q", description: "print only warnings and errors" },
  json: { name: "json", description: "print JSON" },
  workers: { name: "workers", value: "N", description: "the threads that share the work (the cores, up to 4)" },
  maxSize: { name: "max-size", value: "SIZE", description: "the most that a file or step may decode to (8G)" },
} as const satisfies Record<string, Flag>;

/** Plugins were written before these flags existed, so an option of such a name takes the flag's place. */
const LATER_FLAGS = ["verify", "append", "salvage", "member"];

/** The options of the formats as flags: `indexBase` is `--index-base`. */
export function formatFlags(formats: readonly Format[]): (Flag & { key: string; option: string })[] {
  const options = new Map(formats.flatMap((format) => format.options ?? []).map((option) => [option.name, option]));
  return [...options.values()].map((option) => {
    const name = option.name.replace(/[A-Z]/g, (letter) => "-" + letter.toLowerCase());
    return { ...option, name, key: LATER_FLAGS.includes(name) ? `format-${name}` : name, option: option.name };
  });
}
