import { gzipSync } from "node:zlib";
import { DECODERS } from "../../codecs/decoders.ts";
import { registry } from "../../mod.ts";
import { assert } from "../assert.ts";
import { inFolder, root } from "../outside.ts";
import { succeed } from "./setup.ts";

/** Both miss the aim of 40 kB; see docs/install.md. These bounds keep the gap from growing unnoticed. */
const MAX_GZIPPED_BYTES = { "decode_lite.ts": 63_000, "decode.ts": 86_000 };

Deno.test("decode.ts has a decoder for every built-in codec", () => {
  const names = (list) => list.map(({ name }) => name).sort();
  assert.deepEqual(names(DECODERS), names(registry.codecs), "add the decoder to codecs/decoders.ts");
});

for (const [entry, limit] of Object.entries(MAX_GZIPPED_BYTES)) {
  Deno.test(`${entry} bundles to at most ${limit} bytes gzipped, with no codec's encoder and no format`, () =>
    inFolder((folder) => {
      succeed(root, Deno.execPath(), "bundle", "--platform", "browser", "--minify", entry, "-o", `${folder}/a.js`);
      const bundle = Deno.readTextFileSync(`${folder}/a.js`), size = gzipSync(bundle, { level: 9 }).length;
      assert.deepEqual(
        [...registry.codecs, ...registry.formats].filter(({ description }) => bundle.includes(description)),
        [],
      );
      assert(size <= limit, `${size} bytes`);
    }));
}
