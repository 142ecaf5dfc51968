import { optimize, quantizeAuto, read } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertWithinBounds } from "../formats/gltf/bounds.ts";
import { assertNoNewErrors, drawnBy } from "../formats/gltf/peers.ts";
import { written } from "../io.ts";
import { corpus, corpusFiles } from "../outside.ts";

Deno.test("rounded assets keep every bound, and the validator finds no new error", { ignore: !corpus }, async (t) => {
  for (const file of corpusFiles(/^assets\/.*\.glb$/)) {
    await t.step(file.split("/").at(-1), async () => {
      const original = Deno.readFileSync(file), rounded = await quantizeAuto(await read(original));
      const glbOf = async (mesh, meshopt) => (await written(mesh, { format: "glb", meshopt, strict: true })).bytes;
      const plain = await glbOf(rounded), { mesh } = optimize(rounded, { compact: true, onWarning() {} });
      await assertWithinBounds(plain, original);
      const stored = await read((await written(mesh, { format: "mpk" })).bytes), packed = await glbOf(stored, true);
      assert.deepEqual(await drawnBy(packed), await drawnBy(plain));
      for (const bytes of [plain, packed, await glbOf(mesh)]) await assertNoNewErrors(bytes, original);
    });
  }
});
