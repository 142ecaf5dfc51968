import { encodeBest } from "../../container/contest.ts";
import { assert } from "../assert.ts";

const values = new Uint8Array(1000), part = { kind: "field", type: "uint8", components: 1, length: values.length };

/** A codec that gives so many bytes, or declines, after it has promised `estimate`. */
const giving = (name, size, { estimate = size, slow } = {}) => ({ name, size, slow, estimate: () => estimate });

/** The name of the winner, and then the names of the codecs that were run. */
async function contest(level, ...codecs) {
  const ran = [];
  const encode = ({ name, size }) => {
    ran.push(name);
    return size === undefined ? undefined : { data: new Uint8Array(size) };
  };
  const best = await encodeBest(codecs, { values, part, context: { level } }, { encode }, () => {});
  return [best?.codec, ran];
}

Deno.test("a codec is run only if it promises enough", async () => {
  assert.deepEqual(await contest("default", giving("a", 102), giving("b", 100)), ["b", ["b"]]);
  assert.deepEqual(await contest("max", giving("a", 90, { estimate: 102 }), giving("b", 100)), ["a", ["b", "a"]]);
});

Deno.test("a codec that declines, or breaks its promise, gives way to the next", async () => {
  for (const size of [undefined, 200]) {
    const codecs = [giving("a", size, { estimate: 50 }), giving("b", 100)];
    assert.deepEqual(await contest("default", ...codecs), ["b", ["a", "b"]]);
  }
});

Deno.test("below max, a slow codec must save a fifth", async () => {
  for (const [level, size, winner] of [["default", 81, "quick"], ["default", 79, "slow"], ["max", 99, "slow"]]) {
    const codecs = [giving("slow", size, { estimate: 50, slow: true }), giving("quick", 100)];
    assert.equal((await contest(level, ...codecs))[0], winner);
  }
});
