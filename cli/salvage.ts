// `convert --salvage`: the whole steps of a damaged container, and a report of the rest.

import { MeshError, plural } from "../core/errors.ts";
import type { Steps } from "../core/plugins/write.ts";
import { salvageSeries } from "../mod.ts";
import { type Args, whole } from "./args.ts";
import { openSource } from "./input.ts";
import { say } from "./terminal.ts";

const MAX_FAULTS = 20;

export async function salvageSteps(args: Args, path: string): Promise<{ steps: Steps; isDamaged: boolean }> {
  const { source, options } = await openSource(args, path), step = whole(args, "step", 0);
  const series = await salvageSeries(source, options), { faults, lost, length } = series;
  const tell = (message: string): void => say(`meshpack: ${options.name}: ${message}`);
  faults.slice(0, MAX_FAULTS).forEach(tell);
  if (faults.length > MAX_FAULTS) tell(`and ${plural(faults.length - MAX_FAULTS, "more fault")}`);
  if (lost.length > 0) {
    tell(`${lost.length > 1 ? "steps" : "step"} ${ranges(lost)} of ${length}, counted from 0, cannot be salvaged`);
  }
  if (lost.length === length) throw new MeshError("no step is whole, so nothing is written", { file: options.name });
  if (faults.length > 0) tell(`${plural(length - lost.length, "step is", "steps are")} whole`);
  return {
    steps: step === undefined && length > 1 ? series : await series.step(step ?? 0),
    isDamaged: faults.length > 0,
  };
}

/** Ascending numbers as "3, 5 to 9". */
function ranges(numbers: readonly number[]): string {
  const firsts = numbers.filter((n, i) => numbers[i - 1] !== n - 1),
    lasts = numbers.filter((n, i) => numbers[i + 1] !== n + 1);
  return firsts.map((first, i) => first === lasts[i] ? first : `${first} to ${lasts[i]}`).join(", ");
}
