import { RangeCoder } from "../../../codecs/shared/entropy/range_coder.ts";
import { FloatParts } from "../../../codecs/shared/numbers/float_parts.ts";
import { SplitCoder } from "../../../codecs/float-split/decoder/split_coder.ts";
import { createMesh, summarize } from "../../../mod.ts";
import { assert } from "../../assert.ts";
import { floatTable } from "../../bench/float_table.ts";
import { hexBlock, sheet, tetBlock } from "../../meshes.ts";
import { seeded, shuffled } from "../../random.ts";
import { renumber } from "../../../core/geometry/renumber.ts";
import { bytesOfRole, roundTrip } from "../harness.ts";

const float32 = (sign, exponent, mantissa) => Uint32Array.of(sign << 31 | exponent << 23 | mantissa);

/** What the arithmetic coder is given for one float32: the exponent, the sign's miss, and the mantissa's corrector. */
function corrections(predicted, real) {
  const seen = [], note = (...args) => (seen.push(args.at(-1)), args.at(-1));
  new SplitCoder({ decoding: false, symbol: note, bit: note }, new FloatParts(false)).code(real, 0, predicted);
  const [exponent, missesSign, isNegative, lower, upper, isClamped = 0] = seen;
  return [exponent, missesSign, (isNegative ? -1 : 1) * (upper * 2048 + lower + isClamped)];
}

Deno.test("the z coordinate of the paper's figure 2 gets the paper's correction", () => {
  assert.deepEqual(corrections(float32(0, 0x7f, 0x12345), float32(0, 0x7e, 0x7851ec)), [0x7e, 0, -0x07ae13]);
});

Deno.test("the mantissa's prediction is adjusted as in figure 6", () => {
  const real = float32(0, 130, 1000);
  assert.deepEqual(corrections(float32(0, 130, 1200), real), [130, 0, -200]);
  assert.deepEqual(corrections(float32(0, 129, 1200), real), [130, 0, 1000]);
  assert.deepEqual(corrections(float32(1, 131, 1200), real), [130, 1, 1000]);
  assert.deepEqual(corrections(float32(0, 130, 0x7fffff), real), [130, 0, 1001], "the corrector wraps");
  assert.deepEqual(corrections(float32(0, 130, 1000 + (1 << 22)), real), [130, 0, -(1 << 22)], "the clamped value");
});

Deno.test("every pair of extreme values is corrected exactly, in both precisions", () => {
  const tops = [0, 1, 0x3f800000, 0x3fbfffff, 0x3fc00000, 0x3fc00001, 0x3ff00000, 0x3ff7ffff, 0x3ff80000, 0x7fffffff];
  for (const lows of [[[]], [[0], [1], [0xffffffff]]]) {
    const all = tops.flatMap((top) => lows.flatMap((low) => [0, 1 << 31].map((s) => Uint32Array.of(...low, top | s))));
    const parts = new FloatParts(all[0].length === 2), encoder = new RangeCoder();
    const writer = new SplitCoder(encoder, parts);
    for (const predicted of all) for (const real of all) writer.code(real, 0, predicted);
    const reader = new SplitCoder(new RangeCoder(encoder.finish()), parts);
    for (const predicted of all) {
      for (const real of all) {
        const back = new Uint32Array(real.length);
        reader.code(back, 0, predicted);
        assert.deepEqual(back, real);
      }
    }
  }
});

Deno.test("the cells of every kind predict points and fields that are in no useful order", async () => {
  const meshes = [sheet(60), sheet(60, "quad"), tetBlock(14, Float32Array, 0), hexBlock(14, Float32Array)];
  for (const tidy of meshes) {
    const { points, cells } = renumber(tidy, { points: shuffled(tidy.points.length / 3, seeded(1)) });
    const fields = [{ name: "copy", location: "point", components: 3, values: points.slice() }];
    for (const quantize of [undefined, 16]) {
      const options = { codecs: ["float-split"], quantize };
      const [joined, loose] = [
        await roundTrip(createMesh({ points, cells, fields }), options),
        await roundTrip(createMesh({ points, fields }), options),
      ];
      for (const role of ["points", "field"]) {
        const saved = 8 * (await bytesOfRole(loose, role) - await bytesOfRole(joined, role)) / points.length;
        assert.ok(saved > 2, `${saved} bits a value saved in the ${role} of cells of type ${cells.types[0]}`);
      }
      assert.ok((await summarize(joined)).sections.some((s) => s.role === "points" && s.codec === "float-split"));
    }
  }
});

Deno.test("the table has a row for each mesh and choice, and more precision costs more", async () => {
  const rows = (await floatTable([{ name: "sheet", mesh: sheet(30) }])).trim().split("\n").map((row) => row.split("|"));
  assert.deepEqual(rows.slice(2).map((row) => row[3].trim()), ["float-split", "automatic"]);
  const rates = rows[2].slice(4, 9).map(Number);
  assert.ok(rates.every((rate, i) => rate > (rates[i - 1] ?? 0) && rate < 3 * (16 + 2 * i)), `${rates}`);
});
