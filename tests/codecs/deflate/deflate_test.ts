import { inflateRawSync } from "node:zlib";
import { deflate } from "../../../codecs/deflate/codec.ts";
import { assert } from "../../assert.ts";
import { seeded } from "../../random.ts";

const encode = (values, components) => deflate.encode(values, { components }, { level: "default" }).data;

Deno.test("a ramp is stored as planes of differences, which zlib inflates", () => {
  const data = encode(Uint16Array.from({ length: 2000 }, (_, i) => i % 2 ? 7 : 257 * (i / 2 + 1)), 2);
  const plane = (first, rest) => [first, ...Array(999).fill(rest)];
  assert.equal(data[0], 3);
  assert.deepEqual([...inflateRawSync(data.subarray(1))], [plane(1, 1), plane(1, 1), plane(7, 0), plane(0, 0)].flat());
});

Deno.test("noise grows by one byte", () => {
  const random = seeded(0), noise = Uint8Array.from({ length: 5000 }, () => 256 * random());
  assert.deepEqual(encode(noise, 1), Uint8Array.of(4, ...noise));
});
