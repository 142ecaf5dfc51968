// An archive that was written once opens for ever. It holds pako to what it wrote then, and the recipe's printing too.
// It has the files of outside_files.py and some meshes; sha256sum wrote the list from the originals.

import { createHash } from "node:crypto";
import { unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { root } from "../outside.ts";

const FOLDER = root + "tests/golden/archives/";

Deno.test("the golden archive gives back the files that went into it", async () => {
  const { members } = await unpack(Deno.readFileSync(FOLDER + "first.mpk")), lines = [];
  for (const { name, method, bytes } of members) {
    assert.notEqual(method, "bytes", name);
    lines.push(`${createHash("sha256").update(await bytes()).digest("hex")}  ${name}`);
  }
  assert.deepEqual(lines.sort(), Deno.readTextFileSync(FOLDER + "first.sha256").trim().split("\n").sort());
});
