import { readFile, readSeriesFile, writeFile } from "../../mod.ts";
import { assert } from "../assert.ts";
import { assertSameBits } from "../io.ts";
import { assertSameToVtk, corpus, corpusFiles, hasPython, inFolder } from "../outside.ts";

Deno.test("the VTK files of the corpus come back the same, in binary and in ASCII", {
  ignore: !corpus || !hasPython("vtk"),
}, () =>
  inFolder(async (folder) => {
    const jobs = [], files = corpusFiles(/^formats\/.*\.vt[kupsri]$|^series\/wavy\/wavy00/);
    assert.ok(files.length > 0);
    for (const [i, file] of files.entries()) {
      const mesh = await readFile(file, { onWarning: assert.fail }), extension = /\.vt./.exec(file)[0];
      const copies = [`${folder}/${i}${extension}`, `${folder}/${i}-ascii${extension}`];
      await writeFile(copies[0], mesh, { strict: true, onWarning: assert.fail });
      await writeFile(copies[1], mesh, { strict: true, onWarning: assert.fail, ascii: true });
      jobs.push([file, ...copies]);
    }
    assertSameToVtk(jobs);
  }));

Deno.test("a run that ParaView wrote comes back step for step", { ignore: !corpus }, () =>
  inFolder(async (folder) => {
    const steps = await Array.fromAsync(await readSeriesFile(corpus + "/series/wavy.pvd"));
    assert.deepEqual(steps.map((step) => step.time), [...Array(15).keys()]);
    await writeFile(folder + "/wavy.pvd", steps.slice(0, 3), { strict: true });
    assertSameBits(await Array.fromAsync(await readSeriesFile(folder + "/wavy.pvd")), steps.slice(0, 3));
  }));
