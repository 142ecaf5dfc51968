// The fields of solver runs under an error bound, beside ZFP and beside rounding followed by zstd. It needs the corpus.

import { basename } from "node:path";
import { bytesOf, typeOf } from "../../core/arrays/arrays.ts";
import { boundsOf } from "../../core/arrays/ranges.ts";
import { compress, readSeries } from "../../mod.ts";
import { assert } from "../assert.ts";
import { inFolder, root } from "../outside.ts";
import { geometricMean, markdown, watch } from "./measure.ts";
import { runs, stepsOfRun } from "./results.ts";

const PERCENT = 0.1;

const isResult = ({ location }) => location !== "mesh";

function boundOf(values) {
  const [least, greatest] = boundsOf(values, 1);
  return (greatest - least) * PERCENT / 100;
}

function byPeers(steps) {
  return inFolder((folder) => {
    const fields = Map.groupBy(steps.flatMap(({ fields }) => fields.filter(isResult)), (f) => f.location + f.name);
    const listing = [...fields.values()].map((versions, i) =>
      versions.map(({ values, components }, step) => {
        Deno.writeFileSync(`${folder}/${i}.${step}`, bytesOf(values));
        return [`${i}.${step}`, typeOf(values), components, boundOf(values)];
      })
    );
    Deno.writeTextFileSync(`${folder}/fields.json`, JSON.stringify(listing));
    return JSON.parse(watch("/usr/bin/python3", `${root}tests/bench/tolerance_peers.py`, folder).stdout);
  });
}

/** What the fields add to a container, with their descriptions. */
async function byMeshpack(steps, level) {
  const bytes = await compress(steps, { level, tolerance: `${PERCENT}%` }), series = await readSeries(bytes);
  for (const [step, { fields }] of steps.entries()) {
    (await series.step(step)).fields.forEach(({ values }, i) => {
      const given = fields[i].values, bound = boundOf(given);
      assert.ok(values.every((value, at) => Math.abs(value - given[at]) <= bound));
    });
  }
  const bare = steps.map((step) => ({ ...step, fields: step.fields.filter((field) => !isResult(field)) }));
  return bytes.length - (await compress(bare, { level })).length;
}

export async function benchTolerance() {
  const rows = [];
  for (const tarball of runs()) {
    const steps = await stepsOfRun(tarball), peers = await byPeers(steps);
    const ours = [await byMeshpack(steps, "default"), await byMeshpack(steps, "max")];
    const shares = ours.map((size) => size / Math.min(...peers));
    rows.push({ name: basename(tarball, ".tar.xz"), sizes: [...peers, ...ours], shares });
  }
  if (rows.length === 0) return "The corpus is missing.";
  const means = [0, 1].map((k) => geometricMean(rows.map(({ shares }) => shares[k]))), share = (x) => x.toFixed(3);
  return markdown([
    "Run",
    "ZFP",
    "Rounding, zstd -19",
    "default",
    "max",
    "default, of the better",
    "max, of the better",
  ], [
    ...rows.map(({ name, sizes, shares }) => [name, ...sizes.map((n) => n.toLocaleString("en")), ...shares.map(share)]),
    ["Geometric mean", "", "", "", "", ...means.map(share)],
  ]);
}
