// Builds dist/, the JavaScript and the types of the npm package. npm runs it before it packs, or installs from git.
//
// `deno pack` does not serve: its package has no command and no workers, and it loosens the pinned versions, on
// which the bytes of a container depend.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";

const FOLDERS = [
  "archive",
  "cli",
  "codecs",
  "container",
  "core",
  "files",
  "formats",
  "integrations/three",
  "operations",
  "viewer",
  "workers",
];
const STAGE = "dist/.source";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const versions = { ...manifest.dependencies, ...manifest.devDependencies };

/** The source as Node has it: packages by their bare names, and its own name on the first line of the command. */
function forNode(file) {
  const source = readFileSync(file, "utf8").replace(/^#!.*/, "#!/usr/bin/env node");
  return source.replace(/(?<!@ts-types=)"npm:(@?[^@"]+)@([^/"]+)/g, (_, name, version) => {
    if (versions[name] !== version) throw new Error(`${file} imports ${name}@${version}, which package.json lacks`);
    return `"${name}`;
  });
}

function compile() {
  const inside = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)
  );
  for (const file of [...readdirSync("."), ...inside].filter((file) => /^(?!.*\bassembly\b).*\.ts$/.test(file))) {
    mkdirSync(dirname(`${STAGE}/${file}`), { recursive: true });
    writeFileSync(`${STAGE}/${file}`, forNode(file));
  }
  // `deno check` has checked the types.
  const compilerOptions = {
    target: "es2022",
    lib: ["esnext", "dom"],
    module: "nodenext",
    declaration: true,
    rewriteRelativeImportExtensions: true,
    noCheck: true,
    rootDir: ".",
    outDir: "..",
  };
  writeFileSync(`${STAGE}/tsconfig.json`, JSON.stringify({ compilerOptions, exclude: [] }));
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", STAGE], { stdio: "inherit" });
  rmSync(STAGE, { recursive: true });
  chmodSync(manifest.bin.meshpack, 0o755);
}

/** Puts the page's script in place of the module that gathers it, so that the package does not need three.js. */
async function freezePageScript() {
  const script = await (await import("../dist/cli/view_script.js")).pageScript();
  writeFileSync("dist/cli/view_script.js", `export const pageScript = async () => "${script}";\n`);
}

rmSync("dist", { recursive: true, force: true });
compile();
await freezePageScript();
