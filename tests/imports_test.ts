// The shape of the source, as docs/architecture.md gives it.

import { dirname, join } from "node:path";
import { registry } from "../mod.ts";
import { assert } from "./assert.ts";
import { root } from "./outside.ts";

/** What each folder may import, beside itself. A name with ".ts" is an entry point at the top. */
const ALLOWED = {
  core: [],
  "plugin.ts": ["core"],
  formats: ["plugin.ts"],
  codecs: ["core"],
  container: ["core"],
  archive: ["core", "container"],
  files: ["core"],
  workers: ["core", "codecs", "formats", "archive"],
  operations: ["core", "codecs", "gpu.ts"],
  "gpu.ts": ["core", "codecs"],
  "decode.ts": ["core", "codecs", "container"],
  "decode_lite.ts": ["core", "codecs", "container"],
  "mod.ts": ["core", "codecs", "container", "archive", "formats", "files", "workers", "operations", "gpu.ts"],
  integrations: ["core", "codecs", "container", "formats"],
  "three.ts": ["integrations"],
  viewer: ["core", "container", "formats", "decode.ts", "three.ts"],
  cli: ["core", "codecs", "container", "archive", "files", "workers", "operations", "viewer", "mod.ts"],
  "cli.ts": ["cli"],
};

/** A codec that hands its lists to another. */
const BUILDS_ON = { "circumcentres": "least-squares", "least-squares": "stencil", "row-copies": "delta-ans" };

function sourcesAt(path) {
  if (path.endsWith(".ts")) return [path];
  if (path.endsWith("/assembly") || !Deno.statSync(root + path).isDirectory) return [];
  return [...Deno.readDirSync(root + path)].flatMap(({ name }) => sourcesAt(`${path}/${name}`));
}

/** The code of each source file, without comments. */
const code = new Map(
  [...Deno.readDirSync(root)].map(({ name }) => name).filter((name) => ALLOWED[name]).flatMap(sourcesAt).map((file) => {
    return [file, Deno.readTextFileSync(root + file).replace(/^\s*(\/\/.*|\/\*\*[^]*?\*\/)/gm, "")];
  }),
);

function importsOf(file) {
  return [...code.get(file).matchAll(/(?:from |import\(|^import )"(\.[^"]+\.ts)"/gm)].map(([, path]) =>
    join(dirname(file), path)
  );
}

Deno.test("imports run one way, and a format has only the plugin kit", () => {
  for (const file of code.keys()) {
    const [layer, folder] = file.split("/");
    for (const target of file === "formats/gltf/kit.ts" ? [] : importsOf(file)) {
      const [otherLayer, otherFolder] = target.split("/");
      const isAllowed = otherLayer === layer
        ? layer !== "formats" || [otherFolder, "mod.ts"].includes(folder) || otherFolder === "shared"
        : ALLOWED[layer].includes(otherLayer);
      assert.ok(isAllowed, `${file} imports ${target}`);
    }
  }
});

Deno.test("the smaller kit of glTF has nothing that the plugin kit lacks", async () => {
  const [kit, plugin] = await Promise.all([import("../formats/gltf/kit.ts"), import("../plugin.ts")]);
  assert.deepEqual(Object.keys(kit).filter((name) => kit[name] !== plugin[name]), []);
});

/** The files that are loaded with `entry`: not those of which it takes only types, nor those that it loads late. */
function loadedWith(entry) {
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const [, path] of code.get(file).matchAll(/^(?:import|export) (?!type )[^;]*?from "(\.[^"]+\.ts)"/gm)) {
      loaded.add(join(dirname(file), path));
    }
  }
  return [...loaded];
}

function assertNoCycle(edges) {
  const targets = Map.groupBy(edges, ([from]) => from), done = new Set();
  const visit = (node, route) => {
    assert.ok(!route.includes(node), [...route.slice(route.indexOf(node)), node].join(" -> "));
    if (!done.has(node)) { for (const [, target] of targets.get(node) ?? []) visit(target, [...route, node]); }
    done.add(node);
  };
  for (const node of targets.keys()) visit(node, []);
}

Deno.test("there is no cycle of imports between the files and folders of any folder, not even of types", () => {
  // An import counts between the two entries of the deepest folder that holds both files.
  assertNoCycle([...code.keys()].flatMap((file) =>
    importsOf(file).map((target) => {
      const paths = [file.split("/"), target.split("/")], depth = paths[0].findIndex((name, i) => name !== paths[1][i]);
      return paths.map((path) => path.slice(0, depth + 1).join("/"));
    })
  ));
});

Deno.test("each codec has a folder of its name with its specification, and imports no codec that it does not build on", () => {
  for (const { name } of registry.codecs) {
    assert.match(code.get(`codecs/${name}/codec.ts`), new RegExp(`name: "${name}"`));
    assert.match(Deno.readTextFileSync(`${root}codecs/${name}/spec.md`), new RegExp(`^# \`${name}\``));
    for (const target of [...code.keys()].filter((file) => file.startsWith(`codecs/${name}/`)).flatMap(importsOf)) {
      assert.match(target, new RegExp(`^(core|codecs/(${name}|${BUILDS_ON[name] ?? name}|shared|gpu))/`));
    }
  }
});

Deno.test("no decoder imports an encoder, not even its types", () => {
  const reached = new Set(["codecs/decoders.ts", "codecs/gpu/decoder/decode_indices.ts"]);
  for (const file of reached) for (const target of importsOf(file)) reached.add(target);
  assert.deepEqual([...reached].filter((file) => /^codecs\/.*(\/encoder\/|\/codec\.ts)/.test(file)), []);
  assert.deepEqual([...code.keys()].filter((file) => file.includes("/decoder/") && !reached.has(file)), []);
});

Deno.test("the library starts without any reader or writer", () => {
  const loaded = loadedWith("mod.ts").filter((file) => file.startsWith("formats/"));
  assert.deepEqual(loaded.filter((file) => !/\/(mod|format|detect|late|kinds|options)\.ts$/.test(file)), []);
});

Deno.test("only the command line, files/ and workers/ touch the system", () => {
  for (const [file, text] of code) {
    if (!/^(cli|files|workers)\b/.test(file)) assert.doesNotMatch(text, /\bDeno\.|["`]node:/, file);
  }
});

Deno.test("no codec uses arithmetic that differs between engines", () => {
  const inexact = /Math\.(a?(sin|cos|tan)h?|atan2|log\w*|exp\w*|pow|cbrt|hypot|random)\b| \*\* /;
  for (const [file, text] of code) {
    if (/^(codecs|container)\//.test(file)) assert.equal(inexact.exec(text)?.[0], undefined, file);
  }
});

Deno.test("the source calls nothing that Node 20 lacks", () => {
  for (const [file, text] of code) {
    assert.doesNotMatch(text, /(Map|Object)\.groupBy|Array\.fromAsync|\.withResolvers/, file);
  }
});
