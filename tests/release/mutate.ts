// Shows that the samples guard the decoders. Each of mutations.ts is made in a copy of the source, which must then
// fail on a generated sample with that codec. The table also says whether tests/golden_test.ts would have noticed.
//
//   deno run -A tests/release/mutate.ts [CODEC...]

import { fileURLToPath } from "node:url";
import { inFolder, root, run } from "../outside.ts";
import { generatedSamples, indexSamples } from "./generated.ts";
import { MUTATIONS } from "./mutations.ts";
import { RELEASES, succeed, withRelease } from "./releases.ts";

const DECODE = fileURLToPath(new URL("first_difference.ts", import.meta.url));
/** A decoder that has lost its way may not end. */
const SECONDS = "120";

/** The first of the samples that the tree decodes wrongly, or "". It takes a new process to load the tree afresh. */
function firstDifference(tree, samples) {
  Deno.writeTextFileSync(tree + "samples.json", JSON.stringify(samples));
  return succeed("timeout", [SECONDS, Deno.execPath(), "run", "-A", DECODE, tree]).trim();
}

function passesGoldens(tree) {
  const test = ["test", "-A", "--no-check", "--filter", "through decode.ts", "tests/golden_test.ts"];
  const { code, stdout } = run("timeout", [SECONDS, Deno.execPath(), ...test], { cwd: tree });
  return code === 0 && !/\b0 passed/.test(stdout);
}

function tryMutations(tree, samples) {
  succeed("bash", ["-c", 'git ls-files -z | xargs -0 cp --parents -t "$0"', tree], { cwd: root });
  if (!passesGoldens(tree)) throw new Error("the golden files fail without a mutation");
  console.log("| Codec | File | From | To | Caught by | Golden files |\n| - | - | - | - | - | - |");
  for (const [codec, file, from, to] of MUTATIONS) {
    if (Deno.args.length > 0 && !Deno.args.includes(codec)) continue;
    const path = `${tree}codecs/${file}`, source = Deno.readTextFileSync(path);
    if (source.split(from).length !== 2) throw new Error(`${file} does not have "${from}" once; mend mutations.ts`);
    Deno.writeTextFileSync(path, source.replace(from, to));
    const caught = firstDifference(tree, samples.filter(({ codecs }) => codecs.includes(codec)));
    const row = [codec, file, from, to, caught || "MISSED", passesGoldens(tree) ? "missed" : "caught"];
    console.log(`| ${row.join(" | ")} |`);
    if (!caught) Deno.exitCode = 1;
    Deno.writeTextFileSync(path, source);
  }
}

await withRelease(RELEASES.at(-1), async (release) => {
  const samples = [
    ...await Array.fromAsync(generatedSamples(release)),
    ...await Array.fromAsync(indexSamples(release)),
  ];
  const sizeOf = ({ path }) => Deno.statSync(path).size;
  await inFolder((folder) => tryMutations(folder + "/", samples.sort((a, b) => sizeOf(a) - sizeOf(b))));
});
