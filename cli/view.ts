import { Buffer } from "node:buffer";
import { basename } from "node:path";
import { DECODERS } from "../codecs/decoders.ts";
import { MeshError } from "../core/errors.ts";
import type { Source } from "../core/bytes/source.ts";
import { hasMagic } from "../container/frame.ts";
import { compress, readSeries, Registry, registry, summarize } from "../mod.ts";
import { pageOf } from "../viewer/page.ts";
import { type Args, has, text, UsageError, whole } from "./args.ts";
import { type Command, Flags } from "./command.ts";
import { openSource } from "./input.ts";
import { bytes } from "./layout.ts";
import { checkFree, writeBytes } from "./output.ts";
import { PACKING_FLAGS, packingOptions } from "./packing.ts";
import { say } from "./terminal.ts";
import { pageScript } from "./view_script.ts";

/** The page holds the container as one string, and V8's strings end at 512 MiB. */
const MAX_CONTAINER_BYTES = 384e6;

const PACKING = PACKING_FLAGS.filter(({ name }) => ["level", "reorder", "quantize", "tolerance"].includes(name));

export const command: Command = {
  usage: ["view FILE [-o PAGE.html]"],
  description:
    "Writes a web page that shows a mesh, a scene or a time series, and where the bytes of its container go. The page holds\n" +
    "the container and all that is needed to decode and draw it, and works offline.",
  flags: [
    { name: "output", short: "o", value: "PAGE", description: "the page to write (FILE, ending in .html)" },
    ...PACKING,
    Flags.from,
    Flags.encoding,
    Flags.step,
    Flags.member,
    Flags.force,
    Flags.quiet,
    Flags.maxSize,
  ],
  takesFormatOptions: true,
  examples: ["meshpack view wing.mpk", "meshpack view scan.ply --quantize 14 -o small.html"],
  async run(args): Promise<number> {
    if (args.positionals.length !== 1) throw new UsageError("view needs one file");
    const [path] = args.positionals, member = text(args, "member");
    const name = member ?? (path === "-" ? "standard input" : basename(path));
    if (path === "-" && !has(args, "output")) throw new UsageError("standard input has no name; name the page with -o");
    const output = text(args, "output") ?? path.replace(/(\.\w+)?(\.gz)?$/i, ".html");
    checkFree(args, output);

    const { container, sizes } = await containerOf(args, path);
    if (container.length > MAX_CONTAINER_BYTES) {
      const reason = `the container takes ${bytes(container.length)}, and a page holds ${bytes(MAX_CONTAINER_BYTES)}`;
      throw new MeshError(`${reason}; try --step or --quantize`, { file: path });
    }
    const page = pageOf({
      name,
      sizes,
      script: await pageScript(),
      container: Buffer.from(container).toString("base64"),
    });
    const size = await writeBytes(args, output, () => [new TextEncoder().encode(page)]);
    if (!has(args, "quiet")) say(`${path} -> ${output}: ${bytes(size)}`);
    return 0;
  },
};

/** The file itself, if it is a container that the page can decode and no flag asks for another. */
async function containerOf(args: Args, path: string): Promise<{ container: Uint8Array; sizes: string }> {
  const packing = packingOptions(args, true), step = whole(args, "step", 0);
  const { source, options } = await openSource(args, path), neighbours = new Map<string, number>();
  const open = options.open && ((name: string): Source | Uint8Array => {
    const file = options.open!(name);
    neighbours.set(name, "size" in file ? file.size : file.length);
    return file;
  });
  const series = await readSeries(source, { ...options, open });
  const known = new Set(DECODERS.map(({ name }) => name));
  const isKept = hasMagic(source.read(0, 4)) && step === undefined && !PACKING.some(({ name }) => has(args, name)) &&
    (await summarize(source, options)).sections.every(({ codec }) => known.has(codec));
  if (isKept) {
    // Damage is better found now than by whoever opens the page.
    for await (const _ of series);
    return { container: source.read(0, source.size), sizes: bytes(source.size) };
  }
  const codecs = registry.codecs.filter(({ name }) => known.has(name));
  const steps = series.length > 1 && step === undefined ? series : await series.step(step ?? 0);
  const container = await compress(steps, {
    ...options,
    ...packing,
    registry: new Registry().register(registry.format("mpk"), ...codecs),
  });
  const read = [...neighbours.values()].reduce((sum, size) => sum + size, source.size);
  return { container, sizes: `${bytes(read)} as ${series.format} → ${bytes(container.length)} packed` };
}
