// MeshpackLoader in Chromium, beside GLTFLoader on the file that each container was made from.

import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { compress, optimize, quantizeAuto, read, readFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { chromium, inBrowser } from "../browser.ts";
import { encode, everything } from "../formats/gltf/scenes.ts";
import { succeed } from "../install/setup.ts";
import { corpus, corpusFiles, inFolder, root } from "../outside.ts";
import { flag } from "../three/scenes.ts";

const ENTRY = `
import * as three from "npm:three@0.187.0";
import { GLTFLoader } from "npm:three@0.187.0/examples/jsm/loaders/GLTFLoader.js";
import { MeshpackLoader } from "${pathToFileURL(root)}three.ts";
import { start } from "${pathToFileURL(root)}tests/three/page.js";
start(three, GLTFLoader, MeshpackLoader);`;

const BACKGROUND = String(0xffff0000);
const drawnIn = (picture) => picture.split(",").filter((pixel) => pixel !== BACKGROUND);

Deno.test("MeshpackLoader", { ignore: !chromium }, (test) =>
  inFolder(async (folder) => {
    const put = (name, bytes) => Deno.writeFileSync(`${folder}/${name}`, bytes) ?? name;
    Deno.writeTextFileSync(`${folder}/entry.js`, ENTRY);
    for (const [entry, name] of [["entry.js", "page.js"], [root + "integrations/three/worker.ts", "worker.js"]]) {
      succeed(folder, Deno.execPath(), "bundle", "--platform", "browser", entry, "-o", name);
    }
    Deno.writeTextFileSync(
      `${folder}/page.html`,
      '<link rel="icon" href="data:,"><script type="module" src="page.js"></script>',
    );

    await inBrowser(async (open) => {
      const page = await open(`${folder}/page.html`, new Set());
      const show = (...args) => page.evaluate((args) => globalThis.show(...args), args);
      /** Gives the two pictures of the original. */
      const assertSame = async (original, container, loaders = ["meshpack"]) => {
        const expected = await show(original, "gltf"), name = put("scene.mpk", container);
        assert(drawnIn(expected.pictures[0]).length > 100, `${original} draws nothing`);
        for (const loader of loaders) {
          const { outline, pictures } = await show(name, loader);
          assert.deepEqual(outline, expected.outline);
          assert(pictures.every((picture, i) => picture === expected.pictures[i]), `${original} looks different`);
        }
        return expected.pictures;
      };

      await test.step("gives the pixels of GLTFLoader at two moments, here and on a worker, at each level", async () => {
        const original = put("flag.gltf", encode(flag())), mesh = await read(encode(flag()));
        for (const level of ["fast", "default", "max"]) {
          const [early, late] = await assertSame(original, await compress(mesh, { level }), ["meshpack", "worker"]);
          assert.notEqual(early, late);
          assert(new Set(drawnIn(early)).size > 300, "the texture is missing");
        }
      });
      await test.step("draws a rounded asset as GLTFLoader draws its .glb", async () => {
        const quiet = { onWarning() {} },
          { mesh } = optimize(await quantizeAuto(await read(encode(flag())), quiet), quiet);
        await writeFile(`${folder}/rounded.glb`, mesh);
        await assertSame("rounded.glb", await compress(mesh, { level: "max" }));
      });
      await test.step("takes every mode of primitive, sparse accessors and shared ones", async () => {
        await assertSame(put("all.gltf", encode(everything())), await compress(await read(encode(everything()))));
      });
      await test.step("opens what version 0.1.0 wrote", async () => {
        for (const level of ["fast", "default", "max"]) {
          const path = `${root}tests/golden/gltf.${level}.mpk`;
          await writeFile(`${folder}/${level}.glb`, await readFile(path));
          await assertSame(`${level}.glb`, Deno.readFileSync(path));
        }
      });
      await test.step("gives a mesh for a container of a plain mesh", async () => {
        const mesh = await readFile(root + "examples/elbow.vtk");
        await writeFile(`${folder}/elbow.glb`, mesh, { onWarning() {} });
        await assertSame("elbow.glb", await compress(mesh, { codecs: ["hex-front"] }), ["meshpack", "worker"]);
      });
      await test.step("loads a glTF file too", async () => {
        assert.deepEqual(await show("flag.gltf", "meshpack"), await show("flag.gltf", "gltf"));
      });
      await test.step("rejects a damaged container, here and on a worker", async () => {
        const container = await compress(await read(encode(flag()))),
          name = put("bad.mpk", container.with(40, ~container[40]));
        for (const loader of ["meshpack", "worker"]) await assert.rejects(show(name, loader), /fails its checksum/);
      });
      await test.step({
        name: "draws a rounded asset as its original, but for a few pixels",
        ignore: !corpus,
        async fn() {
          const channelsOf = ({ pictures }) =>
            new Uint8Array(Uint32Array.from(pictures.join().split(","), Number).buffer);
          for (const path of corpusFiles(/^assets\/(CesiumMan|Fragments|MilkTruck|MorphSphere|Parrot)\.glb$/)) {
            const { mesh } = optimize(await quantizeAuto(await readFile(path)), { compact: true });
            const expected = channelsOf(await show(put("given.glb", Deno.readFileSync(path)), "gltf"));
            const found = channelsOf(await show(put("rounded.mpk", await compress(mesh)), "meshpack"));
            const changed = found.filter((value, at) => Math.abs(value - expected[at]) > 8).length;
            assert(changed < found.length / 300, `${path}: ${changed} values differ`);
          }
        },
      });
      await test.step({
        name: "gives the pixels of GLTFLoader for the corpus",
        ignore: !corpus,
        async fn() {
          for (const path of corpusFiles(/^assets\/.*\.glb$/)) {
            await assertSame(put(basename(path), Deno.readFileSync(path)), await compress(await readFile(path)));
          }
        },
      });
    });
  }));
