import { assert } from "../assert.ts";
import { inFolder, root, run } from "../outside.ts";

Deno.test("HDF5 is loaded only for a file that needs it, and needs no permission but to read", () =>
  inFolder((folder) => {
    const [library] = /npm:h5wasm[^"]+/.exec(Deno.readTextFileSync(root + "formats/shared/hdf5/library.ts"));
    Deno.writeTextFileSync(`${folder}/trap.js`, `export const ready = 0; throw new Error("HDF5 was loaded");`);
    Deno.writeTextFileSync(`${folder}/map.json`, JSON.stringify({ imports: { [library]: "./trap.js" } }));
    const script = `import { readFile } from "${new URL("../../mod.ts", import.meta.url)}";
      for (const path of Deno.args) console.log((await readFile(path, { step: 0, onWarning() {} })).points.length);`;
    Deno.writeTextFileSync(`${folder}/read.js`, script);
    const read = (flags, ...names) =>
      run(Deno.execPath(), [
        "run",
        "-R",
        ...flags,
        `${folder}/read.js`,
        ...names.map((name) => `${root}tests/fixtures/${name}`),
      ]);
    const trapped = read(
      ["--import-map", `${folder}/map.json`],
      "exodus/plate.exo",
      "xdmf/steps.xmf",
      "cgns/box.cgns",
      "cgns/solids.cgns",
    );
    assert.equal(trapped.stdout, "24\n15\n36\n");
    assert.match(trapped.stderr, /HDF5 was loaded/);
    assert.equal(read([], "cgns/solids.cgns").stdout, "72\n");
  }));
