import { gzipSync } from "node:zlib";
import * as gpu from "../../../gpu.ts";
import { assert } from "../../assert.ts";
import { inFolder, root, run } from "../../outside.ts";
import { meshError } from "./buffers.ts";

const withVertexCount = [gpu.optimizeVertexCache, gpu.optimizeVertexFetch, gpu.analyzeVertexCache];

function deno(...args) {
  const result = run(Deno.execPath(), args, { cwd: root });
  assert.equal(result.code, 0, result.stderr + result.stdout);
  return result.stdout;
}

Deno.test("an index out of range is named with its triangle", () => {
  const indices = Uint16Array.of(0, 1, 2, 0, 4, 3);
  for (const call of withVertexCount) {
    assert.throws(() => call(indices, 4), meshError("triangle 1 uses vertex 4, but the vertex count is 4"));
    for (const count of [undefined, -1, 5.5]) assert.throws(() => call(indices, count), meshError(/must be a whole/));
  }
});

Deno.test("anything but whole triangles in 16 or 32 bits is refused", () => {
  for (const call of [...withVertexCount, gpu.pairTriangles, gpu.encodeIndices]) {
    assert.throws(() => call(new Uint32Array(4), 4), meshError(/length of 4, which is not a multiple of 3/));
    for (const indices of [[0, 1, 2], new Int32Array(3), undefined]) {
      assert.throws(() => call(indices, 4), meshError(/must be a Uint16Array or a Uint32Array/));
    }
  }
});

Deno.test("gpu.ts loads no format and no package", () => {
  const modules = JSON.parse(deno("info", "--json", "gpu.ts")).modules.map(({ specifier }) => specifier);
  assert(modules.some((url) => url.endsWith("/pairing.ts")));
  assert.deepEqual(
    modules.filter((url) => !/^file:.*\/(gpu|(core|codecs\/(gpu|shared\/(entropy|kernels)))\/[\w/]+)\.ts$/.test(url)),
    [],
  );
});

Deno.test("pairing alone bundles to under 2 kB gzipped", () =>
  inFolder((folder) => {
    const source = JSON.stringify(import.meta.resolve("../../../gpu.ts"));
    Deno.writeTextFileSync(`${folder}/entry.ts`, `export { pairTriangles, unpairTriangles } from ${source};`);
    const bundle = deno("bundle", "--minify", `${folder}/entry.ts`);
    assert.match(bundle, /unpairTriangles/);
    assert(gzipSync(bundle).length < 2000, `${gzipSync(bundle).length}`);
  }));
