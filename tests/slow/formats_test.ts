import { compareMeshes, compress, readSeries, readSeriesFile, registry, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameToVtk, corpus, corpusFiles, hasPython, inFolder } from "../outside.ts";

/**
 * Takes a file through a container to its own format. The original may warn of what it lacks, but may lose nothing,
 * other than junk in the place of a Gambit set's ITYPE.
 */
async function copyThroughContainer(file, folder) {
  const options = { strict: true, onWarning() {} };
  const onLoss = (loss) => assert.match(loss, /for its ITYPE/, file);
  const original = await readSeriesFile(file, { onWarning() {}, onLoss });
  const steps = await Array.fromAsync(original);
  const unpacked = await Array.fromAsync(await readSeries(await compress(steps, { level: "fast" })));
  const copy = `${folder}/copy${registry.format(original.format).extensions[0]}`;
  await writeFile(copy, unpacked, options);
  const copies = await Array.fromAsync(await readSeriesFile(copy, options));
  assert.equal(copies.length, steps.length, file);
  steps.forEach((mesh, step) => assert.equal(compareMeshes(mesh, copies[step]), undefined, file));
  return copy;
}

for (const part of ["formats", "gambit", "hex", "points", "series", "surface", "tet"]) {
  Deno.test(`every file of the corpus in ${part}/ comes back from a container in its own format`, {
    ignore: !corpus,
  }, () =>
    inFolder(async (folder) => {
      const files = corpusFiles(/(?<!\.(mtl|tsv))$/, part + "/"), pairs = [];
      assert.ok(files.length > 0);
      for (const [i, file] of files.entries()) {
        Deno.mkdirSync(`${folder}/${i}`);
        pairs.push([file, await copyThroughContainer(file, `${folder}/${i}`)]);
      }
      if (hasPython("vtk")) assertSameToVtk(pairs.filter(([, copy]) => /\.(vtk|obj)$/.test(copy)));
    }));
}
