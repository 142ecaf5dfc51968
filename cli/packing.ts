// The flags that say how a container is made.

import type { Level } from "../core/plugins/codec.ts";
import { quote } from "../core/errors.ts";
import { AUTO_BITS } from "../core/geometry/binary_grid.ts";
import { checkOptions } from "../container/options.ts";
import { type CompressOptions, type Quantization, registry, type Tolerance, type Tolerances } from "../mod.ts";
import { type Args, type Flag, has, text, UsageError, whole } from "./args.ts";
import { asUsage } from "./input.ts";
import { say } from "./terminal.ts";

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
    description: "round the points, or a field, to 1 to 32 bits; may be repeated. Or auto, for game assets",
  },
  {
    name: "tolerance",
    value: "[FIELD=]ERROR[%]",
    description: "let a field, or all float fields, move by at most this, or this share of its range; may be repeated",
  },
  { name: "codec", value: "NAME", description: "use this codec wherever it applies; may be repeated" },
  { name: "key-interval", value: "N", description: "start every Nth time step afresh, for quick access (16)" },
];

/** The options that the flags give, checked. `isContainer` says whether the output is one, which all but the flags `anywhere` need. */
export function packingOptions(args: Args, isContainer: boolean, anywhere: string[] = []): CompressOptions {
  const stray = ["level", "codec", "key-interval", "verify", "append"].find((name) =>
    has(args, name) && !anywhere.includes(name)
  );
  if (stray && !isContainer) throw new UsageError(`--${stray} applies only where the output is a container (.mpk)`);
  if (has(args, "permutations") && !has(args, "reorder")) throw new UsageError("--permutations needs --reorder");
  const options = {
    level: text(args, "level") as Level | undefined,
    reorder: has(args, "reorder"),
    quantize: args.flags.quantize && quantization(args.flags.quantize),
    tolerance: args.flags.tolerance && tolerances(args.flags.tolerance),
    codecs: args.flags.codec?.map((name) => asUsage(() => registry.codec(name)).name),
    keyInterval: whole(args, "key-interval", 1),
    verify: has(args, "verify"),
  };
  if (options.quantize === "auto" && options.tolerance) {
    throw new UsageError("--quantize auto does not go with --tolerance");
  }
  asUsage(() => checkOptions(options));
  return options;
}

/** Says what `--quantize auto` does, if it is given. */
export function announceRounding(args: Args): void {
  if (text(args, "quantize") !== "auto" || has(args, "quiet")) return;
  const { position, texcoord, normal, rotation, translation } = AUTO_BITS;
  say(
    `quantizing: positions to ${position} bits on a grid for each mesh, texture coordinates to ${texcoord}, normals, ` +
      `tangents, colours and weights to ${normal}, rotations to ${rotation}, translations and scales to ${translation}; ` +
      "keyframes that interpolation gives back may go",
  );
}

function quantization(requests: readonly string[]): Quantization | "auto" {
  if (requests.every((request) => request === "auto")) return "auto";
  if (requests.includes("auto")) throw new UsageError("--quantize auto does not go with another --quantize");
  const fields = new Map<string, number>();
  let points: number | undefined;
  for (const request of requests) {
    const [, name, bits] = /^(?:(.*)[=:])?(\d+)$/s.exec(request) ?? [];
    if (!bits) throw new UsageError(`--quantize takes BITS, FIELD=BITS or auto, not ${quote(request)}`);
    if (name === undefined) points = Number(bits);
    else fields.set(name, Number(bits));
  }
  return { points, fields: Object.fromEntries(fields) };
}

function tolerances(requests: readonly string[]): Tolerances {
  const fields = new Map<string, Tolerance>();
  let all: Tolerance | undefined;
  for (const request of requests) {
    const [, name, amount, percent] = /^(?:(.*)=)?((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%?)$/is.exec(request) ?? [];
    if (!amount) throw new UsageError(`--tolerance takes [FIELD=]ERROR[%], as 0.1% or p=1e-3, not ${quote(request)}`);
    const tolerance: Tolerance = percent ? `${Number(amount)}%` : Number(amount);
    if (name === undefined) all = tolerance;
    else fields.set(name, tolerance);
  }
  return { all, fields: Object.fromEntries(fields) };
}
