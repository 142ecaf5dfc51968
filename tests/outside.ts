// What some tests need from outside the repository. Each is undefined or false where it is missing.

import { fileURLToPath } from "node:url";
import { assert } from "./assert.ts";

/** The repository's folder, with a final slash. */
export const root = fileURLToPath(new URL("../", import.meta.url));

/** Runs a program to its end. */
export function run(program, args, options = {}) {
  const { code, stdout, stderr } = new Deno.Command(program, { args, env: { NO_COLOR: "1" }, ...options }).outputSync();
  const decoder = new TextDecoder();
  return { code, bytes: stdout, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

function exists(path) {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** The full path of a program on the PATH. */
export function program(name) {
  return (Deno.env.get("PATH") ?? "").split(":").map((folder) => `${folder}/${name}`).find(exists);
}

const sharedFolder = Deno.env.get("MESHPACK_SHARED") ?? root + "../shared";

/** The folder of real meshes. */
export const corpus = exists(sharedFolder + "/corpus") ? sharedFolder + "/corpus" : undefined;

// Debian's packages install for the system's Python, whichever is first on the PATH.
const PYTHON = "/usr/bin/python3";

/** Whether the system's Python has a module, such as vtk, meshio or numpy. */
export function hasPython(module) {
  const probe = `import importlib.util as u; exit(not u.find_spec("${module}"))`;
  return exists(PYTHON) && run(PYTHON, ["-c", probe]).code === 0;
}

/** Runs a Python script, which must succeed, and returns what it prints. With the corpus it can import `meshref`. */
export function python(script, ...args) {
  const result = run(PYTHON, ["-B", "-c", script, ...args], { env: { PYTHONPATH: sharedFolder + "/tools" } });
  assert.equal(result.code, 0, result.stderr + result.stdout);
  return result.stdout;
}

/** A Python with VTK 9.7 or later, which has VTKHDF's steps and polyhedra, and the readers of XDMF. */
export const newVtk = Deno.env.get("MESHPACK_VTK_PYTHON");

const COMPARE = `
import json, sys, meshref
for original, *copies in json.loads(sys.argv[1]):
    expected = meshref.load(original)
    for copy in copies:
        found = meshref.difference(expected, meshref.load(copy))
        if found: print(original, copy, found)
`;

/** Asserts what `meshref.py same` does, for lists of a file and its copies. */
export function assertSameToVtk(lists) {
  assert.equal(python(COMPARE, JSON.stringify(lists)), "");
}

/** The corpus files whose path within the corpus matches, as full paths. */
export function corpusFiles(pattern, folder = "") {
  return [...Deno.readDirSync(`${corpus}/${folder}`)].flatMap(({ name, isDirectory }) =>
    isDirectory
      ? corpusFiles(pattern, `${folder}${name}/`)
      : pattern.test(folder + name)
      ? [`${corpus}/${folder}${name}`]
      : []
  ).sort();
}

/** Runs `body` with a new folder, and removes it afterwards. */
export async function inFolder(body) {
  const folder = await Deno.makeTempDir({ prefix: "meshpack-" });
  try {
    return await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** The full paths of the fixtures that are meshes, and not files that those refer to. */
export function fixturePaths() {
  const namesIn = (folder) =>
    Array.from(Deno.readDirSync(`${root}tests/fixtures/${folder}`), ({ name }) => folder + name);
  return namesIn("").flatMap((folder) => namesIn(folder + "/")).filter((name) => !/\.(mtl|ppm|bin)$/.test(name)).sort()
    .map((name) => `${root}tests/fixtures/${name}`);
}
