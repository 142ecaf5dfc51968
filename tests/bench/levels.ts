// The three levels beside zstd on seven real meshes, and beside tar.xz on solvers' runs. They need the corpus.

import { readdirSync } from "node:fs";
import { compress, readFile, readSeries, readSeriesFile } from "../../mod.ts";
import { assertSameBits } from "../io.ts";
import { corpus, inFolder, python, run } from "../outside.ts";
import { CONTENDERS } from "./contenders.ts";
import { geometricMean, markdown, ratio, time } from "./measure.ts";

const LEVELS = ["fast", "default", "max"];
const FILES = [
  "hex/comb.vtk",
  "hex/pierrot.mesh",
  "tet/prism.vtk.gz",
  "surface/horse.ply",
  "surface/stanford-bunny.obj",
];
const RUNS = ["dam", "pitz", "town"], LAST_STEPS = ["pitz", "town"];
const NO_CORPUS = "This part needs the corpus.", quietly = { onWarning() {} };
const share = (value) => value.toFixed(3), tarballOf = (name) => `${corpus}/results/${name}-vtk.tar.xz`;

// VTK's writer is left out: it is given no faces for the polyhedra, and does not end.
const PEER = `
import peers, sys
peers.vtu_lzma = lambda ref: 0
row = peers.row(sys.argv[1])
print(min(row[4], row[6]))
`;

function extract(name, folder) {
  run("tar", ["xf", tarballOf(name), "-C", folder]);
  return `${folder}/${name}-vtk`;
}

/** The meshes, each with the size of its peer. */
function sources(folder) {
  const rows = Deno.readTextFileSync(`${corpus}/peers.tsv`).split("\n").map((line) => line.split("\t"));
  const listed = FILES.map((name) => {
    return { name, path: `${corpus}/${name}`, peer: Math.min(...rows.find(([file]) => file === name).slice(4, 7)) };
  });
  return listed.concat(LAST_STEPS.map((name) => {
    const top = extract(name, folder);
    const steps = readdirSync(top, { recursive: true }).filter((path) => path.endsWith("internal.vtu"));
    const last = steps.sort(new Intl.Collator("en", { numeric: true }).compare).at(-1), path = `${top}/${last}`;
    return { name: last, path, peer: Number(python(PEER, path)) };
  }));
}

export function benchLevels() {
  return !corpus ? NO_CORPUS : inFolder(async (folder) => {
    const figures = { fast: [], default: [], max: [] };
    for (const { name, path, peer } of sources(folder)) {
      const mesh = await readFile(path, quietly), zstd = await CONTENDERS["zstd -3"].prepare(mesh, folder).clock();
      for (const level of LEVELS) {
        const options = { level, workers: 0 }, packed = await compress(mesh, options);
        const decode = async () => (await readSeries(packed, options)).step(0);
        assertSameBits(await decode(), mesh);
        const encoding = await time(() => compress(mesh, options)), decoding = await time(decode);
        figures[level].push([name, zstd.encode / encoding, zstd.decode / decoding, packed.length / peer]);
      }
    }
    const rows = LEVELS.flatMap((level) => {
      const means = [1, 2, 3].map((k) => geometricMean(figures[level].map((row) => row[k])));
      return [["geometric mean", ...means], ...figures[level]].map(([name, encode, decode, size], i) => {
        return [i ? name : `**${level}**, ${name}`, ratio(encode), ratio(decode), share(size)];
      });
    });
    return markdown(["Level and mesh", "Encoding", "Decoding", "Size over the peer's"], rows);
  });
}

export function benchRuns() {
  return !corpus ? NO_CORPUS : inFolder(async (folder) => {
    const rows = [];
    for (const name of RUNS) {
      const steps = await Array.fromAsync(await readSeriesFile(`${extract(name, folder)}/${name}.vtm.series`, quietly));
      const xz = Deno.statSync(tarballOf(name)).size, shares = [];
      for (const level of LEVELS) {
        const packed = await compress(steps, { level });
        assertSameBits(await Array.fromAsync(await readSeries(packed)), steps);
        shares.push(packed.length / xz);
      }
      rows.push([`${name}-vtk`, steps.length, xz.toLocaleString("en"), ...shares]);
    }
    const means = ["Geometric mean", "", "", ...[3, 4, 5].map((k) => geometricMean(rows.map((row) => row[k])))];
    const printed = [...rows, means].map((row) => row.map((cell, k) => k < 3 ? cell : share(cell)));
    return markdown(["Run", "Steps", "tar.xz", ...LEVELS], printed);
  });
}
