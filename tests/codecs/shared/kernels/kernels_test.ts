import { Kernel } from "../../../../codecs/shared/kernels/kernel.ts";
import { assert } from "../../../assert.ts";
import { kernel } from "./wasm.ts";

function encode(symbols, contexts) {
  const tagged = Uint16Array.from(symbols, (symbol, i) => (symbols[i - 1] ?? 0) % contexts << 8 | symbol);
  return kernel.run((machine) => {
    const target = machine.reserve(2 * symbols.length + 700 * contexts + 16);
    return machine.bytes(target, machine.call.encode(machine.put(tagged), symbols.length, contexts, target)).slice();
  });
}

function decode(data, count, contexts) {
  return kernel.run((machine) => {
    const target = machine.reserve(count);
    machine.call.decode(machine.put(data), data.length, count, contexts, target);
    return machine.bytes(target, count).slice();
  });
}

/** Symbols of a geometric distribution, from a fixed sequence. */
function geometric(count, mean) {
  let state = 1;
  return Uint8Array.from({ length: count }, () => {
    state = state * 48271 % 0x7fffffff;
    return -mean * Math.log(state / 0x7fffffff);
  });
}

Deno.test("symbols come back, whatever their number, spread and contexts", () => {
  for (const count of [0, 1, 2, 3, 255, 5001]) {
    for (const mean of [0, 0.2, 3, 1000]) {
      for (const contexts of [1, 7]) {
        const symbols = geometric(count, mean);
        assert.deepEqual(decode(encode(symbols, contexts), count, contexts), symbols);
      }
    }
  }
});

Deno.test("a symbol stream is within 1% of the entropy", () => {
  for (const mean of [0.3, 4, 30]) {
    const symbols = geometric(100_000, mean), counts = new Array(256).fill(0);
    for (const symbol of symbols) counts[symbol]++;
    const bytes = counts.reduce((sum, count) => sum + (count && count * Math.log2(symbols.length / count) / 8), 0);
    assert(encode(symbols, 1).length < 1.01 * bytes, `${encode(symbols, 1).length} bytes for ${bytes}`);
  }
});

Deno.test("numbers of every length pass through tokens and bits", () => {
  for (let length = 0; length <= 32; length++) {
    for (const value of [2 ** length - 1, 2 ** length >>> 0, 1.3 * 2 ** length >>> 0]) {
      assert.equal(kernel.run(({ call }) => call.roundTrip(value) >>> 0), value);
    }
  }
});

Deno.test("a damaged stream is an error, and the next call is right", () => {
  const symbols = geometric(500, 3), data = encode(symbols, 3);
  assert.throws(() => decode(data.subarray(0, -1), 500, 3), { name: "MeshError", message: "the data is damaged" });
  assert.deepEqual(decode(data, 500, 3), symbols);
  for (let i = 0; i < 2; i++) assert.equal(kernel.run(({ call }) => call.spoilConstant()), 8);
});

Deno.test("the memory of a large call is given back", () => {
  kernel.run((machine) => machine.reserve(200 << 20));
  assert(kernel.run((machine) => machine.size) < 1 << 20);
});

Deno.test("a module that the engine refuses is an error only when it is run", () => {
  const refused = new Kernel("00");
  assert.throws(() => refused.run(() => {}), /needs WebAssembly with SIMD.*wasm-unsafe-eval/);
});
