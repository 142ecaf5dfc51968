import { registry } from "../../mod.ts";
import { forAnyMesh } from "../arbitrary.ts";
import { assert } from "../assert.ts";
import { roundTrip, roundTripWith } from "../codecs/harness.ts";

const LEVELS = ["fast", "default", "max"];

for (const { name } of registry.codecs) {
  Deno.test(`any mesh comes back through ${name}: bit for bit, or in some order under reorder`, async () => {
    let applied = 0;
    await forAnyMesh(150, async (mesh, seed) => {
      const options = { level: LEVELS[seed % 3], reorder: seed % 5 < 2 };
      if (await roundTripWith(name, mesh, options)) applied++;
    });
    assert.ok(applied >= 3, `${name} applied to only ${applied} meshes`);
  });
}

for (const level of LEVELS) {
  Deno.test(`any mesh comes back bit for bit at level ${level}`, () =>
    forAnyMesh(100, (mesh) => roundTrip(mesh, { level })));
}

Deno.test("any mesh comes back within the bound of quantize, in its order or another", () =>
  forAnyMesh(150, (mesh, seed) => roundTrip(mesh, { quantize: 1 + seed % 32, reorder: seed % 3 === 0 })));
