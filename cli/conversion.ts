// One conversion: inputs to one output.

import { sameBits } from "../core/arrays/arrays.ts";
import { MeshError, plural } from "../core/errors.ts";
import type { Steps } from "../core/plugins/write.ts";
import {
  compress,
  type CompressOptions,
  createMesh,
  type FieldInit,
  type Mesh,
  type OutputOptions,
  readSeries,
} from "../mod.ts";
import { type Args, has, text, whole } from "./args.ts";
import { commonOptions, openSteps } from "./input.ts";
import { formatOf, writeSteps } from "./output.ts";
import { packingOptions } from "./packing.ts";

/** The bytes that were read and written. */
export interface Sizes {
  read: number;
  written: number;
}

/** Converts the inputs, which are the steps of a series if there are several. */
export async function convert(
  args: Args,
  inputs: readonly string[],
  output: string,
  target: OutputOptions = {},
): Promise<Sizes> {
  const isContainer = formatOf(args, output).name === "mpk", sizes = { read: 0, written: 0 };
  const permutations: FieldInit[] = [], options = packingOptions(args, isContainer);
  if (has(args, "permutations")) options.onReorder = collector(permutations);
  let steps = await stepsOf(args, inputs, sizes);
  if (!isContainer && (options.reorder || options.quantize)) {
    // The codecs know the best order, so the mesh takes a trip through a container.
    const series = await readSeries(await compress(steps, { ...await commonOptions(args, output), ...options }));
    steps = series.length > 1 ? series : await series.step(0);
  }
  sizes.written = await writeSteps(args, output, steps, { ...isContainer && options, ...target });
  if (has(args, "permutations")) {
    const mesh = createMesh({ points: [], fields: permutations });
    await writeSteps(args, text(args, "permutations")!, mesh, { format: "npz" });
  }
  return sizes;
}

/** One mesh if there is but one, else steps that are read as they are needed. */
async function stepsOf(args: Args, inputs: readonly string[], sizes: Sizes): Promise<Steps> {
  const step = whole(args, "step", 0);
  const open = async (path: string): ReturnType<typeof openSteps> => {
    const series = await openSteps(args, path);
    sizes.read += series.size;
    return series;
  };
  if (inputs.length === 1) {
    const series = await open(inputs[0]);
    return series.length > 1 && step === undefined ? series : await series.step(step ?? 0);
  }
  if (step !== undefined) {
    let before = 0;
    for (const path of inputs) {
      const series = await open(path);
      if (step < before + series.length) return await series.step(step - before);
      before += series.length;
    }
    throw new MeshError(`there is no step ${step}; the files have ${plural(before, "step")}, counted from 0`);
  }
  return (async function* (): AsyncGenerator<Mesh> {
    for (const path of inputs) yield* await open(path);
  })();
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
