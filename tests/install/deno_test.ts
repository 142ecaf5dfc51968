import { pathToFileURL } from "node:url";
import { assert } from "../assert.ts";
import { inFolder, root } from "../outside.ts";
import { assertSameMesh, checkOut, ELBOW, emptyFolder, exercise, succeed } from "./setup.ts";

const deno = Deno.execPath();

Deno.test("deno install -g gives the command", () =>
  inFolder(async (folder) => {
    const source = checkOut(`${folder}/meshpack`), work = emptyFolder(`${folder}/work`);
    succeed(source, deno, "install", "-g", "-RW", "--root", folder, "--name", "meshpack", "cli.ts");
    await exercise(work, `${folder}/bin/meshpack`);
    assert.equal(succeed(source, "git", "status", "--porcelain", "--ignored"), "");
  }));

Deno.test("a script elsewhere imports mod.ts, with its types", () =>
  inFolder(async (folder) => {
    const script = `import { type Mesh, readFile, writeFile } from "${pathToFileURL(root)}mod.ts";
      const mesh: Mesh = await readFile(Deno.args[0]);
      await writeFile("elbow.mpk", mesh, { level: "fast" });`;
    Deno.writeTextFileSync(`${folder}/pack.ts`, script);
    succeed(folder, deno, "run", "--check", "-RW", "pack.ts", ELBOW);
    await assertSameMesh(`${folder}/elbow.mpk`, ELBOW);
  }));

Deno.test("deno publish --dry-run passes, with the modules that are loaded by their path", () =>
  inFolder((folder) => {
    const report = succeed(checkOut(folder), deno, "publish", "--dry-run");
    for (
      const file of ["workers/codec_worker.ts", "workers/archive_worker.ts", "cli/batch_worker.ts", "viewer/main.ts"]
    ) {
      assert(report.includes(file));
    }
    assert.doesNotMatch(report, /\/tests\//);
  }));

Deno.test("every export is documented, and is an export of the npm package too", () => {
  const [ours, npm] = ["deno.json", "package.json"].map((file) => JSON.parse(Deno.readTextFileSync(root + file)));
  // The loader extends a class of three.js, whose types the linter would hold to our rules.
  succeed(root, deno, "doc", "--lint", ...Object.values(ours.exports).filter((file) => file !== "./three.ts"));
  assert.deepEqual(Object.keys(npm.exports), Object.keys(ours.exports));
  assert.equal(npm.version, ours.version);
});
