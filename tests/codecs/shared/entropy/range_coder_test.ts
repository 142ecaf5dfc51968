import { IntegerModel } from "../../../../codecs/shared/entropy/integer_model.ts";
import { Mixer } from "../../../../codecs/shared/entropy/mixer.ts";
import { BitModel, RangeCoder } from "../../../../codecs/shared/entropy/range_coder.ts";
import { MeshError } from "../../../../core/errors.ts";
import { assert } from "../../../assert.ts";
import { seeded } from "../../../random.ts";

const entropy = (p) => -(p * Math.log2(p) + (1 - p) * Math.log2(1 - p));

Deno.test("any mix of calls decodes to the values that were given", () => {
  for (let seed = 0; seed < 300; seed++) {
    const run = (coder) => {
      const random = seeded(seed), given = [], got = [];
      const bits = new BitModel(1), symbols = new BitModel(32), integers = new IntegerModel();
      for (let i = 0; i < seed * 10; i++) {
        const width = Math.floor(random() * 33), count = Math.ceil(random() * 2 ** width);
        const [value, code] = [
          [+(random() < 0.02), (v) => coder.bit(bits, 0, v)],
          [Math.floor(random() * 32), (v) => coder.symbol(symbols, 0, 5, v)],
          [Math.floor(random() * count), (v) => coder.uniform(count, v)],
          [count - 1, (v) => coder.bits(width, v)],
          [count - 1, (v) => integers.unsigned(coder, 0, v)],
          [-count | 0, (v) => integers.signed(coder, 0, v)],
        ][Math.floor(random() * 6)];
        given.push(value);
        got.push(code(coder.decoding ? 0 : value));
      }
      assert.deepEqual(got, given);
      return coder;
    };
    run(new RangeCoder(run(new RangeCoder()).finish()));
  }
});

Deno.test("biased bits cost their entropy", () => {
  for (const p of [0.5, 0.1, 0.99]) {
    const random = seeded(1), coder = new RangeCoder(), model = new BitModel(1, 1023);
    for (let i = 0; i < 400_000; i++) coder.bit(model, 0, +(random() < p));
    const ratio = 8 * coder.finish().length / 400_000 / entropy(p);
    assert(ratio > 0.96 && ratio < 1.04, `${p}: ${ratio}`);
  }
});

Deno.test("a million equal bits take under 200 bytes", () => {
  for (const bit of [0, 1]) {
    const coder = new RangeCoder(), model = new BitModel(1);
    for (let i = 0; i < 1e6; i++) coder.bit(model, 0, bit);
    assert(coder.size < 200, `${bit}: ${coder.size}`);
  }
});

Deno.test("the mixer finds the one context that matters", () => {
  const random = seeded(2), coder = new RangeCoder(), mixer = new Mixer([2, 2, 2]);
  for (let i = 0; i < 100_000; i++) {
    for (let k = 0; k < 3; k++) mixer.contexts[k] = +(random() < 0.5);
    mixer.bit(coder, 0, 0, mixer.contexts[1] ^ +(random() < 0.05));
  }
  assert(8 * coder.size / 100_000 < 1.05 * entropy(0.05), `${coder.size}`);
});

Deno.test("a decoder stops at the end of its data", () => {
  const coder = new RangeCoder(new Uint8Array(4));
  assert.throws(() => [1, 2, 3].forEach(() => coder.bits(32, 0)), MeshError);
});
