import { assembleValues } from "../../container/assemble.ts";
import { encodeValue } from "../../container/value_coding.ts";
import { assert } from "../assert.ts";

Deno.test("a field of strings that decodes to any other value is refused", async () => {
  const assemble = (value) => assembleValues("a", { type: "string" }, () => Promise.resolve(encodeValue(value)));
  assert.deepEqual(await assemble(["a", ""]), ["a", ""]);
  for (const value of [null, 3, "a", {}, ["a", 1]]) await assert.rejects(assemble(value), { name: "MeshError" });
});
