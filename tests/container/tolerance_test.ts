import { appendFile, compareMeshes, compress, createMesh, decompress, readSeries, summarize } from "../../mod.ts";
import { forAnyMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { sheet } from "../meshes.ts";
import { inFolder } from "../outside.ts";
import { seeded } from "../random.ts";

const base = sheet(15), count = base.points.length / 3;
const withFields = (...fields) => createMesh({ ...base, fields });
const column = (make, Type = Float64Array) => Type.from({ length: count }, (_, i) => make(i));
const trip = async (mesh, tolerance) => decompress(await compress(mesh, { tolerance }));
const largestError = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i]) || 0), 0);
const rangeOf = (values) => Math.max(...values) - Math.min(...values);

Deno.test("no value moves by more than the tolerance, at any size and offset", async () => {
  const random = seeded(5);
  for (const Type of [Float32Array, Float64Array]) {
    for (const [offset, size] of [[0, 1], [1e5, 20], [-3e9, 1e-3], [0, 1e-42], [0, 3e38], [0, 1e-320], [0, 1e308]]) {
      const values = column(() => offset + size * (2 * random() - 1), Type), mesh = withFields({ name: "p", values });
      for (const share of [10, 0.3, 1e-3, 1e-6, 1e-7, 1e-9, 1e-17]) {
        const bound = Math.min(Number.MAX_VALUE, share * size);
        const [back] = (await trip(mesh, { fields: { p: bound } })).fields;
        assert.ok(largestError(values, back.values) <= (back.quantized?.error ?? 0), `${size} at ${offset}, ${share}`);
        assert.ok((back.quantized?.error ?? 0) <= bound);
        assert.ok(values.every((value, i) => Math.sign(value) * Math.sign(back.values[i]) >= 0));
      }
    }
  }
});

Deno.test("a share is of the field's range, most of it is used, and the container shrinks", async () => {
  const values = column((i) => 300 + 20 * Math.sin(i / 9)), mesh = withFields({ name: "heat", values });
  const bytes = await compress(mesh, { tolerance: "0.1%" }), bound = rangeOf(values) / 1000;
  const error = largestError(values, (await decompress(bytes)).fields[0].values),
    { fields, sections } = await summarize(bytes);
  assert.ok(error <= bound && error > 0.85 * bound);
  assert.ok(Math.abs(fields[0].quantized.error / bound - 1) < 1e-15);
  assert.ok(sections.find(({ name }) => name === "heat").bytes < 1.3 * count);
});

Deno.test("zeros, NaN, infinities and far outliers keep their bits", async () => {
  const values = column((i) => 5 + Math.sin(i), Float32Array);
  values.set([0, -0, Infinity, -Infinity, NaN, 1e30]);
  new Uint32Array(values.buffer)[4] = 0x7fa00001;
  const [back] = (await trip(withFields({ name: "p", values }), 0.3)).fields;
  assertSameBits(back.values.slice(0, 6), values.slice(0, 6));
  assert.ok(new Set(back.values.slice(6)).size <= 5);
});

Deno.test("points, integers, labels, times and short decimals stay exact", async () => {
  const mesh = createMesh({
    ...base,
    time: 0.123,
    fields: [
      { name: "count", values: column((i) => i, Int32Array) },
      { name: "zone", values: column((i) => i % 7) },
      { name: "part", role: "label", values: column((i) => i / 3) },
      { name: "gps_time", values: column((i) => i / 3) },
      { name: "viscosity", location: "mesh", values: Float32Array.of(0.0123) },
      { name: "exempt", values: column((i) => i / 3) },
      { name: "tenths", values: column((i) => i / 10, Float32Array) },
    ],
  });
  assertSameBits(await trip(mesh, { all: 2, fields: { exempt: 0, tenths: 1e-4 } }), mesh);
  assert.equal((await trip(mesh, { fields: { zone: 2 } })).fields[1].quantized.error, 2);
  for (
    const [options, message] of [
      [{ tolerance: { fields: { count: 1 } } }, /"count" holds no floating-point/],
      [{ tolerance: { fields: { part: 1 } } }, /"part" holds labels/],
      [{ tolerance: { fields: { q: 1 } } }, /no field "q"/],
      [{ tolerance: { zone: 1 } }, /has no "zone"/],
      [{ tolerance: { fields: { zone: 1 } }, quantize: { fields: { zone: 8 } } }, /both bits and a tolerance/],
      [{ tolerance: 1, quantize: "auto" }, /does not go with/],
      ...[-1, NaN, Infinity, "%", "1", "-1%", "a1%"].map((tolerance) => [{ tolerance }, /a tolerance is a number/]),
    ]
  ) await assert.rejects(compress(mesh, options), message);
});

Deno.test("errors do not add up along a series, appended or not, and the summary has the largest", () =>
  inFolder(async (folder) => {
    const steps = Array.from(
      { length: 20 },
      (_, t) => withFields({ name: "p", values: column((i) => t * Math.sin(i) / 7) }),
    );
    const path = `${folder}/run.mpk`, options = { tolerance: "1%", verify: true };
    for (const step of steps) await appendFile(path, step, options);
    for (const bytes of [Deno.readFileSync(path), await compress(steps, options)]) {
      const series = await readSeries(bytes);
      for (const [t, { fields: [{ values }] }] of steps.entries()) {
        assert.ok(largestError(values, (await series.step(t)).fields[0].values) <= rangeOf(values) / 100);
      }
      assert.deepEqual((await summarize(bytes)).fields[0].quantized, (await series.step(19)).fields[0].quantized);
    }
  }));

Deno.test("a second rounding adds its bound, unless it moves nothing", async () => {
  const once = await trip(withFields({ name: "p", values: column((i) => 9 * Math.sin(i)) }), 0.1);
  assertSameBits(await trip(once, 0.1), once);
  assert.equal((await trip(once, 0.25)).fields[0].quantized.error, 0.35);
  await compress(once, { tolerance: 0.25, reorder: true, verify: true });
});

Deno.test("any mesh comes back within its tolerance, in its order or another", () =>
  forAnyMesh(100, async (mesh, seed) => {
    const options = { tolerance: ["0.1%", 0.01, "30%", 1e-9][seed % 4], reorder: seed % 3 === 0, onWarning() {} };
    const back = await decompress(await compress(mesh, options));
    assert.equal(compareMeshes(mesh, back, { anyOrder: options.reorder }), undefined);
  }));
