import { tour } from "../../../codecs/tour/codec.ts";
import { gather } from "../../../core/arrays/arrays.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { compareMeshes, compress, createMesh, readFile, readSeries, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { assertSameBits } from "../../io.ts";
import { sheet, tetBlock } from "../../meshes.ts";
import { corpus } from "../../outside.ts";
import { seeded, shuffled } from "../../random.ts";
import { bytesOfRole, roundTrip } from "../harness.ts";

const NAMED = { codecs: ["tour"] }, REORDERED = { ...NAMED, reorder: true };

/** Points strewn over a rolling sheet, in no order. */
function scan(count, Type = Float32Array, round = (x) => x) {
  const word = seeded(count), random = () => word() + word() / 2 ** 32, points = new Type(3 * count);
  for (let i = 0; i < count; i++) {
    const x = 4 * random() - 1, y = 4 * random() - 1;
    points.set([x, y, Math.sin(x) * Math.cos(y)].map(round), 3 * i);
  }
  return points;
}

const codecOfPoints = async (bytes) => (await summarize(bytes)).sections.find(({ role }) => role === "points").codec;
const pointsPart = ({ length }, type = "float32") => ({
  kind: "points",
  type,
  length,
  components: 3,
  location: "point",
});

for (const [name, limit] of [["blunt", 22.4], ["comb", 67.2]]) {
  Deno.test(`${name} takes no more than the paper's ${limit} bits a vertex`, { ignore: !corpus }, async () => {
    const mesh = await readFile(`${corpus}/points/${name}.vtk`), count = mesh.points.length / 3;
    for (const input of [mesh, renumber(mesh, { points: shuffled(count, seeded(1)) })]) {
      const rate = 8 * (await roundTrip(input, REORDERED)).length / count;
      assert.ok(rate <= limit, `${rate}`);
    }
  });
}

Deno.test("a cloud saves at least the bits of its order, unasked, in either precision", async () => {
  for (const Type of [Float32Array, Float64Array]) {
    const mesh = createMesh({ points: scan(8192, Type) }), bytes = await roundTrip(mesh, { reorder: true });
    assert.equal(await codecOfPoints(bytes), "tour");
    const saved = 8 * ((await compress(mesh)).length - bytes.length) / 8192;
    assert.ok(saved > Math.log2(8192 / Math.E), `${saved}`);
  }
});

Deno.test("decimals cost what their digits do as integers, whatever stray values are among them", async () => {
  const points = scan(5000, Float64Array, (x) => +x.toFixed(4)), whole = Int32Array.from(points, (x) => x * 1e4);
  points.set([NaN, -0, Infinity, Math.PI], 300);
  const context = { level: "default", reorder: true, previous: [] };
  const { data } = tour.encode(whole, pointsPart(whole, "int32"), context);
  assert.ok(await bytesOfRole(await roundTrip(createMesh({ points }), REORDERED), "points") < 1.03 * data.length);
});

Deno.test("the estimate is within a tenth of the size", () => {
  const points = scan(30000), context = { level: "default", reorder: true, previous: [] };
  const estimate = tour.estimate(points, pointsPart(points), context);
  assert.ok(Math.abs(estimate / tour.encode(points, pointsPart(points), context).data.length - 1) < 0.1);
});

Deno.test("unasked, it leaves an order alone that is worth more to the fields than a tour is to the points", async () => {
  const values = Float32Array.from({ length: 4 * 6000 }, (_, i) => (i >> 2) * (1 + i % 4));
  const mesh = createMesh({ points: scan(6000), fields: [{ name: "time", location: "point", components: 4, values }] });
  assert.notEqual(await codecOfPoints(await roundTrip(mesh, { reorder: true })), "tour");
});

Deno.test("with the order kept, one permutation serves the points and the fields", async () => {
  const points = scan(4096), values = points.filter((_, i) => i % 3 === 2).map((z) => 9 + z);
  const mesh = createMesh({ points, fields: [{ name: "height", location: "point", values }] });
  const [kept, moved] = [await roundTrip(mesh, NAMED), await roundTrip(mesh, REORDERED)];
  assert.ok(Math.abs(await bytesOfRole(kept, "field") - await bytesOfRole(moved, "field")) < 16);
  const order = 8 * await bytesOfRole(kept, "order") / 4096;
  assert.ok(order > Math.log2(4096 / Math.E) && order < 13.2, `${order}`);
  assert.equal(await bytesOfRole(moved, "order"), 0);
});

Deno.test("cells are renumbered to match, and quantized points take the same steps", async () => {
  for (const mesh of [tetBlock(7), sheet(25)]) {
    for (const quantize of [undefined, 12, 32]) {
      assert.equal(await codecOfPoints(await roundTrip(mesh, { ...REORDERED, quantize })), "tour");
    }
  }
});

Deno.test("quantized points that are not finite survive a new order", async () => {
  const points = scan(500).map((x, i) => i % 50 === 7 ? [NaN, Infinity][i % 100 >> 5 & 1] : x);
  await roundTrip(createMesh({ points }), { ...REORDERED, quantize: 16 });
});

Deno.test("a field that is rough in space but steady in time is coded along time", async () => {
  const points = scan(2000), random = seeded(6), rough = new Float32Array(2000).map(() => 1 + random() / 2);
  const steps = [0, 1, 2, 3].map((time) =>
    createMesh({
      points: points.map((x) => x + time / 2 ** 20),
      fields: [{ name: "heat", location: "point", values: rough.map((x) => x + time / 1024) }],
      time,
    })
  );
  for (const options of [NAMED, REORDERED]) {
    const bytes = await compress(steps, options), series = await readSeries(bytes);
    assert.ok(bytes.length < 2 * (await compress(steps[0], options)).length, `${bytes.length}`);
    for (const step of [3, 0, 2, 1]) {
      assert.equal(compareMeshes(steps[step], await series.step(step), { anyOrder: options.reorder }), undefined);
    }
  }
});

Deno.test("a coordinate with few values is deflated whole, for less than naming one of them costs", async () => {
  const planes = Float32Array.from({ length: 16 }, (_, i) => Math.sqrt(i + 0.3)), points = scan(8192);
  const flat = await roundTrip(createMesh({ points: points.map((x, i) => i % 3 === 2 ? 0 : x) }), REORDERED);
  const layered = points.map((x, i) => i % 3 === 2 ? planes[i % 16] : x);
  assert.ok(8 * ((await roundTrip(createMesh({ points: layered }), REORDERED)).length - flat.length) / 8192 < 5.5);
});

Deno.test("equal points cost almost nothing, however many there are", async () => {
  const bytes = await roundTrip(createMesh({ points: new Float32Array(3e5).fill(Math.PI) }), REORDERED);
  assert.ok(bytes.length < 800, `${bytes.length}`);
});

Deno.test("the decoder gives the rows in the order that the encoder names, and ends on damaged bytes", () => {
  const points = scan(400), part = pointsPart(points), random = seeded(7), back = new Float32Array(1200);
  const { data, reordering } = tour.encode(points, part, { level: "max", reorder: true, previous: [] });
  tour.decode({ data }, back, part, { previous: [] });
  assertSameBits(back, gather(points, reordering.points, 3));
  assert.throws(() => tour.decode({ data: data.subarray(0, 2000) }, back, part, { previous: [] }), /ends early/);
  for (let trial = 0; trial < 300; trial++) {
    const damaged = data.with(Math.floor(random() * 500), 256 * random());
    try {
      tour.decode({ data: damaged, order: trial % 9 ? undefined : damaged }, back, part, { previous: [] });
    } catch (error) {
      assert.ok(error instanceof Error);
    }
  }
});
