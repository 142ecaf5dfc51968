// The flags that say how a container is made.

import type { Level } from "../core/plugins/codec.ts";
import { quote } from "../core/errors.ts";
import { checkOptions } from "../container/options.ts";
import { type CompressOptions, type Quantization, registry } from "../mod.ts";
import { type Args, type Flag, has, text, UsageError, whole } from "./args.ts";
import { asUsage } from "./input.ts";

export const PACKING_FLAGS: readonly Flag[] = [
  { name: "level", value: "LEVEL", description: "fast, default or max: how hard to look for a small encoding" },
  { name: "reorder", description: "let points and cells be renumbered, and cells be rotated" },
  {
    name: "permutations",
    value: "FILE.npz",
    description: "with --reorder, save the old number of each point and cell",
  },
  {
    name: "quantize",
    value: "[FIELD=]BITS",
    description: "round the points, or a field, to 1 to 32 bits; may be repeated",
  },
  { name: "codec", value: "NAME", description: "use this codec wherever it applies; may be repeated" },
  { name: "key-interval", value: "N", description: "start every Nth time step afresh, for quick access (16)" },
];

/** The options that the flags give, checked. `isContainer` says whether the output is one. */
export function packingOptions(args: Args, isContainer: boolean): CompressOptions {
  const stray = ["level", "codec", "key-interval", "verify", "append"].find((name) => has(args, name));
  if (stray && !isContainer) throw new UsageError(`--${stray} applies only where the output is a container (.mpk)`);
  if (has(args, "permutations") && !has(args, "reorder")) throw new UsageError("--permutations needs --reorder");
  const options = {
    level: text(args, "level") as Level | undefined,
    reorder: has(args, "reorder"),
    quantize: args.flags.quantize && quantization(args.flags.quantize),
    codecs: args.flags.codec?.map((name) => asUsage(() => registry.codec(name)).name),
    keyInterval: whole(args, "key-interval", 1),
    verify: has(args, "verify"),
  };
  asUsage(() => checkOptions(options));
  return options;
}

function quantization(requests: readonly string[]): Quantization {
  const fields = new Map<string, number>();
  let points: number | undefined;
  for (const request of requests) {
    const [, name, bits] = /^(?:(.*)[=:])?(\d+)$/s.exec(request) ?? [];
    if (!bits) throw new UsageError(`--quantize takes BITS or FIELD=BITS, not ${quote(request)}`);
    if (name === undefined) points = Number(bits);
    else fields.set(name, Number(bits));
  }
  return { points, fields: Object.fromEntries(fields) };
}
