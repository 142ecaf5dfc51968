import { pathToFileURL } from "node:url";
import { compareMeshes, decompress, read, readFile, unpack } from "../../mod.ts";
import { assert } from "../assert.ts";
import { chromium, inBrowser } from "../browser.ts";
import { inFolder, root } from "../outside.ts";
import { assertSameContainers, writeSamples } from "./samples.ts";
import { succeed } from "./setup.ts";

const ENTRY = `
import * as meshpack from "${pathToFileURL(root)}mod.ts";
import * as decode from "${pathToFileURL(root)}decode.ts";
import { packAll } from "./pack_all.js";
import { samples } from "./samples.js";

globalThis.packAll = () => packAll(meshpack, decode, samples);
globalThis.throughHdf5 = async (bytes) => {
  const stream = meshpack.write(await meshpack.read(Uint8Array.from(bytes)), { format: "vtkhdf" });
  return [...new Uint8Array(await new Response(stream).arrayBuffer())];
};
globalThis.repack = async (archive) => {
  const { members } = await meshpack.unpack(Uint8Array.from(archive));
  const stream = meshpack.pack(members.map(({ name, stream }) => ({ name, content: stream() })));
  return [...new Uint8Array(await new Response(stream).arrayBuffer())];
};
globalThis.pack = async (bytes) => [...await meshpack.compress(await meshpack.read(Uint8Array.from(bytes)))];
`;

Deno.test("mod.ts bundles for a browser", { ignore: !chromium }, (test) =>
  inFolder(async (folder) => {
    writeSamples(folder);
    Deno.writeTextFileSync(`${folder}/entry.js`, ENTRY);
    succeed(folder, Deno.execPath(), "bundle", "--platform", "browser", "--minify", "entry.js", "-o", "bundle.js");
    const script = Deno.readTextFileSync(`${folder}/bundle.js`).replaceAll("</script", "<\\/script");
    Deno.writeTextFileSync(`${folder}/page.html`, `<meta charset="utf-8"><script type="module">${script}</script>`);
    await inBrowser(async (open) => {
      const page = await open(`${folder}/page.html`);
      await page.waitForFunction("globalThis.pack !== undefined");
      await test.step("Chromium makes the containers that Deno makes, and decodes them", async () => {
        await assertSameContainers(await page.evaluate("packAll()"));
      });
      await test.step("an archive is unpacked there, and packed again", async () => {
        const archive = Deno.readFileSync(`${root}tests/golden/archives/first.mpk`);
        const again = Uint8Array.from(await page.evaluate(`repack([${archive}])`));
        const listOf = async (bytes) => (await unpack(bytes)).members.map(({ name, windows }) => ({ name, windows }));
        assert.deepEqual(await listOf(again), await listOf(archive));
      });
      await test.step("HDF5 is written there", async () => {
        const file = `${root}tests/fixtures/vtk/lz4.vtr`,
          bytes = await page.evaluate(`throughHdf5([${Deno.readFileSync(file)}])`);
        assert.deepEqual((await read(Uint8Array.from(bytes))).points, (await readFile(file)).points);
      });
      await test.step("the packages that are loaded late run there", async () => {
        for (const name of ["vtk/lz4.vtr", "vtk/lzma.vtr", "gltf/meshopt.glb", "cgns/solids.cgns"]) {
          const file = `${root}tests/fixtures/${name}`,
            packed = await page.evaluate(`pack([${Deno.readFileSync(file)}])`);
          assert.equal(compareMeshes(await decompress(Uint8Array.from(packed)), await readFile(file)), undefined);
        }
      });
    });
  }));
