// The real files of solvers, against what other readers find in them. VTK measures the cells that we read.

import {
  compareMeshes,
  compress,
  decompress,
  MeshError,
  readFile,
  readSeriesFile,
  registry,
  writeFile,
} from "../../mod.ts";
import { assert } from "../assert.ts";
import { corpus, corpusFiles, hasPython, inFolder, python } from "../outside.ts";

/** The folders of corpus/solvers whose formats are built in, with the files in each that name a mesh. */
const FOLDERS = {
  abaqus: /./,
  cgns: /./,
  exodus: /./,
  fluent: /./,
  nastran: /./,
  off: /./,
  openfoam: /\.foam$/,
  su2: /./,
  tecplot: /./,
  tetgen: /\.(ele|node)$/,
  unv: /./,
  vtkhdf: /./,
  xdmf: /\.xd?mf$/,
};

/** The folders whose files also come back the same from a container, in their own format. */
const WRITTEN_BACK = ["abaqus", "exodus", "nastran", "off", "su2", "tetgen", "unv", "vtkhdf", "xdmf"];

/** The files that are refused, each with the cause that the error must give. */
const REFUSED = {
  // One panel of a larger deck, whose other files have the grids of its rim.
  "nastran/Satellite_V02_Panneaux_Externe_06.blk": /:117: CQUAD4 uses grid 3074, .* read that deck/,
  "nastran/shock_analysis.bdf": /:\d+: cannot include "geom.inc"/,
  "tecplot/point_febrick_3d_02.plt": /binary Tecplot/,
  "tecplot/pyramid.plt": /binary Tecplot/,
  "tecplot/squares.plt": /binary Tecplot/,
  "xdmf/blockcylinder-50.xmf": /:\d+: .* needs "blockcylinder-50.h5"/,
};

/** Where the reader of expected.tsv is wrong: the right dimension, cells and size, and why. */
const CORRECTED = {};

const EXTENTS = `
import json, pathlib, sys, meshref
print(json.dumps([meshref.extent(meshref.dataset(pathlib.Path(path))) for path in sys.argv[1:]]))`;

const quietly = { onWarning() {} }, nameOf = (path) => path.slice(`${corpus}/solvers/`.length);

function expectedIn(folder) {
  const rows = Deno.readTextFileSync(`${corpus}/solvers/expected.tsv`).trim().split("\n").map((row) => row.split("\t"));
  return rows.filter(([name]) => name.startsWith(folder + "/"))
    .map(([name, ...numbers]) => [name, CORRECTED[name] ?? numbers.slice(0, 3).map(Number)]);
}

for (const [folder, pattern] of Object.entries(FOLDERS)) {
  const files = corpus ? corpusFiles(pattern, `solvers/${folder}/`) : [];

  Deno.test(`the files in ${folder}/ have the cells and the size that another reader finds`, {
    ignore: !corpus || !hasPython("vtk"),
  }, () =>
    inFolder(async (scratch) => {
      const expected = expectedIn(folder), copies = expected.map((_, i) => `${scratch}/${i}.vtu`);
      assert.ok(expected.length > 0);
      for (const [i, [name]] of expected.entries()) {
        const { points, cells } = await readFile(`${corpus}/solvers/${name}`, quietly);
        await writeFile(copies[i], { points, cells, fields: [], sets: [], attachments: [], extras: {} }, quietly);
      }
      const wrong = JSON.parse(python(EXTENTS, ...copies)).flatMap((found, i) => {
        const [name, [dimension, count, size]] = expected[i];
        const isRight = found[0] === dimension && found[1] === count && Math.abs(found[2] / size - 1) < 1e-5;
        return isRight ? [] : `${name}: found ${found.join(" ")}, expected ${dimension} ${count} ${size}`;
      });
      assert.deepEqual(wrong, []);
    }));

  Deno.test(`every file in ${folder}/ is read, or refused with the cause`, { ignore: !corpus }, async () => {
    assert.ok(files.length > 0);
    for (const file of files) {
      const readAll = async () => Array.fromAsync(await readSeriesFile(file, quietly)), cause = REFUSED[nameOf(file)];
      if (cause) {
        await assert.rejects(readAll, (error) => error instanceof MeshError && cause.test(error.message), file);
      } else for (const mesh of await readAll()) assert.ok(mesh.points.length > 0, file);
    }
  });

  if (!WRITTEN_BACK.includes(folder)) continue;
  Deno.test(
    `every file in ${folder}/ comes back from a container in its own format`,
    { ignore: !corpus },
    () =>
      inFolder(async (scratch) => {
        for (const [i, file] of files.filter((file) => !REFUSED[nameOf(file)]).entries()) {
          const series = await readSeriesFile(file, quietly), mesh = await series.step(0);
          const copy = `${scratch}/${i}${registry.format(series.format).extensions[0]}`;
          await writeFile(copy, await decompress(await compress(mesh, { level: "fast" })), {
            ...quietly,
            strict: true,
          });
          assert.equal(compareMeshes(mesh, await readFile(copy, quietly)), undefined, file);
        }
      }),
  );
}
