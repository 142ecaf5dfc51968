import { compress, createMesh, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { runOf } from "../container/damage.ts";
import { inShell } from "../cli/shell.ts";

const timesOf = async (path) => (await Array.fromAsync(await readSeriesFile(path))).map(({ time }) => time);

Deno.test("steps go in the order of their times, into a file and into a pipe", () =>
  inShell(async (sh, { folder, list }) => {
    const convert = "meshpack convert $ROOT/tests/cases/vtk/times/*.vtu";
    assert.equal(sh(`${convert} a.mpk --verify && ${convert} - --to mpk | cat >b.mpk`).code, 0);
    for (const name of list()) assert.deepEqual(await timesOf(`${folder}/${name}`), [1e-5, 0.1, 0.5]);
    assert.deepEqual(list(), ["a.mpk", "b.mpk"]);
  }));

Deno.test("a step is appended, and salvage names what a bad byte costs, with exit status 1", () =>
  inShell(async (sh, { folder }) => {
    const steps = runOf(6), path = `${folder}/run.mpk`;
    await writeFile(path, steps.slice(0, 5), { keyInterval: 2 });
    await writeFile(`${folder}/last.mpk`, steps[5]);
    assert.equal(sh("meshpack convert last.mpk run.mpk --append").code, 0);
    const bytes = await Deno.readFile(path), at = (await compress(steps.slice(0, 2), { keyInterval: 2 })).length;
    await Deno.writeFile(path, bytes.with(at + 20, bytes[at + 20] ^ 3));
    const { code, stderr } = sh("meshpack convert run.mpk saved.mpk --salvage");
    assert.match(stderr, /run.mpk: steps 2 to 3 of 6, counted from 0, cannot be salvaged/);
    assert.deepEqual([code, await timesOf(`${folder}/saved.mpk`)], [1, [0, 1, 4, 5]]);
  }));

Deno.test("verify finds damage to a copy, which no step needs", () =>
  inShell(async (sh, { folder }) => {
    const bytes = await compress(runOf(2));
    await Deno.writeFile(`${folder}/run.mpk`, bytes.with(-60, ~bytes.at(-60)));
    assert.deepEqual(await timesOf(`${folder}/run.mpk`), [0, 1]);
    assert.match(sh("meshpack verify run.mpk").stderr, /run.mpk: .* cannot be read; the file is damaged/);
  }));

Deno.test("the files that an input names count as read, and the most private of them limits the output", () =>
  inShell(async (sh, { folder }) => {
    await writeFile(`${folder}/run.pvd`, runOf(3), { onWarning() {} });
    const { stdout, stderr } = sh(
      `umask 022; chmod 644 run.pvd run/*; chmod 640 run/run_0002.*; cat run.pvd run/* | wc -c
      meshpack convert run.pvd out.pvd; stat -c %a out.pvd out/*`,
    );
    const [size, ...modes] = stdout.trim().split("\n"), [, shown] = /: ([\d.]+) kB ->/.exec(stderr);
    assert.ok(Math.abs(1000 * shown - size) <= 500, stderr);
    assert.deepEqual(modes, Array(4).fill("640"));
  }));

Deno.test("info books the bytes of other steps as such, and its JSON holds no control character", () =>
  inShell(async (sh, { folder }) => {
    const title = "\x1b[2J\x7f\x9b2J";
    await writeFile(`${folder}/run.mpk`, runOf(9).map((step) => createMesh({ ...step, title })));
    const { stdout } = sh("meshpack info run.mpk --step 8"), json = sh("meshpack info run.mpk --json").stdout;
    const shareOf = (name) => Number(new RegExp(`${name} .* ([\\d.]+)%`).exec(stdout)[1]);
    assert.ok(shareOf("description") < 100 / 9 && shareOf("other steps") > 80, stdout);
    assert.deepEqual([JSON.parse(json).title, /[^\n -~]/.test(json)], [title, false]);
  }));
