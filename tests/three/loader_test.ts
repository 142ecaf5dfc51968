// What needs no browser. tests/slow/three_test.ts compares pixels.

import { compress, createMesh, read, Registry, registry } from "../../mod.ts";
import { runs } from "../../examples/runs_codec.ts";
import { MeshpackLoader } from "../../three.ts";
import { assert } from "../assert.ts";
import { root } from "../outside.ts";

const ANIMATED = Deno.readFileSync(root + "tests/cases/gltf/anim.glb");

Deno.test("the loader gives the tracks that GLTFLoader gives, also for two files at once on a worker", async () => {
  const tracksOf = ({ animations }) => animations[0].tracks.map(({ name, times, values }) => [name, times, values]);
  const expected = tracksOf(await new MeshpackLoader().parseAsync(ANIMATED, "")),
    container = await compress(await read(ANIMATED));
  const worker = new Worker(import.meta.resolve("../../integrations/three/worker.ts"), { type: "module" });
  try {
    const loaders = [null, worker, worker].map((worker) => new MeshpackLoader().setWorker(worker));
    for (const gltf of await Promise.all(loaders.map((loader) => loader.parseAsync(container, "")))) {
      assert.deepEqual(tracksOf(gltf), expected);
    }
  } finally {
    worker.terminate();
  }
});

Deno.test("a worker that fails rejects what waits for it, and what comes later", async () => {
  const worker = Object.assign(new EventTarget(), { postMessage: () => worker.dispatchEvent(new Event("error")) });
  const loader = new MeshpackLoader().setWorker(worker), container = await compress(await read(ANIMATED));
  for (let i = 0; i < 2; i++) await assert.rejects(loader.parseAsync(container, ""), /its script did not load/);
});

Deno.test("a container that needs a plugin names it", async () => {
  const mesh = createMesh({ points: [0, 0, 0, 1, 0, 0], fields: [{ name: "zone", values: Int32Array.of(7, 7) }] });
  const container = await compress(mesh, { registry: new Registry(registry).register(runs), codecs: ["runs"] });
  await assert.rejects(new MeshpackLoader().parseAsync(container, ""), /needs the codec "runs"/);
});
