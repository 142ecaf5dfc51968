import { type MeshError, plural } from "../core/errors.ts";
import { placeFiles, unpack } from "../mod.ts";
import { has, text, UsageError } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { openSource } from "./input.ts";
import { bytes, seconds } from "./layout.ts";
import { membersUnder } from "./member.ts";
import { guarded } from "./signals.ts";
import { say } from "./terminal.ts";

/** Less than this is unpacked sooner without starting threads. */
const LEAST_SHARED = 48 << 20;

export const command: Command = {
  usage: ["unpack ARCHIVE [MEMBER...] [-C DIR] [--salvage] [--force]"],
  description:
    "Gives back the files of an archive, or only those at and under each MEMBER. Each is checked against its SHA-256\n" +
    "before it appears. Nothing is written outside the folder, and nothing is replaced without --force.",
  flags: [
    { name: "directory", short: "C", value: "DIR", description: "the folder to unpack into (the current one)" },
    { name: "salvage", description: "take all that is whole from a damaged archive, and name what is lost" },
    { ...Flags.force, description: "replace files that exist" },
    Flags.quiet,
    Flags.workers,
    Flags.maxSize,
  ],
  examples: [
    "meshpack unpack run.mpk",
    "meshpack unpack run.mpk run/0.5 -C restored",
    "meshpack unpack cut.mpk --salvage",
  ],
  async run(args): Promise<number> {
    const [path, ...names] = args.positionals, folder = text(args, "directory") ?? ".", start = Date.now();
    if (path === undefined) throw new UsageError("unpack needs an archive");
    const { source, options } = await openSource(args, path), salvage = has(args, "salvage");
    const archive = await unpack(source, { ...options, salvage }), lost = new Set<string>();
    for (const fault of archive.faults) say(`meshpack: ${options.name}: ${fault}`);

    const members = names.length > 0 ? membersUnder(archive, names, options.name) : archive.members;
    const onLost = (name: string, { reason }: MeshError): void => {
      lost.add(name);
      say(`meshpack: lost: ${name}: ${reason}`);
    };
    const isLarge = members.reduce((sum, { size }) => sum + size, 0) >= LEAST_SHARED;
    const how = { overwrite: has(args, "force"), concurrency: isLarge ? options.workers : 1 };
    await guarded(({ onUndo }) =>
      placeFiles(folder, members, { ...how, onUndo, onLost: salvage ? onLost : undefined })
    );
    const files = members.filter(({ kind, name }) => kind === "file" && !lost.has(name));
    const size = bytes(files.reduce((sum, { size }) => sum + size, 0)),
      losses = lost.size > 0 ? `, ${lost.size} lost` : "";
    if (!has(args, "quiet")) {
      say(`${path} -> ${folder}: ${plural(files.length, "file")}, ${size}${losses}, ${seconds(start)}`);
    }
    return archive.faults.length + lost.size > 0 ? 1 : 0;
  },
};
