import { appendFile, compress, readSeries, Registry, registry, summarize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { GOLDEN } from "../golden_files.ts";
import { assertSameBits } from "../io.ts";
import { scramble, sheet, tetBlock } from "../meshes.ts";
import { inFolder } from "../outside.ts";
import { runOf } from "./damage.ts";

const stepsOf = async (bytes, options) => Array.fromAsync(await readSeries(bytes, options));
const sectionsOf = async (bytes) => (await summarize(bytes)).sections;

for (const [options, mesh] of [[{}], [{ reorder: true, quantize: 12 }, scramble(tetBlock(2))]]) {
  Deno.test(`steps appended one by one are coded as if all came at once, with ${JSON.stringify(options)}`, () =>
    inFolder(async (folder) => {
      const steps = runOf(6, mesh),
        path = `${folder}/run.mpk`,
        whole = await compress(steps, { ...options, keyInterval: 4 });
      let before = new Uint8Array();
      for (const step of steps) {
        await appendFile(path, step, { ...options, verify: true, keyInterval: step.time === 0 ? 4 : undefined });
        const after = await Deno.readFile(path);
        assert.deepEqual(after.subarray(0, before.length), before);
        before = after;
      }
      assert.deepEqual(await sectionsOf(before), await sectionsOf(whole));
      assertSameBits(await stepsOf(before), await stepsOf(whole));
    }));
}

Deno.test("an append that failed or was killed leaves the steps that were there, and the next one goes on", () =>
  inFolder(async (folder) => {
    const steps = runOf(5), path = `${folder}/run.mpk`, before = await compress(steps.slice(0, 2)), warnings = [];
    const onWarning = (message) => warnings.push(message);
    await Deno.writeFile(path, before);
    await assert.rejects(appendFile(path, [...steps.slice(2), { ...steps[0], points: new Float32Array(1) }]));
    assert.deepEqual(await Deno.readFile(path), before);

    await appendFile(path, runOf(3, sheet(9), 2));
    await Deno.truncate(path, (await Deno.stat(path)).size - 5);
    assertSameBits(await stepsOf(await Deno.readFile(path), { onWarning }), steps.slice(0, 2));
    await appendFile(path, steps.slice(2), { onWarning });
    assertSameBits(await stepsOf(await Deno.readFile(path), { strict: true }), steps);
    await appendFile(path, steps[4], { onWarning });
    assert.match(warnings.join("\n"), /^(.*did not finish.*\n){2}.*already reaches time 4.*$/);
  }));

Deno.test("a damaged file, or one that is no container, is not appended to", () =>
  inFolder(async (folder) => {
    const steps = runOf(2), bytes = await compress(steps), path = `${folder}/run.mpk`;
    for (const bad of [bytes.subarray(0, -1), bytes.with(30, ~bytes[30]), new TextEncoder().encode("notes")]) {
      await Deno.writeFile(path, bad);
      await assert.rejects(appendFile(path, steps[1]), /run\.mpk: .*(damaged|does not start as)/);
      assert.deepEqual(await Deno.readFile(path), bad);
    }
  }));

Deno.test("version 1 is appended to without recoding", () =>
  inFolder(async (folder) => {
    const old = await Deno.readFile(GOLDEN + "series.max.mpk"), path = `${folder}/run.mpk`, steps = await stepsOf(old);
    const next = { ...steps.at(-1), time: 1e9 };
    await Deno.writeFile(path, old);
    await appendFile(path, next, { level: "fast", verify: true });
    const bytes = await Deno.readFile(path);
    assertSameBits(await stepsOf(bytes), [...steps, next]);
    assert.deepEqual(await sectionsOf(bytes), await sectionsOf(old));
  }));

Deno.test("verify catches a codec that does not give back what it took", async () => {
  const deflate = registry.codec("deflate"), steps = runOf(3);
  const decode = (encoding, values, ...rest) => {
    deflate.decode(encoding, values, ...rest);
    if (values[5] === -7) values[5] = 7;
  };
  const options = { registry: new Registry().register(registry.format("mpk"), { ...deflate, decode }), verify: true };
  await compress(steps, options);
  steps[2].fields[0].values[5] = -7;
  await assert.rejects(
    compress(steps, options),
    /step 2 does not decode to .*: row 5 of field "heat" is -7 in the first/,
  );
});
