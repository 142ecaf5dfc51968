// A write that fails or is stopped leaves the old target as it was.

import { assert } from "../assert.ts";
import { root, run } from "../outside.ts";
import { inShell } from "./shell.ts";

/** A format that writes its first bytes, says so, and then takes a long time. */
const SLOW = `export const slow = { name: "slow", extensions: [".slow"], async *write() {
  yield new Uint8Array(100);
  Deno.writeTextFileSync("started", "");
  await new Promise((resolve) => setTimeout(resolve, 60000));
} };`;
/** A series of a million steps, whose reader never waits for anything. */
const ENDLESS = `import { createMesh } from "${root}mod.ts";
export const endless = { name: "endless", extensions: [".endless"],
  readSeries: () => ({ length: 1e6, step: async (time) => createMesh({ points: [time, 0, 0], time }) }) };`;
const withTemporaries = (count, folder) =>
  `until [ $(ls -A ${folder} 2>&1 | grep -c tmp$) = ${count} ] || ! kill -0 $!; do sleep 0.05; done`;

for (const [signal, status] of [["INT", 130], ["HUP", 129], ["KILL", 137]]) {
  Deno.test(`SIG${signal} during a write leaves the old target untouched`, () =>
    inShell(async (sh, { folder, list }) => {
      await Deno.writeTextFile(`${folder}/slow.js`, SLOW);
      const { code } = sh(`set -m; echo old >a.slow; meshpack convert $ELBOW a.slow -f --plugin ./slow.js &
        until [ -e started ] || ! kill -0 $!; do sleep 0.05; done; kill -${signal} $!; wait $!`);
      assert.deepEqual([code, sh("cat a.slow").stdout], [status, "old\n"]);
      assert.equal(list().filter((name) => name.endsWith(".tmp")).length, signal === "KILL" ? 1 : 0);
    }));
}

Deno.test("a signal is heard while a series is written or appended to, and by every job of a batch", () =>
  inShell(async (sh, { folder, list }) => {
    await Deno.writeTextFile(`${folder}/endless.js`, ENDLESS);
    const convert = "set -m; echo x >a.endless; echo y >b.endless; meshpack convert --plugin ./endless.js";
    const series = sh(`${convert} a.endless a.mpk & ${withTemporaries(1, ".")}; kill -TERM $!; wait $!`);
    assert.deepEqual([series.code, list()], [143, ["a.endless", "b.endless", "endless.js"]]);
    const batch = sh(`${convert} ?.endless --out-dir out -j 2 & ${withTemporaries(2, "out")}; kill -INT $!; wait $!`);
    assert.deepEqual([batch.code, list("out")], [130, []]);

    const before = await Deno.readFile(root + "tests/golden/series.v2.fast.mpk");
    await Deno.writeFile(`${folder}/a.mpk`, before);
    const append = sh(`${convert} a.endless a.mpk --append &
      until [ $(wc -c <a.mpk) -gt ${before.length} ] || ! kill -0 $!; do sleep 0.05; done; kill -INT $!; wait $!`);
    assert.deepEqual([append.code, await Deno.readFile(`${folder}/a.mpk`)], [130, before]);
  }));

Deno.test("a hangup does not end a run under nohup", () =>
  inShell(async (sh, { folder }) => {
    await Deno.writeTextFile(`${folder}/slow.js`, SLOW.replace("60000", "700"));
    const { code, stdout } = sh(`nohup meshpack convert $ELBOW a.slow --plugin ./slow.js >log 2>&1 &
      until [ -e started ] || ! kill -0 $!; do sleep 0.05; done; kill -HUP $!; wait $! && wc -c <a.slow`);
    assert.deepEqual([code, stdout.trim()], [0, "100"]);
  }));

Deno.test("a file that cannot grow leaves the old target untouched", () =>
  inShell((sh, { list }) => {
    const { code, stderr } = sh(`echo old >a.vtk; meshpack convert $ELBOW warm.vtk -q; rm warm.vtk
      trap '' XFSZ; ulimit -f 20; meshpack convert $ELBOW a.vtk -f`);
    assert.deepEqual([code, sh("cat a.vtk").stdout, list()], [1, "old\n", ["a.vtk"]]);
    assert.match(stderr, /^meshpack: a\.vtk: [^\n]*\n$/);
  }));

Deno.test("a full disk is named", { ignore: run("test", ["-w", "/dev/full"]).code !== 0 }, () =>
  inShell((sh) => {
    const { code, stderr } = sh("meshpack convert $ELBOW - --to vtk >/dev/full");
    assert.deepEqual([code, /^meshpack: standard output: .*(full|space)[^\n]*\n$/.test(stderr)], [1, true], stderr);
  }));

Deno.test("a closed pipe ends the run with one message", () =>
  inShell((sh) => {
    const { code, stderr } = sh("meshpack convert $ELBOW - --to vtk --ascii | head -c 10");
    assert.deepEqual([code, /^meshpack: standard output: [^\n]*\n$/.test(stderr)], [1, true], stderr);
  }));
