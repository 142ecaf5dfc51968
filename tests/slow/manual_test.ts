// The code in the manual and in the doc comments runs. A block marked `ts` or `sh` is run; `bash` and `ts ignore` are not.

import { assert } from "../assert.ts";
import { inShell } from "../cli/shell.ts";
import { root, run } from "../outside.ts";
import { PAGES, textOf } from "../pages.ts";

const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp("^```" + language + "\n([^]*?)^```", "gm"))].map(([, code]) => code);

function succeeds({ code, stdout, stderr }) {
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

for (const page of PAGES.filter((page) => blocksOf(page, "ts").length > 0)) {
  Deno.test(`the scripts in ${page} have sound types, and run`, () =>
    inShell((sh) => {
      const options = `--doc --allow-read --allow-write --config ${root}deno.json`;
      const output = succeeds(sh(`ln -s $ROOT/examples .; '${Deno.execPath()}' test ${options} ${root}${page}`));
      assert.match(output, new RegExp(`\\b${blocksOf(page, "ts").length} passed`));
    }));
}

// The install tests follow docs/install.md, CI runs the README's commands, and the benchmark takes too long.
for (const page of PAGES.filter((page) => blocksOf(page, "sh").length > 0 && !/README|install|benchmarks/.test(page))) {
  Deno.test(`the commands in ${page} run`, () =>
    inShell((sh, { folder }) => {
      const script = blocksOf(page, "sh").join("").replace(/^.*\bparallel .*$/gm, "");
      Deno.writeFileSync(`${folder}/points.bin`, new Uint8Array(48));
      Deno.writeFileSync(`${folder}/tets.bin`, new Uint8Array(Int32Array.of(1, 2, 3, 4).buffer));
      succeeds(sh(`set -e; ln -s $ROOT/examples .\n${script}`));
    }));
}

Deno.test("the examples in doc comments run", () => {
  const source = ["mod.ts", "gpu.ts", "core", "codecs", "operations"];
  const { code, stdout, stderr } = run(Deno.execPath(), ["test", "--doc", "--no-check", "--allow-read", ...source], {
    cwd: root,
  });
  assert.match(succeeds({ code, stdout, stderr }), /[1-9]\d* passed/);
});
