// For mutate.ts: prints the name of the first sample in TREE/samples.json that TREE decodes wrongly.

import { basename } from "node:path";
import { root } from "../outside.ts";
import { differenceIn } from "./decoders.ts";

const [tree] = Deno.args;
for (const sample of JSON.parse(Deno.readTextFileSync(tree + "samples.json"))) {
  if (!await differenceIn(tree, "mod.ts", sample)) continue;
  // A sample that fails without the mutation would prove nothing.
  const difference = await differenceIn(root, "mod.ts", sample);
  if (difference) throw new Error(difference);
  console.log(basename(sample.path));
  break;
}
