// Seeded damage and real kills. Whatever happens to a series, no wrong step comes out of it.

import { appendFile, compress, readSeries, writeFile } from "../../mod.ts";
import { forAnyMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { MESHPACK } from "../cli/shell.ts";
import { lossesOf, runOf } from "../container/damage.ts";
import { GOLDEN } from "../golden_files.ts";
import { assertSameBits } from "../io.ts";
import { hexBlock } from "../meshes.ts";
import { inFolder } from "../outside.ts";
import { seeded } from "../random.ts";

const stepsOf = async (bytes) => Array.fromAsync(await readSeries(bytes, { onWarning() {} }));

Deno.test("version 2 gives no wrong step, and a flipped bit costs a key interval at most", async () => {
  const steps = runOf(12, hexBlock(3)),
    { flip } = await lossesOf(await compress(steps, { keyInterval: 4 }), steps, 600, 2);
  assert.deepEqual(flip.filter((lost) => lost > 4), []);
});

Deno.test("version 1 gives no wrong step", async () => {
  for (const name of ["series.fast.mpk", "moving.default.mpk"]) {
    const bytes = Deno.readFileSync(GOLDEN + name), steps = await stepsOf(bytes);
    const { cut } = await lossesOf(bytes, steps, 150, 3);
    assert.ok(cut.some((lost) => lost < steps.length), name);
  }
});

Deno.test("an append that stops at a seeded byte leaves the old steps, and the next append mends the file", () =>
  inFolder(async (folder) => {
    const steps = runOf(6, hexBlock(3)), path = `${folder}/run.mpk`, random = seeded(4);
    const before = await compress(steps.slice(0, 3));
    await Deno.writeFile(path, before);
    await appendFile(path, steps.slice(3));
    const after = await Deno.readFile(path);
    for (let i = 0; i < 300; i++) {
      const stopped = after.subarray(0, before.length + Math.floor(random() * (after.length - before.length)));
      assertSameBits(await stepsOf(stopped), steps.slice(0, 3));
      if (i % 10 > 0) continue;
      await Deno.writeFile(path, stopped);
      await appendFile(path, steps.slice(3), { onWarning() {} });
      assert.deepEqual(await Deno.readFile(path), after);
    }
  }));

Deno.test("kill -9 while the file grows leaves the old steps or all, and appends at once lose none", () =>
  inFolder(async (folder) => {
    const steps = runOf(42, hexBlock(10)), path = `${folder}/run.mpk`, random = seeded(5);
    const before = await compress(steps.slice(0, 2)), size = (await compress(steps)).length;
    await writeFile(`${folder}/more.mpk`, steps.slice(2));
    const args = [...MESHPACK.slice(1), "convert", `${folder}/more.mpk`, path, "--append"];
    const start = () => new Deno.Command(MESHPACK[0], { args, stderr: "null" }).spawn();
    for (let i = 0; i < 6; i++) {
      await Deno.writeFile(path, before);
      const child = start(), goal = before.length + 0.8 * random() * (size - before.length);
      let isOver = false;
      const over = child.status.then(() => isOver = true);
      while (!isOver && (await Deno.stat(path)).size <= goal);
      if (!isOver) child.kill("SIGKILL");
      await over;
      const left = await stepsOf(await Deno.readFile(path));
      assertSameBits(left, left.length > 2 ? steps : steps.slice(0, 2));
    }
    await Deno.writeFile(path, before);
    assert.deepEqual(await Promise.all([start(), start()].map(async ({ status }) => (await status).code)), [0, 0]);
    assertSameBits(await stepsOf(await Deno.readFile(path)), [...steps, ...steps.slice(2)]);
  }));

Deno.test("verify passes for any mesh, whatever is asked", () =>
  forAnyMesh(120, async (mesh, seed) => {
    await compress([mesh, mesh], {
      verify: true,
      reorder: seed % 2 === 1,
      quantize: seed % 3 ? undefined : 1 + seed % 20,
    });
  }));
