// One conversion: inputs to one output.

import { existsSync, statSync } from "node:fs";
import { sameBits } from "../core/arrays/arrays.ts";
import type { Steps, WriteOptions } from "../core/plugins/write.ts";
import { compress, type CompressOptions, createMesh, type FieldInit, type OutputOptions, readSeries } from "../mod.ts";
import { type Args, has, text } from "./args.ts";
import { commonOptions } from "./input.ts";
import { appendSteps, formatOf, writeSteps } from "./output.ts";
import { packingOptions } from "./packing.ts";
import { readingOf } from "./reading.ts";
import { salvageSteps } from "./salvage.ts";
import { withSteps } from "./steps.ts";

/** The bytes that were read and written. */
export interface Sizes {
  read: number;
  written: number;
}

/** Converts the inputs, which are the steps of a series if there are several. `isDamaged` is for `--salvage`. */
export async function convert(
  args: Args,
  inputs: readonly string[],
  output: string,
  target: OutputOptions & WriteOptions = {},
): Promise<Sizes & { isDamaged?: boolean }> {
  const write = (steps: Steps): Promise<number> => convertSteps(args, steps, output, target);
  const salvaged = has(args, "salvage") ? await salvageSteps(args, inputs[0]) : undefined;
  const canRestart = output !== "-" && (!existsSync(output) || statSync(output).isFile());
  const written = await (salvaged ? write(salvaged.steps) : withSteps(args, inputs, canRestart, write));
  return { read: readingOf(args).size, written, isDamaged: salvaged?.isDamaged };
}

/** Returns the number of bytes written. */
async function convertSteps(
  args: Args,
  steps: Steps,
  output: string,
  target: OutputOptions & WriteOptions,
): Promise<number> {
  const isContainer = formatOf(args, output).name === "mpk";
  const permutations: FieldInit[] = [], options = packingOptions(args, isContainer);
  if (has(args, "permutations")) options.onReorder = collector(permutations);
  if (!isContainer && options.quantize === "auto") {
    // This rounding needs no container, and depends on the output: glTF has integers for it.
    target = { ...target, quantize: "auto" };
    delete options.quantize;
  }
  if (!isContainer && (options.reorder || options.quantize || options.tolerance)) {
    // The codecs know the best order, so the mesh takes a trip through a container.
    const series = await readSeries(await compress(steps, { ...await commonOptions(args, output), ...options }));
    steps = series.length > 1 ? series : await series.step(0);
  }
  const written = has(args, "append")
    ? await appendSteps(args, output, steps, options)
    : await writeSteps(args, output, steps, { ...isContainer && options, ...target });
  if (has(args, "permutations")) {
    const mesh = createMesh({ points: [], fields: permutations });
    await writeSteps(args, text(args, "permutations")!, mesh, { format: "npz" });
  }
  return written;
}

/** Adds the permutations to `fields`, and again with the step's number wherever they change. */
function collector(fields: FieldInit[]): CompressOptions["onReorder"] {
  let last: Uint32Array[] = [];
  return ({ points, cells, rotations }, step) => {
    const arrays = [points, cells, rotations];
    if (step > 0 && arrays.every((array, i) => sameBits(array, last[i]))) return;
    last = arrays;
    ["point_order", "cell_order", "rotations"].forEach((name, i) => {
      fields.push({ name: step > 0 ? `${name}_${step}` : name, location: "mesh", values: arrays[i] });
    });
  };
}
