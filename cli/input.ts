// A command's input: a file or standard input, and the options that the flags give a reader.

import { DEFAULT_MAX_BYTES } from "../core/limits.ts";
import type { CommonOptions } from "../core/plugins/options.ts";
import type { OpenSeries, ReadOptions } from "../core/plugins/read.ts";
import { chunkSource, type Source } from "../core/bytes/source.ts";
import { MeshError } from "../core/errors.ts";
import type { InputFile } from "../files/input.ts";
import { readSeries, registry } from "../mod.ts";
import { type Args, byteCount, has, text, UsageError, whole } from "./args.ts";
import { formatFlags } from "./command.ts";
import { importLate } from "./late.ts";
import { readingOf } from "./reading.ts";
import { readStandardInput, showProgress } from "./terminal.ts";

/** More threads than this seldom find work, and each needs its own memory. */
const MAX_WORKERS = 4;

/** What the flags say to both a reader and a writer of the file `name`. */
export async function commonOptions(args: Args, name: string): Promise<CommonOptions & Record<string, unknown>> {
  const given = formatFlags(registry.formats).filter((flag) => has(args, flag.key));
  const cores = globalThis.navigator?.hardwareConcurrency ?? (await import("node:os")).availableParallelism();
  return {
    ...Object.fromEntries(given.map((flag) => [flag.option, text(args, flag.key) ?? true])),
    name,
    strict: has(args, "strict"),
    maxBytes: byteCount(args, "max-size") ?? DEFAULT_MAX_BYTES,
    workers: whole(args, "workers", 0) ?? (cores > 1 ? Math.min(cores, MAX_WORKERS) : 0),
    onWarning: (message) => readingOf(args).warn(`${name}: ${message}`),
    onProgress: has(args, "quiet") ? undefined : showProgress,
  };
}

/** Runs a look-up of something that the command line names, where a failure is bad usage. */
export function asUsage<T>(lookUp: () => T): T {
  try {
    return lookUp();
  } catch (error) {
    throw error instanceof MeshError ? new UsageError(error.message) : error;
  }
}

/** The bytes of a file, or of standard input for `-`, and the options to read them with. A pipe can be
 * read only once, so a caller that has opened the file passes what it got. */
export async function openSource(
  args: Args,
  path: string,
  opened?: InputFile,
): Promise<{ source: Source; options: ReadOptions }> {
  const format = text(args, "from"), common = await commonOptions(args, path === "-" ? "standard input" : path);
  if (format) asUsage(() => registry.format(format));
  common.encoding = text(args, "encoding");
  const file = path === "-"
    ? { source: readingOf(args).standardInput(() => chunkSource(readStandardInput({ maxBytes: common.maxBytes! }))) }
    : await readingOf(args).open(path, opened);
  const options = { ...common, ..."options" in file && file.options, format }, member = text(args, "member");
  if (member === undefined) return { source: file.source, options };
  return (await importLate<typeof import("./member.ts")>("./member.ts")).openMember(file.source, member, options);
}

/** The steps of a file, or of standard input for `-`, and the bytes of all that was read so far. */
export async function openSteps(
  args: Args,
  path: string,
  more: ReadOptions = {},
): Promise<OpenSeries & { size: number }> {
  const { source, options } = await openSource(args, path);
  return {
    ...await readSeries(source, { ...options, ...more }),
    get size(): number {
      return readingOf(args).size;
    },
  };
}
