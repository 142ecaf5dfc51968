// What was written against a release runs on today's code: the scripts that it documents, and its examples.

import { dirname } from "node:path";
import * as today from "../../mod.ts";
import { assert } from "../assert.ts";
import { inShell } from "../cli/shell.ts";
import { inFolder, program, root } from "../outside.ts";
import { digestOf } from "./decoders.ts";
import { filesBelow, succeed, testReleases } from "./releases.ts";

const deno = (args, cwd) => succeed(Deno.execPath(), args, { cwd });
const jsonOf = (path) => JSON.parse(Deno.readTextFileSync(path));

/** The code blocks of a page, or of the doc comments of a source file. */
function blocksOf(path, language) {
  const text = Deno.readTextFileSync(path), page = path.endsWith(".md") ? text : text.replace(/^ *\* ?/gm, "");
  return [...page.matchAll(new RegExp("^```" + language + "\n([^]*?)^```", "gm"))].map(([, code]) => code);
}

/** Lays out the release's examples in `folder`, beside its entry points, which lead to today's of the same export. */
function graft({ tree }, folder) {
  succeed("cp", ["-r", tree + "examples", folder]);
  for (const [name, file] of Object.entries(jsonOf(tree + "deno.json").exports)) {
    const target = root + jsonOf(root + "deno.json").exports[name];
    Deno.writeTextFileSync(`${folder}/${file}`, `export * from ${JSON.stringify(target)};\n`);
  }
}

testReleases("the scripts in its manual and doc comments have sound types, and run", (release) =>
  inFolder((folder) => {
    graft(release, folder);
    // A script lies where its page did, since its imports are relative.
    const scripts = filesBelow(release.tree, /^(?!tests\/).*\.(md|ts)$/).flatMap((page) =>
      blocksOf(release.tree + page, "ts").map((code, i) => {
        const script = `${folder}/${page}.${i}.ts`;
        Deno.mkdirSync(dirname(script), { recursive: true });
        Deno.writeTextFileSync(script, code + "export {};\n");
        return script;
      })
    );
    for (const kind of [/\.md\./, /\.ts\./]) assert.ok(scripts.some((script) => kind.test(script)), `no ${kind}`);
    const config = ["--quiet", "--config", root + "deno.json"];
    deno(["check", ...config, ...scripts, ...filesBelow(folder + "/", /^examples\/.*\.ts$/)], folder);
    for (const script of scripts) deno(["run", "-RW", ...config, script], folder);
    console.log(`${scripts.length} scripts`);
  }));

testReleases("the commands in its manual run", async (release) => {
  // The commands that install, test or measure a clone are about the repository, and today's have their own tests.
  const pages = filesBelow(release.tree, /^(README|docs\/(?!install|benchmarks).*)\.md$/);
  const scripts = pages.map((page) =>
    blocksOf(release.tree + page, "sh").join("")
      .replace(/^.* task test$/gm, "")
      .replace(/^npx -y deno@2 /gm, `'${Deno.execPath()}' `)
      .replace(/^.*\bparallel .*$/gm, (line) => program("parallel") ? line : "")
  ).filter(Boolean);
  assert.ok(scripts.length > 0);
  for (const script of scripts) {
    await inShell((sh, { folder }) => {
      graft(release, folder);
      // The page on formats converts these two.
      Deno.writeFileSync(`${folder}/points.bin`, new Uint8Array(48));
      Deno.writeFileSync(`${folder}/tets.bin`, new Uint8Array(Int32Array.of(1, 2, 3, 4).buffer));
      const { code, stdout, stderr } = sh(`set -ex\n${script}`);
      assert.equal(code, 0, stdout + stderr);
    });
  }
  console.log(`${scripts.length} pages`);
});

/** The file that a plugin writes of a small mesh under one version of the library, and what it reads back. */
async function tripOf(api, path) {
  const module = await import(path), [plugin] = Object.values(module);
  const registry = new api.Registry(api.registry).use(module);
  assert.ok([...registry.formats, ...registry.codecs].includes(plugin), `a built-in plugin hides ${path}`);
  const mesh = api.createMesh({
    points: [0, 0, 0, 0.1, 0, 0, 1, 1e-9, 0, 0, 1, -3],
    cells: [{ type: "triangle", indices: [0, 1, 2] }, { type: "quad", indices: [0, 1, 2, 3] }],
    fields: [{ name: "zone", values: Int32Array.of(7, 7, 7, -1) }],
  });
  const options = plugin.extensions ? { format: plugin.name } : { format: "mpk", codecs: [plugin.name] };
  const bytes = await new Response(api.write(mesh, { ...options, registry, onWarning() {} })).bytes();
  return { plugin, bytes, read: async (bytes) => digestOf(await api.readSeries(bytes, { registry })) };
}

testReleases("its example plugins write and read what they did", (release) =>
  inShell(async (sh, { folder }) => {
    graft(release, folder);
    const examples = filesBelow(release.tree, /^examples\/.*_(format|codec)\.ts$/);
    assert.ok(examples.length > 0);
    for (const example of examples) {
      const then = await tripOf(release.api, release.tree + example), now = await tripOf(today, `${folder}/${example}`);
      const expected = await then.read(then.bytes);
      for (const { bytes } of [then, now]) assert.deepEqual(await now.read(bytes), expected, example);
      if (then.plugin.extensions) assert.deepEqual(now.bytes, then.bytes, example);

      const { formats, codecs } = JSON.parse(sh(`meshpack plugins --json --plugin ${example}`).stdout);
      const listed = [...formats, ...codecs].filter(({ name }) => name === then.plugin.name);
      assert.deepEqual(listed.map(({ description }) => description), [then.plugin.description], example);
    }
  }));

testReleases("its example programs make the mesh that they did", (release) =>
  inFolder(async (folder) => {
    graft(release, folder);
    const examples = filesBelow(release.tree, /^examples\/make_.*\.ts$/);
    assert.ok(examples.length > 0);
    for (const example of examples) {
      deno(["run", "-RW", release.tree + example, "then.mpk"], folder);
      deno(["run", "-RW", example, "now.mpk"], folder);
      const madeBy = async (name) => digestOf(await today.readSeriesFile(`${folder}/${name}.mpk`));
      assert.deepEqual(await madeBy("now"), await madeBy("then"), example);
    }
  }));
