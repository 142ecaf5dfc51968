// The installed package under esbuild and Vite, with no configuration.

import { gzipSync } from "node:zlib";
import { compress, read, readFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { chromium, inBrowser } from "../browser.ts";
import { encode } from "../formats/gltf/scenes.ts";
import { root } from "../outside.ts";
import { flag } from "../three/scenes.ts";
import { emptyFolder, succeed } from "./setup.ts";

/** The level max misses the aim of 50 kB; see docs/three.md. Its bounds keep the gap from growing unnoticed. */
const MAX_ADDED_BYTES = { default: 50_000, max: 60_000, "max, reordered": 70_000 };

/** The command is a program for Node, and the worker's script runs when it is loaded. */
const LIBRARIES = Object.keys(JSON.parse(Deno.readTextFileSync(root + "package.json")).exports)
  .filter((name) => name !== "./cli").map((name) => "meshpack" + name.slice(1));

const PLAIN_PAGE = `
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
globalThis.load = async (url) => (await new GLTFLoader().loadAsync(url)).scene.name;`;
const ourPage = (worker) => `
import { MeshpackLoader } from "meshpack/three";
${worker}
globalThis.load = async (url, isApart) =>
  (await new MeshpackLoader().setWorker(isApart ? new OurWorker() : null).loadAsync(url)).scene.name;`;

const html = (script) => `<link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;

/** Each builds the page.js of a folder, with `isSplit` as docs/three.md advises, into dist/index.html. */
const BUNDLERS = {
  esbuild: {
    worker: `function OurWorker() { return new Worker("worker.js", { type: "module" }); }`,
    build(folder, isSplit) {
      const more = isSplit ? ["worker=meshpack/three-worker", "--splitting", "--format=esm"] : [];
      const flags = ["--bundle", "--minify", "--outdir=dist", "--log-level=warning"];
      const output = succeed(folder, "../node_modules/.bin/esbuild", "page=./page.js", ...more, ...flags);
      assert.equal(output, "");
      Deno.writeTextFileSync(`${folder}/dist/index.html`, html("page.js"));
    },
  },
  vite: {
    worker: `import OurWorker from "meshpack/three-worker?worker";`,
    build(folder, isSplit) {
      Deno.writeTextFileSync(`${folder}/index.html`, html("/page.js"));
      if (isSplit) Deno.writeTextFileSync(`${folder}/vite.config.js`, `export default { worker: { format: "es" } };`);
      succeed(folder, "../node_modules/.bin/vite", "build");
    },
  },
};

/** The gzipped size of all the scripts that a page and its worker fetch to load a file. */
async function scriptBytes(open, page, file, isApart = false) {
  const fetched = new Set();
  Deno.writeFileSync(page.replace("index.html", "asset"), file);
  assert.equal(await (await open(page, fetched)).evaluate(`load("asset", ${isApart})`), "parade");
  const scripts = [...fetched].filter((path) => path.endsWith(".js"));
  return scripts.reduce((sum, path) => sum + gzipSync(Deno.readFileSync(path), { level: 9 }).length, 0);
}

/** `project` has the package, three.js, esbuild and Vite installed. */
export async function checkBundlers(test, project) {
  for (const [name, { worker, build }] of Object.entries(BUNDLERS)) {
    const pageOf = (label, script, isSplit) => {
      const folder = emptyFolder(`${project}/${name}-${label}`);
      Deno.writeTextFileSync(`${folder}/page.js`, script);
      build(folder, isSplit);
      return `${folder}/dist/index.html`;
    };
    await test.step(`every entry point bundles with ${name}, and reads glTF and HDF5 in Chromium`, async () => {
      const imports = LIBRARIES.map((library, i) => `import * as m${i} from "${library}"; globalThis.m${i} = m${i};`);
      const page = pageOf("all", imports.join("\n"), false);
      if (!chromium) return;
      await inBrowser(async (open) => {
        const tab = await open(page, new Set());
        for (const path of ["gltf/meshopt.glb", "exodus/plate4.exo"].map((file) => `${root}tests/fixtures/${file}`)) {
          const script = `m0.read(Uint8Array.from([${Deno.readFileSync(path)}])).then(({ points }) => [...points])`;
          assert.deepEqual(await tab.evaluate(script), [...(await readFile(path, { onWarning() {} })).points]);
        }
      });
    });
    await test.step({
      name: `with ${name}, the loader adds little to a page that has GLTFLoader`,
      ignore: !chromium,
      fn: () =>
        inBrowser(async (open) => {
          const original = encode(flag()), mesh = await read(original), page = pageOf("ours", ourPage(worker), true);
          const base = await scriptBytes(open, pageOf("plain", PLAIN_PAGE, true), original);
          const containers = {
            default: await compress(mesh),
            max: await compress(mesh, { level: "max", codecs: ["least-squares"] }),
            "max, reordered": await compress(mesh, {
              level: "max",
              reorder: true,
              codecs: ["least-squares", "surface-border"],
            }),
          };
          for (const [label, container] of Object.entries(containers)) {
            for (const isApart of [false, true]) {
              const added = await scriptBytes(open, page, container, isApart) - base;
              console.log(`${name}, ${label}${isApart ? ", on a worker" : ""}: ${added} bytes`);
              assert(added <= MAX_ADDED_BYTES[label], `${added} bytes`);
            }
          }
        }),
    });
  }
}
