import { type DrawStatistics, optimize, quantizeAuto, Registry, registry } from "../mod.ts";
import { indexFile } from "../operations/index_file.ts";
import { has, text, UsageError, whole } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { commonOptions, openSteps } from "./input.ts";
import { bytes, grouped, table } from "./layout.ts";
import { checkFree, formatOf, writeSteps } from "./output.ts";
import { announceRounding, PACKING_FLAGS, packingOptions } from "./packing.ts";
import { print, say } from "./terminal.ts";

/** What an asset costs to draw and to store. */
type Costs = DrawStatistics & { bytes: number };

export const command: Command = {
  usage: ["optimize IN OUT [--quantize auto] [--level LEVEL] [--pairs] [--json]"],
  description:
    "Makes an asset quick to draw: triangles, one vertex for each distinct corner, cache order, fetch order, and\n" +
    "16-bit indices where they fit. OUT may have any format. A name that ends in .idx, or --to indices, gives a bare\n" +
    "index buffer, with OUT.vertices and OUT.json beside it.",
  flags: [
    { name: "pairs", description: "order the triangles in pairs; a bare index buffer is then written paired" },
    { name: "quantize", value: "auto", description: "round each value to the precision that a game needs" },
    Flags.json,
    ...PACKING_FLAGS.filter(({ name }) => name === "level" || name === "codec"),
    Flags.from,
    Flags.encoding,
    Flags.to,
    Flags.ascii,
    Flags.step,
    Flags.strict,
    Flags.force,
    Flags.quiet,
    Flags.maxSize,
  ],
  takesFormatOptions: true,
  examples: [
    "meshpack optimize hero.obj hero.glb",
    "meshpack optimize scene.glb small.glb --quantize auto --meshopt",
    "meshpack optimize scene.glb small.mpk --quantize auto --level max",
    "meshpack optimize hero.obj hero.idx --pairs --json",
  ],
  async run(args): Promise<number> {
    if (args.positionals.length !== 2) throw new UsageError("optimize needs an input and an output");
    const [input, output] = args.positionals, pairs = has(args, "pairs"), targets = new Registry(registry);
    const asked = text(args, "to") ?? output.toLowerCase();
    const isBare = asked === indexFile.name || indexFile.extensions.some((ending) => asked.endsWith(ending));
    if (isBare) targets.register(indexFile);
    const format = isBare ? indexFile : formatOf(args, output), isContainer = format.name === "mpk";
    // For a rounded asset the level also says how hard to look for an order, whatever the output.
    const packing = packingOptions(args, isContainer, has(args, "quantize") ? ["level"] : []);
    const isCompressed = (isContainer || has(args, "meshopt")) && packing.level !== "fast";
    const compact = has(args, "quantize") && (isCompressed || packing.level === "max");
    if (packing.quantize && packing.quantize !== "auto") {
      throw new UsageError("optimize takes only --quantize auto; give a number of bits to convert");
    }
    checkFree(args, output);
    announceRounding(args);

    const series = await openSteps(args, input), step = whole(args, "step", 0);
    if (series.length > 1 && step === undefined) throw new UsageError(`${input} is a time series; choose a --step`);
    const common = await commonOptions(args, input);
    let mesh = await series.step(step ?? 0);
    // More vertices are equal once they are rounded. A mesh that becomes a scene is rounded as it is written.
    const becomesScene = /^gl(b|tf)$/.test(format.name) && !mesh.attachments.some(({ kind }) => kind === "gltf/scene");
    if (packing.quantize && !becomesScene) {
      mesh = await quantizeAuto(mesh, common);
      delete packing.quantize;
    }
    const result = optimize(mesh, { ...common, pairs, compact });
    const size = await writeSteps(args, output, result.mesh, { ...packing, registry: targets, pairs });

    const before = { ...result.before, bytes: series.size }, after = { ...result.after, bytes: size };
    const show = output === "-" ? say : print;
    if (has(args, "json")) show(JSON.stringify({ before, after, ranges: result.ranges }, undefined, 2));
    else if (!has(args, "quiet")) show(report(before, after));
    return 0;
  },
};

function report(before: Costs, after: Costs): string {
  const row = (label: string, { vertices, triangles, acmr, atvr, bytes: size }: Costs): string[] => {
    return [label, grouped(vertices), grouped(triangles), acmr.toFixed(3), atvr.toFixed(3), bytes(size)];
  };
  const heading = ["", "vertices", "triangles", "ACMR", "ATVR", "size"];
  return table([heading, row("before", before), row("after", after)], "lrrrrr", "");
}
