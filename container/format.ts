import type { Source } from "../core/bytes/source.ts";
import type { Format, FormatContext } from "../core/plugins/format.ts";
import type { Mesh } from "../core/mesh/mesh.ts";
import type { Settled } from "../core/plugins/options.ts";
import { ContainerDecoder, type DecodeSettings } from "./decoder.ts";
import { ContainerEncoder } from "./encoder.ts";
import { Existing } from "./existing.ts";
import { hasMagic } from "./frame.ts";
import type { CompressOptions, DecompressOptions } from "./options.ts";
import { salvageFrames } from "./salvage.ts";
import { summarizeContainer } from "./summary.ts";
import { type Compare, Verifier } from "./verifier.ts";

/** What mod.ts and the command line pass beside the caller's options. */
interface InnerOptions {
  /** The container to append to. Only the bytes that follow its `keptBytes` are written. */
  appendTo?: Source;
  /** Makes the comparison that `verify` asks for. */
  compareDecoded?: Compare;
  /** Gives the body of a receipt, once all steps are written. */
  makeReceipt?(): Uint8Array;
  /** Opens a damaged file, and collects what is wrong with it. */
  salvageFaults?: string[];
}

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
    const { onProgress, fields, salvageFaults } = optionsOf(context);
    const file = salvageFaults ? salvageFrames(source, context, salvageFaults) : source;
    return new ContainerDecoder(file, { ...decodeSettings(context), onProgress, fields });
  },
  write: (mesh, context) => encode([mesh], context, true),
  writeSeries: (steps, context) => encode(steps, context, false),
};

function optionsOf({ options }: FormatContext): Settled<CompressOptions & DecompressOptions & InnerOptions> {
  return options as unknown as ReturnType<typeof optionsOf>;
}

function decodeSettings(context: FormatContext): DecodeSettings {
  const { registry: { codecs }, signal } = optionsOf(context), { maxBytes, runner, lose: warn } = context;
  return { codecs, advice: "load it with --plugin", runner, maxBytes, warn, signal };
}

async function* encode(
  steps: Iterable<Mesh> | AsyncIterable<Mesh>,
  context: FormatContext,
  isAlone: boolean,
): AsyncGenerator<Uint8Array> {
  const options = optionsOf(context), { appendTo, compareDecoded, makeReceipt } = options;
  const existing = appendTo && new Existing(appendTo, decodeSettings(context));
  const verifier = compareDecoded && new Verifier(compareDecoded, decodeSettings(context), existing?.frames);
  const encoder = new ContainerEncoder(options, context, existing);
  let held: Uint8Array[] = [], lastTime = existing?.catalog.step(existing.catalog.length - 1).record.time;
  yield* encoder.start();
  for await (const mesh of steps) {
    yield* held;
    if (mesh.time! <= lastTime!) {
      context.warn(`the series already reaches time ${lastTime}, and a step of time ${mesh.time} is put after that`);
    }
    lastTime = undefined;
    const framed = await encoder.step(mesh, isAlone);
    await verifier?.check(mesh, framed);
    // The last step is held back until the end, so that a request that fails there leaves nothing in a pipe.
    held = framed.chunks;
  }
  yield* [...held, ...encoder.finish(makeReceipt?.())];
}
