import { readFile, writeFile } from "../../mod.ts";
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

Deno.test("the same mesh gives the same bytes of HDF5 on any day", async () => {
  const mesh = await readFile(root + "tests/fixtures/exodus/plate.exo", { step: 0 }), { now } = Date;
  const writeOn = (day, name, options) =>
    inFolder(async (folder) => {
      const clock = Date.now = () => now() + day * 86_400_000;
      await writeFile(`${folder}/${name}`, mesh, { ...options, onWarning() {} }).finally(() => {
        const left = Date.now;
        Date.now = now;
        assert.equal(left, clock);
      });
      const names = [...Deno.readDirSync(folder)].map((entry) => entry.name).sort();
      return names.map((name) => Deno.readFileSync(`${folder}/${name}`));
    });
  for (const file of [["a.vtkhdf"], ["a.xdmf"], ["a.exo", { netcdf: "netcdf4" }]]) {
    assert.deepEqual(await writeOn(0, ...file), await writeOn(1, ...file), file[0]);
  }
});
