import { salvageRecords } from "../../container/record_salvage.ts";
import { appendToArchive, unpack } from "../../mod.ts";
import { bytesSource } from "../../plugin.ts";
import { assert } from "../assert.ts";
import { inFolder } from "../outside.ts";
import { below, seeded } from "../random.ts";
import { DAMAGES, survivorsOf } from "./damage.ts";
import { entriesOf, packed, runFiles } from "./trip.ts";

const files = await runFiles(20, undefined, 5), names = Object.keys(files), options = { level: "fast" };
const whole = await packed(files, options);

Deno.test("an append goes on with the run, changes no earlier byte, and counts only once it is complete", () =>
  inFolder(async (folder) => {
    const path = `${folder}/a.mpk`, entries = entriesOf(files);
    await appendToArchive(path, entries.slice(0, 17), options);
    const before = Deno.readFileSync(path);
    await appendToArchive(path, entries, { ...options, onWarning: assert.fail });
    const after = Deno.readFileSync(path);
    assert.deepEqual(after.subarray(0, before.length), before);
    assert.deepEqual((await unpack(after)).members.map(({ step }) => step), [...names.keys()]);
    assert.deepEqual(await survivorsOf(after, files), names);

    Deno.writeFileSync(path, after.subarray(0, -30));
    assert.deepEqual(await survivorsOf(Deno.readFileSync(path), files), names.slice(0, 17));
    await appendToArchive(path, entries, options);
    assert.deepEqual(Deno.readFileSync(path), after);
  }));

Deno.test("a member is decoded without the steps that it does not depend on", async () => {
  const { members } = await unpack(whole), start = members.slice(0, 5).reduce((sum, { stored }) => sum + stored, 0);
  const damaged = whole.slice().fill(0, start, start + 40);
  const survivors = await survivorsOf(damaged, files);
  assert.deepEqual(survivors.slice(-4), names.slice(16));
  assert.ok(survivors.length < names.length);
});

Deno.test("salvage tells of damage, and a flipped bit in the arrays costs nothing", async () => {
  const random = seeded(1), damaged = DAMAGES.flip(whole, whole.length >> 2, random);
  assert.deepEqual((await unpack(whole, { salvage: true })).faults, []);
  assert.equal((await unpack(damaged, { salvage: true })).faults.length, 1);
  assert.deepEqual(await survivorsOf(damaged, files, true), names);
  for (const damage of Object.values(DAMAGES)) {
    for (const salvage of [true, false]) {
      await survivorsOf(damage(whole, below(random, whole.length), random), files, salvage);
    }
  }
});

Deno.test("a flipped bit in the head of any record costs nothing, and is told", async () => {
  for (const [i, { address }] of salvageRecords(bytesSource(whole)).list().entries()) {
    const damaged = DAMAGES.flip(whole, address + i % 12, seeded(i));
    assert.deepEqual(await survivorsOf(damaged, files, true), names, `the record at ${address}`);
    assert.equal((await unpack(damaged, { salvage: true })).faults.length, 1);
  }
});
