import { PLAIN } from "../../archive/finder/text/styles.ts";
import { MAX_PRINTED, print } from "../../archive/recipe/print.ts";
import { replay } from "../../archive/recipe/replay.ts";
import { createMesh } from "../../mod.ts";
import { assert } from "../assert.ts";
import { hasPython, python } from "../outside.ts";
import { below, seeded } from "../random.ts";
import { utf8 } from "./trip.ts";

const LIMITS = { maxBytes: 1 << 20 }, HUGE = [0xff, 0xff, 0xff, 0xff, 0x7f];
const block = (text) => [text.length, ...utf8(text)];
/** A column without text before it, that takes each number of a supply in turn. */
const column = (supply, ...style) => [0, supply, 0, 0, 1, ...style];
const WHOLE = [32, 0, 0, 0, 0, 0, 0, 0, 0, 0];

Deno.test("a recipe that is spelled from the specification makes its text", async () => {
  const mesh = createMesh({ points: Float64Array.of(0.125, -2.5, 1e-5) }),
    text = "xyz\n0  1.2e-01\n1 -2.5e+00\n2 ?\nQUI=";
  const recipe = [
    ...[2, 0, 1],
    ...[1, ...block("xyz\n")],
    ...[2, 2, ...column(0, ...WHOLE), ...column(1, 33, 1, 0, 101, 2, 0, 0, 0, 9, 0), ...block("\n")],
    ...[4, 1, 5, ...block(" ?"), 16, 3],
    ...[5, 2, 0, 0, 1, ...block("AB"), 0],
    0,
  ];
  assert.deepEqual(await replay(Uint8Array.from(recipe), text.length, mesh, LIMITS), utf8(text));
});

Deno.test("a recipe that would expand past its size or the limit is refused before it does", async () => {
  const refused = (recipe, size, pattern) =>
    assert.rejects(async () => await replay(Uint8Array.from(recipe), size, undefined, LIMITS), pattern);
  await refused([0, 0], 2 ** 40, /--max-size/);
  await refused([1, 0, 2, 1, ...column(0, ...WHOLE), 0, 16, ...HUGE, 0], 1000, /more bytes than it states/);
  await refused([0, 5, ...HUGE, 0, 0, 0, 0], 1000, /more bytes than it states/);
  await refused([0, 6, ...HUGE, 0, 6, 8, 1, 0, 0, 0], 1000, /more bytes than it states/);
  await refused([0, 6, 0x80, 0x80, 0x80, 0x01, 0, 6, 8, 1, 0, 0, 0], 5000, /--max-size/);
  await refused([0, ...Array(9).fill([5, 1, 0, 0]).flat()], 1000, /nested too deeply/);
  await refused([0, 1, ...block("ab"), 0], 3, /fewer bytes/);
});

Deno.test("numbers are printed as Python prints them, ties and extremes too", { ignore: !hasPython("json") }, () => {
  const random = seeded(1), out = new Uint8Array(MAX_PRINTED), cases = [], printed = [];
  const values = [0, 5e-324, 1e-5, 9.9999995e-5, 0.5, 999999.5, 1e15, 1e22, 1e23, Number.MAX_VALUE];
  for (let i = 0; i < 300; i++) {
    values.push(below(random, 4096) / 64, (random() - 0.5) * 10 ** (below(random, 60) - 30));
  }
  for (const value of values) {
    const precision = 1 + below(random, 18), base = { ...PLAIN, precision, letter: 101, exponentDigits: 2 };
    const styles = {
      [`%.${precision}f`]: base,
      [`%.${precision}e`]: { ...base, notation: "exponent" },
      [`%.${precision}g`]: { ...base, notation: "general", below: 4, above: precision },
      "%r": { ...base, notation: "shortest", flags: 4, below: 4, above: 16 },
    };
    for (const [form, style] of Object.entries(styles)) {
      cases.push([form, value]);
      printed.push(new TextDecoder().decode(out.subarray(0, print(out, 0, 0, value, style))));
    }
  }
  const script = "import json, sys\nfor form, value in json.loads(sys.argv[1]): print(form % float(value))";
  assert.deepEqual(printed, python(script, JSON.stringify(cases)).trim().split("\n"));
});
