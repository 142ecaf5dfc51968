import { Catalog } from "../../container/catalog.ts";
import { crc32 } from "../../core/bytes/crc32.ts";
import { bytesSource } from "../../core/bytes/source.ts";
import { compress, createMesh, readSeries, Registry, registry, salvageSeries } from "../../mod.ts";
import { assert } from "../assert.ts";
import { GOLDEN } from "../golden_files.ts";
import { lossesOf, runOf, salvaged } from "./damage.ts";

const steps = runOf(8), bytes = await compress(steps, { keyInterval: 4 }), all = [0, 1, 2, 3, 4, 5, 6, 7];
const catalogOf = (bytes) => new Catalog(bytesSource(bytes), { maxBytes: Infinity });
/** Two bits, since one would be put right. */
const flipped = (bytes, at) => bytes.with(at, bytes[at] ^ 17);
const placeOf = (step, name) => [...catalogOf(bytes).step(step).entries.values()].find((e) => e.name === name).offset;
/** A byte in the description of a step, which follows its payloads. */
const descriptionOf = (bytes, step) => {
  const { offset, payloads } = catalogOf(bytes).step(step);
  return offset + payloads()[0].size + 30;
};

Deno.test("a sound file is salvaged whole, with no fault", async () => {
  const { faults, lost, length } = await salvageSeries(bytes);
  assert.deepEqual([faults, lost, length], [[], [], 8]);
});

Deno.test("a damaged step costs the steps up to the next key step, and the rest keep their numbers", async () => {
  assert.deepEqual(await salvaged(flipped(bytes, placeOf(2, "heat")), steps), [0, 1, 4, 5, 6, 7]);
  assert.deepEqual(await salvaged(flipped(bytes, descriptionOf(bytes, 3)), steps), [0, 1, 2, 4, 5, 6, 7]);
  const series = await salvageSeries(flipped(bytes, descriptionOf(bytes, 7)));
  assert.deepEqual(series.lost, [7]);
  await assert.rejects(series.step(7), /step 7 is lost/);
});

Deno.test("the header, the index and what all steps share but their geometry are not needed whole", async () => {
  for (const at of [0, 4, bytes.length - 9, descriptionOf(bytes, 0), placeOf(0, "zone"), placeOf(0, "members")]) {
    assert.deepEqual(await salvaged(flipped(bytes, at), steps), all, `byte ${at}`);
  }
  assert.deepEqual(await salvaged(flipped(bytes, placeOf(0, "points")), steps), []);
});

Deno.test("one flipped bit is put right, even in the geometry, but not other damage with the same CRC", async () => {
  const at = placeOf(0, "points"), one = bytes.with(at + 9, bytes[at + 9] ^ 32);
  assert.deepEqual(await salvaged(one, steps), all);
  // The polynomial of CRC-32 can be added anywhere without changing the checksum.
  const polynomial = [0x41, 0x06, 0x71, 0xdb, 0x01], disguised = one.map((byte, i) => byte ^ polynomial[i - at]);
  assert.equal(crc32(disguised), crc32(one));
  assert.deepEqual(await salvaged(disguised, steps), []);
});

Deno.test("a cut file gives the steps before the cut", async () => {
  assert.deepEqual(await salvaged(bytes.subarray(0, placeOf(6, "heat") + 1), steps), all.slice(0, 6));
});

Deno.test("the end of another run is not taken for the end of this one", async () => {
  const other = await compress(steps.map((step) => createMesh({ ...step, time: step.time + 10 })), { keyInterval: 4 });
  const seam = (bytes) => catalogOf(bytes).step(5).offset;
  const spliced = Uint8Array.from([...bytes.subarray(0, seam(bytes)), ...other.subarray(seam(other))]);
  assert.deepEqual(await salvaged(spliced, steps), all.slice(0, 5));
});

Deno.test("version 1 gives its whole steps by the index, or without it those before the damage", async () => {
  const old = Deno.readFileSync(GOLDEN + "series.default.mpk"), steps = await Array.fromAsync(await readSeries(old));
  const numbers = [...steps.keys()], last = catalogOf(old).step(steps.length - 1).offset;
  for (const damaged of [flipped(old, 1), old.subarray(0, -1)]) {
    assert.deepEqual(await salvaged(damaged, steps), numbers);
  }
  for (const damaged of [flipped(old, last), old.subarray(0, last + 3), old.filter((_, i) => i !== last)]) {
    assert.deepEqual(await salvaged(damaged, steps), numbers.slice(0, -1));
  }
});

Deno.test("a missing codec is not taken for damage", async () => {
  const bare = new Registry().register(registry.format("mpk"));
  await assert.rejects(salvageSeries(bytes, { registry: bare }), /needs the codec/);
});

Deno.test("seeded damage never gives a wrong step", () => lossesOf(bytes, steps, 10, 1));
