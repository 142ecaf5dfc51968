// Series to damage, seeded ways to damage them, and the check that salvage gives no wrong step.

import { createMesh, MeshError, salvageSeries } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { hexBlock } from "../meshes.ts";
import { seeded } from "../random.ts";

/** Steps that share their geometry, a set and a field, and have a field that only earlier steps predict. */
export function runOf(length, mesh = hexBlock(4), from = 0) {
  const count = mesh.points.length / 3;
  return Array.from({ length }, (_, i) => {
    const random = seeded(0), time = from + i;
    const fields = [
      { name: "heat", values: Float32Array.from({ length: count }, () => 1 + random() + time * 1e-5) },
      { name: "zone", values: Uint8Array.from({ length: count }, () => 4 * random()) },
    ];
    return createMesh({ ...mesh, time, fields, sets: [{ name: "inlet", kind: "point", members: [1, 2, 7] }] });
  });
}

const below = (random, limit) => Math.floor(random() * limit);

export const DAMAGE = {
  flip: (bytes, at, random) => bytes.with(at, bytes[at] ^ 1 << below(random, 8)),
  cut: (bytes, at) => bytes.subarray(0, at),
  hole: (bytes, at, random) =>
    Uint8Array.from([...bytes.subarray(0, at), ...bytes.subarray(at + 1 + below(random, 300))]),
  insertion: (bytes, at, random) =>
    Uint8Array.from([...bytes.subarray(0, at), below(random, 256), ...bytes.subarray(at)]),
  sector: (bytes, at) => bytes.slice().fill(0x55, at, at + 512),
};

/** The numbers of the steps that salvage gives, each checked against the original. The damage must be reported. */
export async function salvaged(bytes, steps) {
  const series = await salvageSeries(bytes).catch((error) => assert.ok(error instanceof MeshError, error));
  if (!series) return [];
  assert.notDeepEqual(series.faults, []);
  const whole = [...Array(series.length).keys()].filter((step) => !series.lost.includes(step));
  assertSameBits(await Array.fromAsync(series), whole.map((step) => steps[step]));
  if (series.length < steps.length) assert.match(series.faults.join(), new RegExp(`a step ${series.length} or later`));
  return whole;
}

/** Damages a file in each way in turn, and gives the number of steps that each case loses, by the kind of damage. */
export async function lossesOf(bytes, steps, cases, seed) {
  const random = seeded(seed),
    kinds = Object.keys(DAMAGE),
    losses = Object.fromEntries(kinds.map((kind) => [kind, []]));
  for (let i = 0; i < cases; i++) {
    const kind = kinds[i % kinds.length], damaged = DAMAGE[kind](bytes, below(random, bytes.length), random);
    losses[kind].push(steps.length - (await salvaged(damaged, steps)).length);
  }
  return losses;
}
