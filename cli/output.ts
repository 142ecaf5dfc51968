// A command's output: a file that appears whole or not at all, or standard output.

import { existsSync, statSync } from "node:fs";
import type { Format } from "../core/plugins/format.ts";
import type { Chunks } from "../core/bytes/source.ts";
import { outputFormat, outputTarget, type Steps, type WriteOptions } from "../core/plugins/write.ts";
import { type OutputOptions, type WriteBeside, writeOutput } from "../files/output.ts";
import { systemError } from "../files/system.ts";
import { appendFile, type CompressOptions, registry, write } from "../mod.ts";
import { type Args, has, text, UsageError } from "./args.ts";
import { asUsage, commonOptions } from "./input.ts";
import { readingOf } from "./reading.ts";
import { guarded } from "./signals.ts";
import { isOutputTerminal, writeStandardOutput } from "./terminal.ts";

/** The format that `--to` or the name of the output says. */
export function formatOf(args: Args, path: string): Format {
  if (path === "-" && !has(args, "to")) throw new UsageError("standard output has no name; give its format with --to");
  const format = asUsage(() => outputFormat({ format: text(args, "to"), name: path, registry }));
  if (path === "-" && format.name === "mpk" && isOutputTerminal()) {
    throw new UsageError("a container is not written to a terminal; redirect the output");
  }
  return format;
}

/** Throws unless the output may be written, so that no work is done in vain. */
export function checkFree(args: Args, path: string): void {
  if (path === "-" || has(args, "force") || !existsSync(path) || !statSync(path).isFile()) return;
  throw systemError({ code: "EEXIST" }, "write", path);
}

/** Writes a file and any beside it, or standard output for `-`. Returns the number of bytes in all. */
export async function writeBytes(
  args: Args,
  path: string,
  produce: (writeBeside?: WriteBeside) => Chunks,
  options: OutputOptions = {},
): Promise<number> {
  let size = 0;
  async function* counted(chunks: Chunks): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      size += chunk.length;
      yield chunk;
    }
  }
  if (path === "-") { for await (const chunk of counted(produce())) writeStandardOutput(chunk); }
  else {
    await guarded(({ onTemporary }) =>
      writeOutput(
        path,
        (writeBeside) => counted(produce((name, chunks, how) => writeBeside(name, counted(chunks), how))),
        { overwrite: has(args, "force"), inputAccess: readingOf(args).access, onTemporary, ...options },
      )
    );
  }
  return size;
}

/** Writes a mesh or time steps as the flags say. Returns the number of bytes. */
export async function writeSteps(
  args: Args,
  path: string,
  steps: Steps,
  options: WriteOptions & CompressOptions & OutputOptions = {},
): Promise<number> {
  const common = await commonOptions(args, path === "-" ? "standard output" : path);
  const all = { ...common, format: text(args, "to"), ascii: has(args, "ascii"), ...options };
  const { name, isFolder } = path === "-"
    ? { name: path, isFolder: false }
    : outputTarget(path, { ...all, registry: options.registry ?? registry });
  return await writeBytes(args, name, (writeBeside) => write(steps, { ...all, writeBeside }), { ...options, isFolder });
}

/** Adds steps to a container. Returns the number of bytes by which it grew. */
export async function appendSteps(args: Args, path: string, steps: Steps, options: CompressOptions): Promise<number> {
  const sizeNow = (): number => existsSync(path) ? statSync(path).size : 0, before = sizeNow();
  const all = { ...await commonOptions(args, path), ...options, inputAccess: readingOf(args).access };
  await guarded((guard) => appendFile(path, steps, { ...all, ...guard }));
  return Math.max(0, sizeNow() - before);
}
