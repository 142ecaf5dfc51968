// The steps that the inputs of a conversion make, in the order of their times if they all carry one.

import { MeshError, plural } from "../core/errors.ts";
import { amend } from "../core/mesh/deferred.ts";
import { timeOf } from "../core/mesh/mesh.ts";
import type { Steps } from "../core/plugins/write.ts";
import type { Mesh, OpenSeries } from "../mod.ts";
import { type Args, has, whole } from "./args.ts";
import { openSteps } from "./input.ts";
import { say } from "./terminal.ts";

/** Where a step is to be found. */
interface Place {
  path: string;
  step: number;
  time: number;
}

class OutOfOrder extends Error {}

/**
 * Gives `use` one mesh if there is but one, else steps that are read as they are needed. Only a file's contents tell
 * its time, and names are mostly in order. So if `use` can start again, the inputs are first tried as they come.
 */
export async function withSteps<T>(
  args: Args,
  inputs: readonly string[],
  canRestart: boolean,
  use: (steps: Steps) => Promise<T>,
): Promise<T> {
  const step = whole(args, "step", 0);
  if (inputs.length === 1) {
    const series = await openSteps(args, inputs[0]);
    if (series.length > 1 && step === undefined) return await use(series);
    const mesh = await series.step(step ?? 0);
    return await use(has(args, "append") ? asStep(mesh) : mesh);
  }
  try {
    if (canRestart && step === undefined) return await use(asTheyCome(args, inputs));
  } catch (error) {
    if (!(error instanceof OutOfOrder)) throw error;
  }
  const places = await survey(args, inputs);
  if (step === undefined) return await use(meshesAt(args, places));
  if (step < places.length) return await use(await (await openSteps(args, places[step].path)).step(places[step].step));
  throw new MeshError(`there is no step ${step}; the files have ${plural(places.length, "step")}, counted from 0`);
}

/** A mesh that joins a series, with any time that it has only as a field. */
function asStep(mesh: Mesh): Mesh {
  const time = timeOf(mesh);
  return time === mesh.time ? mesh : amend(mesh, { time });
}

async function* asTheyCome(args: Args, inputs: readonly string[]): AsyncGenerator<Mesh> {
  let latest = -Infinity;
  for (const path of inputs) {
    for await (const given of await openSteps(args, path)) {
      const mesh = asStep(given);
      if (mesh.time! < latest) throw new OutOfOrder();
      if (mesh.time! > latest) latest = mesh.time!;
      yield mesh;
    }
  }
}

/** Reads every step for its time, and gives them all in the order in which they belong. */
async function survey(args: Args, inputs: readonly string[]): Promise<Place[]> {
  const places: Place[] = [];
  for (const path of inputs) {
    let step = 0;
    for await (const mesh of await openSteps(args, path)) {
      places.push({ path, step: step++, time: timeOf(mesh) ?? NaN });
    }
  }
  const timeless = places.find(({ time }) => Number.isNaN(time));
  if (!timeless) return places.sort((a, b) => a.time - b.time);
  const timed = places.filter(({ time }) => !Number.isNaN(time));
  if (timed.some(({ time }, i) => time < timed[i - 1]?.time)) {
    say(`meshpack: warning: ${timeless.path} has no time, so the steps go by their names, and not by their times`);
  }
  return places;
}

async function* meshesAt(args: Args, places: readonly Place[]): AsyncGenerator<Mesh> {
  let series: OpenSeries | undefined;
  for (const [i, { path, step }] of places.entries()) {
    if (path !== places[i - 1]?.path) series = await openSteps(args, path);
    yield asStep(await series!.step(step));
  }
}
