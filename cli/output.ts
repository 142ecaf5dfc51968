// A command's output: a file that appears whole or not at all, or standard output.

import { existsSync, rmSync, statSync } from "node:fs";
import type { Format } from "../core/plugins/format.ts";
import type { Chunks } from "../core/bytes/source.ts";
import { outputFormat, type Steps, type WriteOptions } from "../core/plugins/write.ts";
import { type OutputOptions, type WriteBeside, writeOutput } from "../files/output.ts";
import { systemError } from "../files/system.ts";
import { type CompressOptions, registry, write } from "../mod.ts";
import { type Args, has, text, UsageError } from "./args.ts";
import { asUsage, commonOptions } from "./input.ts";
import { isOutputTerminal, writeStandardOutput } from "./terminal.ts";
import process from "node:process";

const temporaries: string[] = [];

/**
 * Removes the temporary files at Ctrl-C. It listens only from the first of them on, because a listener waits for a
 * codec to finish, where the default ends the process at once.
 */
function removeAtSignal(temporary: string): void {
  if (temporaries.push(temporary) > 1) return;
  for (const [signal, number] of [["SIGINT", 2], ["SIGTERM", 15]] as const) {
    if (signal === "SIGTERM" && process.platform === "win32") continue;
    process.on(signal, () => {
      for (const file of temporaries) rmSync(file, { force: true });
      process.exit(128 + number);
    });
  }
}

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
    await writeOutput(
      path,
      (writeBeside) => counted(produce((name, chunks) => writeBeside(name, counted(chunks)))),
      { overwrite: has(args, "force"), onTemporary: removeAtSignal, ...options },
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
  return await writeBytes(args, path, (writeBeside) => write(steps, { ...all, writeBeside }), options);
}
