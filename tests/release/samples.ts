// Has a release write samples (see decoders.ts), or finds them in its cache.

import { existsSync } from "node:fs";
import { assert } from "../assert.ts";
import { root } from "../outside.ts";
import { decode, differenceIn } from "./decoders.ts";

export const LEVELS = ["fast", "default", "max"];

/** The options of `compress` that every kind of mesh is packed with. */
export const SETTINGS = [
  ...LEVELS.flatMap((level) => [{ level }, { level, reorder: true }]),
  { level: "fast", quantize: 20 },
  { level: "default", quantize: 11 },
  { level: "max", reorder: true, quantize: 14 },
];

/**
 * The sample of this name, from the cache or else from `make`, which gives its `bytes` and all but its `path` and
 * `expected`. Undefined if `make` gives nothing.
 */
export async function sampleOf({ tree, cache }, name, make) {
  const path = cache + name, note = `${path}.json`;
  if (!existsSync(note)) {
    const { bytes, ...sample } = await make() ?? {};
    if (bytes) {
      Deno.writeFileSync(path, bytes);
      sample.expected = await decode(tree, "mod.ts", { ...sample, path });
    }
    // The note appears last and whole, so an interrupted run leaves nothing that a later one would trust.
    Deno.writeTextFileSync(`${note}.${Deno.pid}`, JSON.stringify(sample));
    Deno.renameSync(`${note}.${Deno.pid}`, note);
  }
  const sample = JSON.parse(Deno.readTextFileSync(note));
  return sample.expected && { ...sample, path };
}

/** The sample for a container with these options. `pack` is given them, and gives the bytes or nothing. */
export function containerOf(release, source, options, pack) {
  const name = `${source}.${JSON.stringify(options).match(/[\w-]+/g).join("_")}.mpk`;
  return sampleOf(release, name, async () => {
    const bytes = await pack({ ...options, onWarning() {} });
    if (!bytes) return undefined;
    const codecs = [...new Set((await release.api.summarize(bytes)).sections.map(({ codec }) => codec))].sort();
    // The small decoder is for what the two lower levels choose, with the order kept.
    const isLite = options.level !== "max" && !options.reorder && !options.codecs;
    const entries = ["mod.ts", "decode.ts", ...isLite ? ["decode_lite.ts"] : []];
    return { bytes, kind: "container", codecs, entries, options };
  });
}

/** Asserts that today's code decodes every sample as the release did, and returns the samples. */
export async function assertHeld(samples) {
  const held = [], differences = [];
  for await (const sample of samples) {
    for (const entry of sample.entries) differences.push(await differenceIn(root, entry, sample));
    held.push(sample);
  }
  assert.deepEqual(differences.filter(Boolean), []);
  assert.ok(held.length > 0, "the release wrote nothing");
  console.log(`${held.length} files, with ${[...new Set(held.flatMap(({ codecs }) => codecs))].sort().join(" ")}`);
  return held;
}
