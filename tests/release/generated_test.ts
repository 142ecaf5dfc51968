import { assert } from "../assert.ts";
import { generatedSamples, indexSamples } from "./generated.ts";
import { testReleases } from "./releases.ts";
import { assertHeld } from "./samples.ts";

testReleases("its containers of large generated meshes decode to the same bits", async (release) => {
  const samples = await assertHeld(generatedSamples(release));
  const isHeld = (name) =>
    samples.some(({ options, codecs }) => options.codecs?.includes(name) && codecs.includes(name));
  const missing = release.api.registry.codecs.map(({ name }) => name).filter((name) => !isHeld(name));
  assert.deepEqual(missing, [], "name each codec in a case of tests/release/generated.ts");
});

testReleases("its index buffers and streams of cells decode to the same bits", async (release) => {
  await assertHeld(indexSamples(release));
});
