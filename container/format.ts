import type { Format, FormatContext } from "../core/plugins/format.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Settled } from "../core/plugins/options.ts";
import { ContainerDecoder } from "./decoder.ts";
import { ContainerEncoder } from "./encoder.ts";
import { hasMagic } from "./frame.ts";
import type { CompressOptions, DecompressOptions } from "./options.ts";
import { summarizeContainer } from "./summary.ts";

/** meshpack's own container. */
export const mpk: Format = {
  name: "mpk",
  description: "meshpack's container: any mesh or time series, exact and compressed",
  extensions: [".mpk"],
  attachments: "all",
  grids: true,
  detect: ({ bytes }) => hasMagic(bytes),
  summarize: (source, context) => summarizeContainer(source, context, optionsOf(context).step),
  readSeries(source, context): ContainerDecoder {
    const { registry, signal, onProgress, fields } = optionsOf(context), { maxBytes, runner, lose: warn } = context;
    const { codecs } = registry, advice = "load it with --plugin";
    return new ContainerDecoder(source, { codecs, advice, runner, maxBytes, warn, signal, onProgress, fields });
  },
  write: (mesh, context) => encode([mesh], context, true),
  writeSeries: (steps, context) => encode(steps, context, false),
};

function optionsOf({ options }: FormatContext): Settled<CompressOptions & DecompressOptions> {
  return options as unknown as Settled<CompressOptions & DecompressOptions>;
}

async function* encode(
  steps: Iterable<Mesh> | AsyncIterable<Mesh>,
  context: FormatContext,
  isAlone: boolean,
): AsyncGenerator<Uint8Array> {
  const encoder = new ContainerEncoder(optionsOf(context), context);
  let held: Uint8Array[] = [];
  for await (const mesh of steps) {
    yield* held;
    // The last step is held back until the end, so that a request that fails there leaves nothing in a pipe.
    held = await encoder.step(mesh, isAlone);
  }
  yield* [...held, ...encoder.finish()];
}
