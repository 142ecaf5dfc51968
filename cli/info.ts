import { inFile } from "../core/errors.ts";
import { DEFAULT_MAX_BYTES } from "../core/limits.ts";
import type { MeshSummary } from "../core/mesh/summary.ts";
import { type InputFile, openInput } from "../files/input.ts";
import { hasMagic } from "../container/frame.ts";
import { contentOf } from "../container/records.ts";
import { summarizeContainer } from "../container/summary.ts";
import { type Args, byteCount, has, UsageError, whole } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { report } from "./info_report.ts";
import { importLate } from "./late.ts";
import { print, printable, printJson, say } from "./terminal.ts";

export const command: Command = {
  usage: ["info FILE [--json] [--step N]"],
  description: "Shows a mesh's counts, bounds, cell types, fields and sets, and where a container's bytes go.\n" +
    "Of a glTF scene it gives the bounds with the parts in their places, and lists the animations and images.\n" +
    "Of any other container it reads only the description. A time series is described by its first step.\n" +
    "Of an archive it lists the members, with their sizes and how each is stored.",
  flags: [Flags.json, Flags.step, Flags.from, Flags.encoding, Flags.maxSize],
  takesFormatOptions: true,
  examples: ["meshpack info wing.mpk", "meshpack info run.mpk --step 40 --json"],
  async run(args): Promise<number> {
    if (args.positionals.length !== 1) throw new UsageError("info needs one file");
    const [path] = args.positionals, file = path === "-" ? undefined : await openInput(path);
    const source = file?.source ?? (await (await loadInput()).openSource(args, path)).source;
    if (contentOf(source.read(0, 6)) === "archive") {
      return (await importLate<typeof import("./info_archive.ts")>("./info_archive.ts")).listArchive(args, file);
    }
    const summary = await summaryOf(args, path, file);
    if (has(args, "json")) printJson(summary);
    else print(printable(report(path, summary, whole(args, "step", 0))));
    return 0;
  },
};

function loadInput(): Promise<typeof import("./input.ts")> {
  return importLate("./input.ts");
}

async function summaryOf(args: Args, path: string, file?: InputFile): Promise<MeshSummary & { bytes: number }> {
  const step = whole(args, "step", 0), maxBytes = byteCount(args, "max-size") ?? DEFAULT_MAX_BYTES;
  // A container is described without loading any format or codec.
  const source = has(args, "from") ? undefined : file?.source;
  const warn = (message: string): void => say(`meshpack: warning: ${path}: ${message}`);
  try {
    if (source && hasMagic(source.read(0, 4))) {
      const summary = summarizeContainer(source, { maxBytes, warn }, step);
      if (!summary.isPartial) return { ...summary, bytes: source.size };
    }
  } catch (error) {
    throw inFile(error, path);
  }
  const { openSource } = await loadInput();
  const { summarize } = await importLate<typeof import("../mod.ts")>("../mod.ts");
  const input = await openSource(args, path, file);
  const summary = await summarize(input.source, { ...input.options, step });
  // A folder has the size of the files that were read in it.
  const { readingOf } = await importLate<typeof import("./reading.ts")>("./reading.ts");
  return { ...summary, bytes: input.source.size || readingOf(args).size };
}
