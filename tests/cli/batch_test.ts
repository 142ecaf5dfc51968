import { writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { hexBlock, sheet } from "../meshes.ts";
import { program, root } from "../outside.ts";
import { inShell } from "./shell.ts";

async function makeArchive(folder) {
  await Deno.mkdir(`${folder}/archive/old runs`, { recursive: true });
  for (const n of [1, 2, 3]) await writeFile(`${folder}/archive/block ${n}.vtk`, hexBlock(n));
  await writeFile(`${folder}/archive/old runs/sheet.ply.gz`, sheet(3));
}

Deno.test("one bad file does not stop an archive, and a rerun skips what is finished", () =>
  inShell(async (sh, { folder, list }) => {
    await makeArchive(folder);
    const command = "meshpack convert archive --out-dir packed --to mpk --jobs 2";
    const first = sh(`echo 'f 1 2 3' >archive/bad.obj; ${command}`);
    assert.equal(first.code, 1);
    assert.match(first.stderr, /4 converted, 0 skipped, 1 failed[^]*failed:\n {2}archive\/bad.obj\n$/);
    assert.deepEqual(list("packed"), ["block 1.mpk", "block 2.mpk", "block 3.mpk", "old runs"]);
    assert.equal(sh(`meshpack verify 'packed/old runs/sheet.mpk' 'archive/old runs/sheet.ply.gz'`).code, 0);

    const second = sh(`echo 'v 1 2 3' >archive/bad.obj; ${command}`);
    assert.deepEqual([second.code, /1 converted, 4 skipped, 0 failed/.test(second.stderr)], [0, true]);
  }));

Deno.test("an input that has changed, or shares a name, is never taken as finished", () =>
  inShell((sh) => {
    sh(`mkdir a b; echo 'v 1 2 3' >a/m.obj; sleep 0.1; echo 'v 4 5 6' >b/m.obj`);
    assert.match(sh("meshpack convert a/m.obj b/m.obj --out-dir out").stderr, /also converts to/);
    const { code, stderr } = sh("meshpack convert b/m.obj --out-dir out");
    assert.deepEqual([code, /--force/.test(stderr), sh("meshpack verify out/m.mpk a/m.obj").code], [1, true, 0]);
  }));

Deno.test("a rerun skips only what was made from these inputs with these flags, whatever the files' ages", () =>
  inShell(async (sh, { folder }) => {
    const names = ["aged", "cut", "rounded", "run", "same", "touched"], inputs = "in/*.obj in/run.pvd --out-dir out";
    await Deno.mkdir(`${folder}/in`);
    await writeFile(`${folder}/in/run.pvd`, [sheet(2), sheet(3)], { onWarning() {} });
    for (const name of names.filter((name) => name !== "run")) {
      await Deno.writeTextFile(`${folder}/in/${name}.obj`, "v 1 2 3.3\nv 0 0 0\n");
    }
    const { stderr } = sh(`meshpack convert ${inputs} -q; meshpack convert in/rounded.obj --out-dir out -qf --quantize 4
      echo '# a remark' >>in/touched.obj; cp in/run/run_0000.vt? in/run/run_0001.vt?
      sed -i s/1/7/ in/aged.obj; truncate -s -1 out/cut.mpk; touch -d 2020-01-01 in/* out/*
      meshpack convert ${inputs}`);
    assert.match(stderr, /2 skipped, 4 failed[^]*failed:\s+in.aged.obj\s+in.cut.obj\s+in.rounded.obj\s+in.run.pvd\n$/);
  }));

Deno.test("a finished container is skipped without reading its input as a mesh", () =>
  inShell((sh) => {
    const { stderr } = sh(
      `printf 'mtllib gone.mtl\\nv 1 2 3\\n' >m.obj; meshpack convert m.obj --out-dir out 2>&1 | grep warning &&
      meshpack convert m.obj --out-dir out`,
    );
    assert.match(stderr, /^0 converted, 1 skipped/);
  }));

Deno.test("runs that race into one folder all succeed", () =>
  inShell(async (sh, { folder, list }) => {
    await makeArchive(folder);
    const { code, stderr } = sh(`for i in 1 2 3; do meshpack convert archive --out-dir packed & ids+=($!); done
      for id in "\${ids[@]}"; do wait $id || exit; done; meshpack verify 'packed/block 3.mpk' 'archive/block 3.vtk'`);
    assert.deepEqual([code, list("packed").length], [0, 4], stderr);
  }));

Deno.test(
  "the manual's recipe for GNU parallel packs an archive",
  { ignore: !program("parallel") },
  () =>
    inShell(async (sh, { folder, list }) => {
      await makeArchive(folder);
      const [recipe] = /^find .*\| parallel .*$/m.exec(await Deno.readTextFile(root + "docs/cli.md"));
      const { code, stderr } = sh(`export PARALLEL_HOME=.; ${recipe}`);
      assert.deepEqual([code, list("packed/archive")], [0, ["block 1.mpk", "block 2.mpk", "block 3.mpk"]], stderr);
    }),
);

Deno.test("a container is not taken as finished once the plugin that read its input has changed", () =>
  inShell((sh) => {
    const run = (x) =>
      sh(`echo "import { createMesh } from '$ROOT/plugin.ts';
        export const dot = { name: 'dot', extensions: ['.dot'], read: () => createMesh({ points: [${x}, 0, 0] }) }" >dot.js
        echo . >a.dot; meshpack convert a.dot --out-dir out --plugin dot.js --plugin ./dot.js`).stderr;
    assert.match(run(1), /1 converted/);
    assert.match(run(1), /1 skipped/);
    assert.match(run(2), /is not what this conversion makes/);
  }));
