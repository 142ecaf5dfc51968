// Compiles each FOLDER/assembly/main.ts to FOLDER/wasm.ts. With --check it only says which of those are out of date.
// Any other argument keeps to the folders whose path contains it. With --names, a profiler can name the functions.

import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import asc from "npm:assemblyscript@0.28.20/asc";

const SHARED = "codecs/shared/kernels";
const FLAGS = ["-O3", "--runtime", "stub", "--enable", "simd", "--noAssert", "--use", "abort=", "--bindings", "raw"];
/** Every module is 32-bit, so an address may stand for a u32. */
const QUIET = ["--disableWarning", "201"];
const flags = Deno.args.filter((arg) => arg.startsWith("--")), only = Deno.args.filter((arg) => !flags.includes(arg));

function* foldersWithKernels(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory) yield* foldersWithKernels(`${folder}/${name}`);
    else if (name === "main.ts" && folder.endsWith("/assembly")) yield dirname(folder);
  }
}

/** `deno fmt` deletes a function's decorator, so the sources have it as a comment. */
function readSource(path) {
  return existsSync(path) ? Deno.readTextFileSync(path).replace(/^\/\/ @inline$/gm, "@inline") : null;
}

/** The module, and the declarations of its functions. */
async function compile(folder) {
  const files = {}, entries = [`${folder}/assembly/main.ts`, `${SHARED}/assembly/exports.ts`];
  // A module without static data would start with no memory at all.
  const more = ["--initialMemory", "1", ...flags.includes("--names") ? ["--debug"] : []];
  const { error, stderr } = await asc.main([...entries, "-o", "out.wasm", ...FLAGS, ...QUIET, ...more], {
    readFile: readSource,
    writeFile: (name, content) => void (files[name] = content),
  });
  if (error || stderr.toString()) throw new Error(`${folder}:\n${stderr}`);
  const functions = [...files["out.d.ts"].matchAll(/export function (\w+)(\(.*;)/g)]
    .filter(([, name]) => !["allocate", "heapStart", "release"].includes(name));
  return { bytes: files["out.wasm"], functions: functions.map(([, name, rest]) => name + rest) };
}

/** Hexadecimal digits keep the bytes aligned, so a bundle gzips smaller than with base64. */
function sourceOf(folder, { bytes, functions }) {
  const loader = relative(folder, `${SHARED}/kernel.ts`).replaceAll("\\", "/").replace(/^(?!\.)/, "./");
  return `// Made from assembly/main.ts by \`deno task build:kernels\`. Do not edit.
// deno-fmt-ignore-file

import { Kernel } from "${loader}";

export interface Functions {
${functions.map((line) => `  ${line.replaceAll("boolean", "number | boolean")}`).join("\n")}
}

export const kernel: Kernel<Functions> = /* @__PURE__ */ new Kernel("${bytes.toHex()}");
`;
}

for (const folder of ["codecs", "tests"].flatMap((top) => [...foldersWithKernels(top)])) {
  if (only.length > 0 && !only.some((part) => folder.includes(part))) continue;
  const module = await compile(folder), source = sourceOf(folder, module), path = `${folder}/wasm.ts`;
  if (!flags.includes("--check")) {
    Deno.writeTextFileSync(path, source);
    console.log(`${path}: ${module.bytes.length} bytes of WebAssembly`);
  } else if (Deno.readTextFileSync(path) !== source) {
    console.error(`${path} is out of date; run deno task build:kernels`);
    Deno.exitCode = 1;
  }
}
