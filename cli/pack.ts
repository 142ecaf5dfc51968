import { existsSync, realpathSync, statSync } from "node:fs";
import { contentOf } from "../container/records.ts";
import { plural } from "../core/errors.ts";
import { iterate } from "../core/bytes/streams.ts";
import { openInput } from "../files/input.ts";
import { appendToArchive, listFiles, pack } from "../mod.ts";
import { has, text, UsageError } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { commonOptions } from "./input.ts";
import { comparison, seconds } from "./layout.ts";
import { checkFree, writeBytes } from "./output.ts";
import { PACKING_FLAGS, packingOptions } from "./packing.ts";
import { guarded } from "./signals.ts";
import { isOutputTerminal, say } from "./terminal.ts";

export const command: Command = {
  usage: ["pack PATH... -o OUT.mpk [--level LEVEL] [--append] [--force]"],
  description:
    "Packs any files and folders into an archive that gives back their bytes, names, times, permissions and links.\n" +
    "Meshes and other numbers get the mesh codecs, and the steps of a run predict each other. Each file is decoded\n" +
    "and compared with its SHA-256 before the archive is complete. No input is ever deleted.",
  flags: [
    { name: "output", short: "o", value: "OUT", description: "the archive to write; - is standard output" },
    ...PACKING_FLAGS.filter(({ name }) => name === "level"),
    { name: "append", description: "add to the archive, without recoding what it holds" },
    { ...Flags.force, description: "replace the archive; with --append, replace members that have changed" },
    Flags.quiet,
    Flags.workers,
    { ...Flags.maxSize, description: "pack a file in windows if it is larger than this, or than 512M" },
  ],
  examples: ["meshpack pack run/ -o run.mpk", "meshpack pack run/ -o run.mpk --append"],
  async run(args): Promise<number> {
    const paths = args.positionals, output = text(args, "output"), isAppend = has(args, "append");
    if (paths.length === 0 || output === undefined) throw new UsageError("pack needs files or folders, and -o OUT.mpk");
    if (output === "-" && isAppend) throw new UsageError("--append needs a file to add to");
    if (output === "-" && isOutputTerminal()) throw new UsageError("an archive is not written to a terminal");
    const { level } = packingOptions(args, true), start = Date.now();
    const options = { ...await commonOptions(args, output), level, replace: has(args, "force") };
    if (!isAppend) checkFree(args, output);

    const onSpecial = (path: string): void =>
      say(`meshpack: warning: ${path} is a device, socket or pipe, and is left out`);
    const isThere = output !== "-" && existsSync(output) && statSync(output).isFile();
    const isArchive = isThere && contentOf((await openInput(output)).source.read(0, 6)) === "archive";
    const files = await listFiles(paths, { except: isArchive ? output : undefined, onSpecial });
    if (
      isThere && !isArchive &&
      files.some(({ kind, path }) => kind === "file" && realpathSync(path) === realpathSync(output))
    ) {
      throw new UsageError(`${output} is one of the files to pack, and would be lost; choose another name`);
    }
    if (files.length === 0 && !paths.some((path) => statSync(path).isDirectory())) {
      throw new UsageError("there is nothing to pack but the archive itself or special files");
    }
    const regular = files.filter(({ content }) => content), inputAccess = (): typeof files => regular;
    const sizeNow = (): number => existsSync(output) ? statSync(output).size : 0, before = sizeNow();
    const written = isAppend
      ? await guarded((guard) => appendToArchive(output, files, { ...options, ...guard, inputAccess }))
        .then(() => Math.max(0, sizeNow() - before))
      : await writeBytes(args, output, () => iterate(pack(files, options)), { inputAccess });
    const read = regular.reduce((sum, { content }) => sum + content!.size, 0);
    if (!has(args, "quiet")) {
      say(`${plural(regular.length, "file")} -> ${output}: ${comparison(read, written)}, ${seconds(start)}`);
    }
    return 0;
  },
};
