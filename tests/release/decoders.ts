// Decodes a sample through the entry points of any tree: a release's, today's or a mutated copy.
//
// A sample is { path, kind, codecs, entries, expected }: a file that a release wrote, the codecs in it, the entry
// points that must open it, and a digest of what the release's own decoder gave.

import { createHash } from "node:crypto";
import { contentsOf } from "../golden_files.ts";

export const sha256 = (data) => createHash("sha256").update(data).digest("hex");

/** For each step of a series, a line that changes with any bit of its mesh. */
export const digestOf = (series) => contentsOf(series, sha256);

const DECODERS = {
  container: async (api, bytes) => await digestOf(await (api.openContainer ?? api.readSeries)(bytes)),
  indices(api, bytes) {
    const indices = api.decodeIndices(bytes);
    return [`${indices.constructor.name} ${sha256(indices)}`];
  },
  async dfcm(api, bytes, { cellSize }) {
    const hash = createHash("sha256");
    for await (const indices of ReadableStream.from([bytes]).pipeThrough(new api.DfcmDecoderStream(cellSize))) {
      hash.update(indices);
    }
    return [hash.digest("hex")];
  },
};

/** The digest of what one entry point of a tree makes of a sample. */
export async function decode(tree, entry, sample) {
  return await DECODERS[sample.kind](await import(tree + entry), Deno.readFileSync(sample.path), sample);
}

/** In words, how an entry point of a tree decodes a sample otherwise than the release did; or undefined. */
export async function differenceIn(tree, entry, sample) {
  const { path, codecs, expected } = sample, place = `${path} (${codecs.join(", ")}), through ${entry}`;
  try {
    const found = await decode(tree, entry, sample), step = expected.findIndex((line, i) => line !== found[i]);
    if (found.length !== expected.length) return `${place}: ${found.length} steps, not ${expected.length}`;
    if (step >= 0) return `${place}: step ${step} is ${found[step]}, not ${expected[step]}`;
  } catch (error) {
    return `${place}: ${error.message}`;
  }
}
