import { bytesSource } from "../../core/bytes/source.ts";
import { compareMeshes, compress, createMesh, decompress, readSeries, summarize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../meshes.ts";
import { seeded } from "../random.ts";

/** A field that is rough in space and smooth in time, so that only earlier steps predict it. */
function stepOf(mesh, time) {
  const random = seeded(0), length = mesh.points.length / 3;
  const values = Float32Array.from({ length }, () => 1 + random() + time * 1e-5);
  return createMesh({ ...mesh, time, fields: [{ name: "heat", values }] });
}

const run = (length, mesh = hexBlock(8)) => Array.from({ length }, (_, time) => stepOf(mesh, time));

for (const level of ["fast", "default", "max"]) {
  Deno.test(`steps come back in any order at level ${level}, though points move and cells change`, async () => {
    const moved = (time) => ({ ...tetBlock(3), points: tetBlock(3).points.map((x) => x * (1 + time / 100)) });
    const steps = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((time) => stepOf(time === 5 ? sheet(4) : moved(time >> 1), time));
    const series = await readSeries(await compress(steps, { level, keyInterval: 4 }));
    for (const step of [8, 0, 1, 2, 3, 7, 5, 6, 4, 4]) assertSameBits(await series.step(step), steps[step]);
  });
}

Deno.test("unchanged cells and points are stored once, and a field is predicted from earlier steps", async () => {
  const bytes = await compress(run(10)), alone = await summarize(await compress(run(1)));
  const sizeOf = ({ sections }, role) => sections.reduce((sum, s) => sum + (s.role === role ? s.bytes : 0), 0);
  const all = await summarize(bytes);
  for (const role of ["cells", "points"]) assert.equal(sizeOf(all, role), sizeOf(alone, role));
  assert.ok(sizeOf(all, "field") < 5 * sizeOf(alone, "field"));
});

Deno.test("a step is decoded from the nearest key step, and from nothing earlier but what it shares", async () => {
  const steps = run(40), bytes = await compress(steps, { keyInterval: 8 });
  let count = 0;
  const source = { size: bytes.length, read: (at, length) => (count += length, bytesSource(bytes).read(at, length)) };
  assertSameBits(await decompress(source, { step: 33 }), steps[33]);
  assert.ok(count - 4096 < (await compress(steps.slice(32, 34))).length * 1.5, `${count} of ${bytes.length} bytes`);
});

Deno.test("a solver may fill the same arrays again for each step", async () => {
  const steps = run(4), mesh = structuredClone(steps[0]);
  async function* solve() {
    for (const { time, fields } of steps) {
      mesh.fields[0].values.set(fields[0].values);
      yield { ...mesh, time };
    }
  }
  assertSameBits(await Array.fromAsync(await readSeries(await compress(solve()))), steps);
});

Deno.test("under reorder every step follows the same renumbering", async () => {
  const steps = run(3, scramble(tetBlock(3))), orders = [];
  const series = await readSeries(await compress(steps, { reorder: true, onReorder: (order) => orders.push(order) }));
  assert.deepEqual(orders[2], orders[0]);
  for (const [i, step] of steps.entries()) {
    assert.equal(compareMeshes(step, await series.step(i), { anyOrder: true }), undefined);
  }
});

Deno.test("a series is never cut to one step in silence", async () => {
  const bytes = await compress(run(3));
  await assert.rejects(decompress(bytes, { strict: true }), /3 (time )?steps/);
  await assert.rejects(decompress(bytes, { step: 3 }), /there is no step 3; the file has 3 steps/);
  await assert.rejects(compress([]), /no mesh to write/);
});
