// What a release packs of the corpus.

import { corpus, corpusFiles } from "../outside.ts";
import { sha256 } from "./decoders.ts";
import { containerOf, SETTINGS } from "./samples.ts";

/** A file takes as many settings, and as many codecs, as it fits times into this many bytes; at least one of each. */
const SHARE = 200_000;
/** A file of more bytes than this is packed at the level fast alone. */
const LARGE = 4_000_000;

/** The options for a file. All of them for every file would take too long for CI, so each starts at another place. */
function settingsFor({ api }, name, size) {
  const byName = api.registry.codecs.map(({ name, reorders }) => ({
    level: "default",
    reorder: !!reorders,
    codecs: [name],
  }));
  if (Deno.args.includes("--all")) return [...SETTINGS, ...byName];
  if (size > LARGE) return [{ level: "fast" }];
  const start = parseInt(sha256(name).slice(0, 6), 16), length = Math.max(1, Math.floor(SHARE / size));
  return [SETTINGS, byName].flatMap((list) => list.map((_, i) => list[(start + i) % list.length]).slice(0, length));
}

/** The mesh or the steps of a file, or undefined if the release cannot read it. */
async function stepsOf({ api }, path) {
  try {
    const steps = await Array.fromAsync(await api.readSeriesFile(path, { onWarning() {} }));
    return steps.length === 1 ? steps[0] : steps;
  } catch (error) {
    if (!(error instanceof api.MeshError)) throw error;
  }
}

export async function* corpusSamples(release) {
  for (const path of corpusFiles(/./)) {
    const name = path.slice(corpus.length + 1).replaceAll("/", "_"), { size } = Deno.statSync(path);
    let reading;
    for (const options of settingsFor(release, name, size)) {
      const sample = await containerOf(release, `${name}-${size}`, options, async (all) => {
        const steps = await (reading ??= stepsOf(release, path));
        return steps && await release.api.compress(steps, all).catch((error) => {
          // A named codec may apply to no array, and a mesh with coordinates that are not finite cannot be quantized.
          if (!(error instanceof release.api.MeshError && (options.codecs || options.quantize))) throw error;
        });
      });
      if (sample) yield sample;
    }
  }
}
