import { RangeCoder } from "../../../../codecs/shared/entropy/range_coder.ts";
import { SymbolModel, SYMBOLS } from "../../../../codecs/shared/entropy/symbol_model.ts";
import { assert } from "../../../assert.ts";
import { seeded } from "../../../random.ts";

function code(coder, symbols) {
  const model = new SymbolModel(new Float64Array(SYMBOLS).fill(0.1));
  return symbols.map((symbol) => model.code(coder, symbol));
}

function bitsPerSymbol(symbols) {
  const encoder = new RangeCoder();
  code(encoder, symbols);
  const bytes = encoder.finish();
  assert.deepEqual(code(new RangeCoder(bytes), symbols.map(() => 0)), symbols);
  return 8 * bytes.length / symbols.length;
}

Deno.test("symbols that each are half as likely as the last cost their entropy of 2 bits", () => {
  const random = seeded(1), symbols = Array.from({ length: 50000 }, () => Math.floor(-Math.log2(1 - random())));
  assert.ok(Math.abs(bitsPerSymbol(symbols) - 2) < 0.03);
});

Deno.test("every symbol can still be coded after a long run of one", () => {
  assert.ok(bitsPerSymbol([...new Array(50000).fill(7), ...new Array(SYMBOLS).keys()]) < 0.02);
});
