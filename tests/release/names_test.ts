// The tests of this import hold today's tests/public.json to today's code.
import "../public_test.ts";
import { assert } from "../assert.ts";
import { root } from "../outside.ts";
import { testReleases } from "./releases.ts";

function namesIn(tree) {
  const lists = JSON.parse(Deno.readTextFileSync(tree + "tests/public.json"));
  return Object.entries(lists).flatMap(([list, names]) => [list, ...names.map((name) => `${list}: ${name}`)]);
}

testReleases("every export, command, flag, format and codec is still there", ({ tree }) => {
  const present = new Set(namesIn(root));
  assert.deepEqual(namesIn(tree).filter((name) => !present.has(name)), []);
});
