// Seeded trials of archives, for the slow tests and the benchmark. Each throws if a wrong byte comes out.

import { basename } from "node:path";
import { isText } from "../../archive/finder/text/tokens.ts";
import { appendToArchive } from "../../mod.ts";
import { assert } from "../assert.ts";
import { MESHPACK } from "../cli/shell.ts";
import { mutateBytes } from "../fuzz/mutate.ts";
import { inFolder } from "../outside.ts";
import { below, seeded } from "../random.ts";
import { DAMAGES, survivorsOf } from "./damage.ts";
import { entriesOf, noise, packed, runFiles, trip } from "./trip.ts";

/** Packs each of the named bytes with `count` mutations of them, and gives the number of files that came back. */
export async function mutationTrials(files, count, options = {}) {
  const random = seeded(1);
  let total = 0;
  for (const [path, bytes] of files) {
    const mutated = Array.from(
      { length: count },
      () => mutateBytes(bytes, random, bytes.length < 1e5 && isText(bytes)),
    );
    const named = [bytes, ...mutated].map((bytes, i) => [`${i}/${basename(path)}`, bytes]);
    await trip(Object.fromEntries(named), options).catch((cause) => Promise.reject(new Error(path, { cause })));
    total += named.length;
  }
  return total;
}

/** For each kind of damage, how many of 48 members salvage lost in each trial. */
export async function damageTrials(count) {
  const files = await runFiles(40, undefined, 8), random = seeded(2), losses = {};
  for (let i = 0; i < 8; i++) files[`notes/${i}`] = noise(200, i);
  const bytes = await packed(files);
  for (const [kind, damage] of Object.entries(DAMAGES)) {
    losses[kind] = [];
    for (let i = 0; i < (kind === "flip" ? count : count / 4); i++) {
      const damaged = damage(bytes, below(random, bytes.length), random);
      if (i % 4 === 0) await survivorsOf(damaged, files, false);
      losses[kind].push(48 - (await survivorsOf(damaged, files, true)).length);
    }
  }
  return losses;
}

/** Kills the command once an append has reached a seeded size. For each trial: whether it was stopped short. */
export function killTrials(count) {
  return inFolder(async (folder) => {
    const files = await runFiles(40, undefined, 5), names = Object.keys(files), entries = entriesOf(files);
    const path = `${folder}/a.mpk`, random = seeded(3), options = { level: "fast", onWarning() {} }, outcomes = [];
    const before = await packed(entries.slice(0, 2), options), { length } = await packed(files, options);
    Deno.mkdirSync(`${folder}/run`);
    for (const { name, content } of entries.slice(2)) Deno.writeFileSync(`${folder}/${name}`, content);
    const args = [...MESHPACK.slice(1), "pack", "run", "-o", path, "--append", "--level", "fast"];
    while (outcomes.length < count) {
      Deno.writeFileSync(path, before);
      const child = new Deno.Command(MESHPACK[0], { args, cwd: folder, stderr: "null" }).spawn();
      const goal = before.length + random() * (length - before.length);
      let isOver = false;
      const over = child.status.then(() => isOver = true);
      while (!isOver && (await Deno.stat(path)).size <= goal) await new Promise((resolve) => setTimeout(resolve, 1));
      if (!isOver) child.kill("SIGKILL");
      await over;
      const after = Deno.readFileSync(path), isShort = (await survivorsOf(after, files)).length === 2;
      assert.deepEqual(after.subarray(0, before.length), before);
      if (isShort) await appendToArchive(path, entries, options);
      assert.deepEqual(await survivorsOf(Deno.readFileSync(path), files), names);
      outcomes.push(isShort);
    }
    return outcomes;
  });
}
