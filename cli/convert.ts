import { has, text, UsageError } from "./args.ts";
import { convertAll } from "./batch.ts";
import { type Command, Flags } from "./command.ts";
import { convert } from "./conversion.ts";
import { comparison, naturalOrder, seconds } from "./layout.ts";
import { checkFree, formatOf } from "./output.ts";
import { announceRounding, PACKING_FLAGS, packingOptions } from "./packing.ts";
import { say } from "./terminal.ts";

export const command: Command = {
  usage: ["convert IN... OUT [FLAGS]", "convert IN... --out-dir DIR [--to FORMAT] [--jobs N] [FLAGS]"],
  description:
    "Converts a mesh to the format that the name of OUT says. Every value is kept, and what OUT cannot hold is\n" +
    "named in a warning. Several inputs make a time series, in the order of their times or else of their\n" +
    "names. - is standard input or output. With --out-dir, each input, or each mesh file in a folder, is\n" +
    "converted by itself.",
  flags: [
    ...PACKING_FLAGS,
    { name: "verify", description: "decode each step and compare it, before the container is complete" },
    { name: "append", description: "add the steps to the container OUT, without recoding what it holds" },
    { name: "salvage", description: "take the whole steps of a damaged container, and name those that are lost" },
    Flags.from,
    Flags.encoding,
    Flags.to,
    Flags.ascii,
    Flags.step,
    Flags.member,
    Flags.strict,
    Flags.force,
    Flags.quiet,
    { name: "out-dir", value: "DIR", description: "convert each input into this folder, skipping what is finished" },
    { name: "jobs", short: "j", value: "N", description: "with --out-dir, the number of files at a time (1)" },
    { name: "workers", value: "N", description: "the threads that share one large mesh (the cores, up to 4)" },
    Flags.maxSize,
  ],
  takesFormatOptions: true,
  examples: [
    "meshpack convert wing.neu wing.mpk",
    "meshpack convert wing.mpk wing.vtk --ascii",
    "meshpack convert step_*.vtk run.mpk --level max",
    "meshpack convert step_41.vtk run.mpk --append --verify",
    "meshpack convert step_*.vtk run.mpk --tolerance 0.1% --tolerance p=0.5",
    "meshpack convert damaged.mpk saved.mpk --salvage",
    "meshpack convert scan.ply scan.mpk --reorder --quantize 14",
    "meshpack convert archive/ --out-dir packed --to mpk --jobs 8",
    "gzip -dc wing.vtk.gz | meshpack convert - - --to mpk > wing.mpk",
  ],
  async run(args): Promise<number> {
    announceRounding(args);
    if (has(args, "out-dir")) return await convertAll(args);
    if (has(args, "jobs")) throw new UsageError("--jobs needs --out-dir");
    if (args.positionals.length < 2) throw new UsageError("convert needs an input and an output");
    const inputs = args.positionals.slice(0, -1).sort(naturalOrder), output = args.positionals.at(-1)!;
    packingOptions(args, formatOf(args, output).name === "mpk");
    if (has(args, "salvage") && inputs.length > 1) throw new UsageError("--salvage takes one container");
    if (has(args, "append") && output === "-") throw new UsageError("--append needs a file to add to");
    if (!has(args, "append")) checkFree(args, output);
    checkFree(args, text(args, "permutations") ?? "-");
    const start = Date.now(), { read, written, isDamaged } = await convert(args, inputs, output);
    const from = inputs.length > 1 ? `${inputs.length} files` : inputs[0];
    if (!has(args, "quiet")) say(`${from} -> ${output}: ${comparison(read, written)}, ${seconds(start)}`);
    return isDamaged ? 1 : 0;
  },
};
