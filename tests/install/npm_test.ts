import { existsSync } from "node:fs";
import { writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { hexBlock } from "../meshes.ts";
import { inFolder, program, root } from "../outside.ts";
import { checkBundlers } from "./bundlers.ts";
import { assertSameContainers, writeSamples } from "./samples.ts";
import { assertSameMesh, checkOut, ELBOW, emptyFolder, exercise, succeed } from "./setup.ts";

const ignore = !program("npm");

const SCRIPT = `
import { compress, type Mesh, readFile, writeFile } from "meshpack";
import { decompress } from "meshpack/decode";
import { pairTriangles } from "meshpack/gpu";

const mesh: Mesh = await decompress(await compress(await readFile(${JSON.stringify(ELBOW)})));
await writeFile("script.vtk", mesh);
export const paired: Uint16Array = pairTriangles(Uint16Array.of(0, 1, 2));
// @ts-expect-error: the types are real
export const wrong = () => compress(mesh, { level: "best" });
`;

// A pool that cannot start a thread does the work itself, so the threads' answers are counted.
const WORKERS = `
import process from "node:process";
import { readFile, writeFile } from "meshpack";

let answers = 0;
process.on("worker", (worker) => worker.on("message", (answer) => answers += Boolean(answer?.result)));
await writeFile("shared.mpk", await readFile("large.vtk"), { workers: 2, level: "fast" });
console.log(answers);
`;

function npm(folder, ...args) {
  return succeed(folder, "npm", ...args, "--no-audit", "--no-fund", "--prefer-offline");
}

/** Installs the package into a new project, and uses the command and the library there. */
async function installAndUse(project, specifier) {
  Deno.writeTextFileSync(`${emptyFolder(project)}/package.json`, '{ "type": "module" }');
  npm(project, "install", specifier);
  assert(!existsSync(`${project}/node_modules/three`));
  for (const file of ["c/meshpack_indices.h", "python/meshpack.py"]) {
    assert(existsSync(`${project}/node_modules/meshpack/integrations/${file}`), file);
  }
  await exercise(project, `${project}/node_modules/.bin/meshpack`);

  const { devDependencies } = JSON.parse(Deno.readTextFileSync(root + "package.json"));
  npm(project, "install", `typescript@${devDependencies.typescript}`);
  Deno.writeTextFileSync(`${project}/script.ts`, SCRIPT);
  succeed(project, `${project}/node_modules/.bin/tsc`, "--strict", "--module", "nodenext", "script.ts");
  succeed(project, "node", "script.js");
  await assertSameMesh(`${project}/script.vtk`, ELBOW);

  const large = hexBlock(45);
  await writeFile(`${project}/large.vtk`, large);
  Deno.writeTextFileSync(`${project}/workers.js`, WORKERS);
  assert(Number(succeed(project, "node", "workers.js")) > 0);
  await assertSameMesh(`${project}/shared.mpk`, `${project}/large.vtk`);
}

Deno.test(
  "npm pack gives a tarball with the command and the typed library",
  { ignore },
  (test) =>
    inFolder(async (folder) => {
      const source = checkOut(`${folder}/meshpack`), project = `${folder}/project`;
      npm(source, "install");
      const [tarball] = /^meshpack-.*\.tgz$/m.exec(npm(source, "pack"));
      await installAndUse(project, `${source}/${tarball}`);

      await test.step("Node writes and reads HDF5", async () => {
        for (const name of ["elbow.vtkhdf", "elbow.xdmf"]) {
          succeed(project, `${project}/node_modules/.bin/meshpack`, "convert", ELBOW, name);
          succeed(project, `${project}/node_modules/.bin/meshpack`, "convert", name, `${name}.vtk`);
          await assertSameMesh(`${project}/${name}.vtk`, ELBOW);
        }
      });

      await test.step("Node packs and unpacks an archive, with threads", () => {
        const meshpack = `${project}/node_modules/.bin/meshpack`;
        succeed(project, meshpack, "unpack", `${root}tests/golden/archives/first.mpk`, "-C", "files");
        succeed(project, meshpack, "pack", "files", "large.vtk", "-o", "files.mpk", "--workers", "2");
        succeed(project, meshpack, "verify", "files.mpk", "files", "large.vtk");
      });

      await test.step("Node makes the containers that Deno makes", async () => {
        const script = `import * as meshpack from "meshpack";
        import * as decode from "meshpack/decode";
        import { packAll } from "./pack_all.js";
        import { samples } from "./samples.js";
        console.log(JSON.stringify(await packAll(meshpack, decode, samples)));`;
        Deno.writeTextFileSync(`${project}/all.js`, script);
        writeSamples(project);
        await assertSameContainers(JSON.parse(succeed(project, "node", "all.js")));
      });

      npm(project, "install", "three@0.187.0", "esbuild@0.28.2", "vite@8.4.5");
      await checkBundlers(test, project);
    }),
);

Deno.test(
  "npm install from git gives the command and the typed library",
  { ignore },
  () => inFolder((folder) => installAndUse(`${folder}/project`, `git+file://${checkOut(`${folder}/meshpack`)}`)),
);
