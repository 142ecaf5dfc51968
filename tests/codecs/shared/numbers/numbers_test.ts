// Each array here is noise within a known set of numbers, so the size of that set says what a value must cost.

import { NUMBER_TYPES, viewAs } from "../../../../core/arrays/arrays.ts";
import { MeshError } from "../../../../core/errors.ts";
import { Codebook } from "../../../../codecs/shared/numbers/codebook.ts";
import { randomArray } from "../../../arbitrary.ts";
import { assert } from "../../../assert.ts";
import { seeded } from "../../../random.ts";
import { bitsPerValue, jobOf, LEVELS } from "./trips.ts";

const COUNT = 6000;

/** The name, the type, the entropy in bits, and a value from a number in [0, 1). */
const KINDS = [
  ["fixed decimals", Float64Array, Math.log2(1e5), (u) => +(u / 10).toFixed(6)],
  ["fixed decimals read as float32", Float32Array, Math.log2(1e4), (u) => +(100 * u - 50).toFixed(2)],
  ["fixed significant digits", Float64Array, Math.log2(9e3), (u) => +(1e-7 + 9e-7 * u).toPrecision(4)],
  ["float32 in float64", Float64Array, 23, (u) => Math.fround(1 + u)],
  ["means of four float32", Float64Array, 25, (u) => 1 + Math.floor(u * 2 ** 25) / 2 ** 25],
  ["float32 printed with nine places", Float64Array, 23, (u) => +Math.fround(1 + u).toFixed(9)],
  ["integers held as floats", Float32Array, 12, (u) => Math.floor(4096 * u)],
  ["multiples of 0.025", Float64Array, 12, (u) => +(Math.floor(4096 * u) * 0.025).toFixed(3)],
  ["few distinct values", Float32Array, 4, (u) => Math.sqrt(2 + Math.floor(16 * u))],
  ["quantized values", Uint32Array, 14, (u) => 2 ** 31 + 2 ** 14 * u],
  ["small 64-bit integers", BigInt64Array, 10, (u) => BigInt(Math.floor(1024 * u) - 512)],
];

for (const level of LEVELS) {
  for (const [name, Type, entropy, valueOf] of KINDS) {
    Deno.test(`${name} cost little more than their entropy at level ${level}`, () => {
      const random = seeded(1), bits = bitsPerValue(Type.from({ length: COUNT }, () => valueOf(random())), level);
      assert.ok(bits > entropy - 0.1 && bits < entropy + 1.5, `${bits} bits, for an entropy of ${entropy}`);
    });
  }

  Deno.test(`a few odd values among decimals are kept apart at level ${level}`, () => {
    const random = seeded(2), values = Float64Array.from({ length: COUNT }, () => +random().toFixed(3));
    [NaN, -0, Infinity, -Infinity, Math.PI / 4, 5e-324].forEach((odd, i) => values[900 * i] = odd);
    viewAs("uint32", values).set([0x1234, 0xfff00000], 200);
    assert.ok(bitsPerValue(values, level) < Math.log2(1000) + 1.5);
  });

  Deno.test(`a constant column beside others costs next to nothing at level ${level}`, () => {
    const random = seeded(3), column = Float32Array.from({ length: COUNT }, random);
    const pairs = Float32Array.from({ length: 2 * COUNT }, (_, i) => i % 2 ? Math.PI : column[i / 2]);
    assert.ok(2 * bitsPerValue(pairs, level, { components: 2 }) < bitsPerValue(column, level) + 0.2);
  });

  Deno.test(`the largest floats come back at level ${level}`, () => {
    const random = seeded(4);
    bitsPerValue(Float32Array.from({ length: 300 }, () => (2 * random() - 1) * 3.4028234e38), level);
    bitsPerValue(Float64Array.from({ length: 300 }, () => (2 * random() - 1) * 10 ** (600 * random() - 300)), level);
  });

  Deno.test(`damaged bytes end in a MeshError or in some values at level ${level}`, () => {
    const random = seeded(5);
    let refused = 0;
    for (let round = 0; round < 300; round++) {
      const values = randomArray(NUMBER_TYPES[round % NUMBER_TYPES.length], 240, random);
      const { codec, part, context } = jobOf(values, level, { components: 1 + round % 3 });
      const data = codec.encode(values, part, context)?.data;
      if (!data) continue;
      data[Math.floor(random() ** 3 * data.length)] ^= 1 + 255 * random();
      try {
        codec.decode({ data }, new values.constructor(values.length), part, context);
      } catch (error) {
        assert.ok(error instanceof MeshError, error.stack);
        refused++;
      }
    }
    assert.ok(refused > 30);
  });
}

Deno.test("least-squares leaves long runs to other codecs", () => {
  const labels = Int32Array.from({ length: COUNT }, (_, i) => i >> 9),
    { codec, part, context } = jobOf(labels, "default", {});
  assert.equal(codec.encode(labels, part, context), undefined);
  assert.ok(bitsPerValue(labels, "fast") < 0.1);
});

Deno.test("decimals that were scaled as float32 cost their digits, and from the default level little more", () => {
  const random = seeded(6), scaled = () => Math.fround(Math.floor(2048 * random()) / 100) * Math.fround(0.001);
  const values = Float32Array.from({ length: 5 * COUNT }, scaled);
  assert.ok(bitsPerValue(values, "default") < 11 + 0.9);
  assert.ok(bitsPerValue(values, "fast") < 11 + 3);
});

Deno.test("a prediction that is not finite leaves a codebook as the decoder finds it", () => {
  const codebook = new Codebook({ digits: 0, places: 0, bits: 24, binaryPlaces: 40, top: 10, single: false });
  for (const prediction of [NaN, Infinity, -Infinity]) {
    const [afterSmall, afterLarge] = [1e-3, 500].map((
      before,
    ) => (codebook.rank(before), [codebook.rank(prediction), codebook.step]));
    assert.deepEqual(afterSmall, afterLarge);
  }
});
