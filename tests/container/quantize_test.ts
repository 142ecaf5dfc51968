import { compress, createMesh, decompress, summarize } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { hexBlock, scramble, sheet, tetBlock } from "../meshes.ts";
import { seeded } from "../random.ts";

const trip = async (mesh, quantize, onWarning = () => {}) => decompress(await compress(mesh, { quantize, onWarning }));

Deno.test("no coordinate moves more than half a step of a grid over the longest side, from 1 to 32 bits", async () => {
  for (const Type of [Float32Array, Float64Array]) {
    const random = seeded(3), points = Type.from({ length: 300 }, (_, i) => [40, 2, 1][i % 3] * random() - 7);
    points.set([-7, -7, -7, 33, -7, -7]);
    for (let bits = 1; bits <= 32; bits++) {
      const back = await trip(createMesh({ points }), bits), half = 40 / (2 ** bits - 1) / 2;
      assert.equal(back.points.constructor, Type);
      assert.deepEqual(back.quantized, { bits, error: half });
      assert.ok(points.every((value, i) => Math.abs(back.points[i] - value) <= half), `${bits} bits`);
      if (bits < 5) assert.ok(new Set(back.points.filter((_, i) => i % 3 === 0)).size <= 2 ** bits);
    }
  }
});

Deno.test("values that are not finite keep their bits", async () => {
  const points = Float32Array.of(0, 0, 0, 1, 1, 1, Infinity, -Infinity, 0);
  new Uint32Array(points.buffer)[8] = 0x7fa00001;
  assertSameBits((await trip(createMesh({ points }), 8)).points, points);
});

Deno.test("points that fall together are counted in a warning", async () => {
  const warnings = [], mesh = createMesh({ points: [0, 0, 0, 0, 0, 0, 0.001, 0, 0, 1, 0, 0] });
  for (const bits of [4, 16]) await trip(mesh, bits, (message) => warnings.push(message));
  assert.deepEqual(warnings, ["with 4 bits, 1 point falls on others"]);
});

Deno.test("a field is rounded only by name, and the summary has the bound", async () => {
  const values = Float64Array.from({ length: 9 }, (_, i) => i * i / 64 * 3);
  const mesh = createMesh({ ...sheet(2), fields: [{ name: "a", values }, { name: "b", values }] });
  const bytes = await compress(mesh, { quantize: { fields: { a: 2 } } }), back = await decompress(bytes);
  assert.deepEqual(back.fields[0].values, values.map(Math.round));
  assertSameBits([back.points, back.fields[1]], [mesh.points, mesh.fields[1]]);
  assert.deepEqual((await summarize(bytes)).fields[0].quantized, { bits: 2, error: 0.5 });
  await assert.rejects(compress(mesh, { quantize: { fields: { c: 8 } } }), /no field "c" to quantize/);
});

Deno.test("the bounds of two roundings add up", async () => {
  const mesh = createMesh({ points: [0, 0, 0, 0.4, 0, 0, 21, 0, 0] });
  assert.deepEqual((await trip(await trip(mesh, 3), 2)).quantized, { bits: 2, error: 1.5 + 3.5 });
});

Deno.test("at max, no codec that is named beats the encoder's choice for quantized points", async () => {
  for (const mesh of [scramble(sheet(12)), tetBlock(4), hexBlock(6)]) {
    const sizeWith = async (codecs) => (await compress(mesh, { level: "max", quantize: 14, codecs })).length;
    const own = await sizeWith([]);
    for (const name of ["float-split", "least-squares", "delta-ans"]) {
      assert.ok(own < 1.03 * await sizeWith([name]), name);
    }
  }
});
