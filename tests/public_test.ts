// What programs rely on. A release may add to tests/public.json, and never takes anything from it.

import { formatFlags } from "../cli/command.ts";
import { COMMANDS, loadCommand } from "../cli/main.ts";
import { registry } from "../mod.ts";
import { assert } from "./assert.ts";
import { root, run } from "./outside.ts";

const jsonOf = (file) => JSON.parse(Deno.readTextFileSync(root + file));

/** The values that a module exports, and with them its types. */
async function exportsOf(file) {
  const { symbols } = Object.values(JSON.parse(run(Deno.execPath(), ["doc", "--json", root + file]).stdout).nodes)[0];
  const types = symbols.filter(({ declarations }) =>
    declarations.some(({ declarationKind }) => declarationKind === "export")
  );
  return [...Object.keys(await import(root + file)), ...types.map(({ name }) => name)];
}

async function present() {
  const lists = {
    formats: registry.formats.flatMap(({ name, extensions }) => [name, ...extensions]),
    codecs: registry.codecs.map(({ name }) => name),
    "flags of the formats": formatFlags(registry.formats).map(({ name }) => `--${name}`),
  };
  for (const [name, file] of Object.entries(jsonOf("deno.json").exports)) {
    lists[`export ${name}`] = name === "./cli" ? [] : await exportsOf(file);
  }
  for (const name of Object.keys(COMMANDS)) {
    const { flags } = await loadCommand(name);
    lists[`meshpack ${name}`] = flags.flatMap(({ name, short }) => [`--${name}`, ...short ? [`-${short}`] : []]);
  }
  return Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, [...new Set(list)].sort()]));
}

Deno.test("the exports, commands, flags, formats and codecs are those that are listed", async () => {
  const lists = await present();
  // `deno task test:public` lists what is new. tests/release/ sees to it that nothing of a release is gone.
  if (Deno.args.includes("--update")) {
    Deno.writeTextFileSync(root + "tests/public.json", JSON.stringify(lists, undefined, 2) + "\n");
  }
  assert.deepEqual(lists, jsonOf("tests/public.json"));
});

Deno.test("the npm package has the same version and entry points", () => {
  const [deno, npm] = ["deno.json", "package.json"].map(jsonOf);
  assert.deepEqual([npm.version, Object.keys(npm.exports)], [deno.version, Object.keys(deno.exports)]);
});
